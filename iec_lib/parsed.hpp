#pragma once

#include <optional>

namespace takt::iec_lib {

/// A value read from text, or the reason why there is none. It never allocates, so scans can use it.
template <typename Value>
struct Parsed {
  std::optional<Value> value;
  /// Worded for the user, such as "a month is 1 to 12".
  const char* problem = "";

  static Parsed failure(const char* reason) { return {std::nullopt, reason}; }
};

}  // namespace takt::iec_lib

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace takt::runtime {

/// One difference between two programs that matters to their state.
struct Change {
  enum class Kind : std::uint8_t {
    added,    ///< it starts at its initial value
    removed,  ///< its value is no longer needed
    changed,  ///< its value is carried over into another type or setting
    lost,     ///< it is still there, but its value cannot be carried over
  };
  Kind kind = Kind::added;
  /// A variable's path, with `[*]` for all elements of an array; or "task NAME".
  std::string subject;
  /// Such as "INT to DINT"; may be empty.
  std::string detail;
};

/// "added", "removed", "changed" or "lost".
constexpr std::string_view to_string(Change::Kind kind) {
  switch (kind) {
    case Change::Kind::added: return "added";
    case Change::Kind::removed: return "removed";
    case Change::Kind::changed: return "changed";
    case Change::Kind::lost: break;
  }
  return "lost";
}

}  // namespace takt::runtime

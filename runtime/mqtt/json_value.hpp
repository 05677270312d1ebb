#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace takt::runtime::mqtt {

inline constexpr std::size_t deepest_json = 32;

/// JSON that keeps its numbers as they are written, so that each is converted once, to its variable's type.
struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, text, list, object };

  Kind kind = Kind::null;
  /// "true" or "false", the digits, or the text in UTF-8.
  std::string text;
  /// Its name, if it is a member of an object.
  std::string key;
  std::vector<JsonValue> parts;

  /// Letter case does not matter. Null if it is no object or has no such member; throws VariableError if it has two.
  const JsonValue* find(std::string_view name) const;
};

/// Throws VariableError, also for what is too large or too deep.
JsonValue parse_json(std::string_view payload);

}  // namespace takt::runtime::mqtt

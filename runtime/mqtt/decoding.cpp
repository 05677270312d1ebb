#include "runtime/mqtt/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <map>
#include <optional>

#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/strings.hpp"
#include "iec_lib/values/unicode.hpp"
#include "iec_lib/values/windows_1252.hpp"
#include "text/spelling.hpp"

namespace takt::runtime::mqtt {
namespace {

using iec_lib::ValueKind;
using Kind = JsonValue::Kind;

/// Text from the wire, for a log.
std::string quoted(const std::string& text) {
  constexpr std::size_t longest = 60;
  return text.size() > longest ? "a long text" : "'" + text + "'";
}

[[noreturn]] void refuse(const Variable& variable, std::string_view wanted) {
  throw VariableError(variable.type == nullptr
                          ? fmt::format("its value must be {}", wanted)
                          : fmt::format("'{}', of type {}, takes {}", variable.path, variable.type->name, wanted));
}

/// The plain digits of a number such as 25, 25.0 or 2.5e1; nothing if it has a fraction.
std::optional<std::string> whole_number(const JsonValue& value) {
  if (value.kind != Kind::number) {
    return std::nullopt;
  }
  const std::size_t mark = std::min(value.text.find_first_of("eE"), value.text.size());
  const std::size_t point = std::min(value.text.find('.'), mark);
  std::string digits = value.text.substr(0, mark);
  std::erase(digits, '.');
  const std::size_t last = digits.find_last_not_of("-0");
  if (last == std::string::npos) {
    return "0";
  }
  // No integer type needs more than this holds.
  std::int16_t exponent = 0;
  if (mark < value.text.size()) {
    const char* const start = &value.text[mark + (value.text[mark + 1] == '+' ? 2 : 1)];
    if (std::from_chars(start, value.text.data() + value.text.size(), exponent).ec != std::errc()) {
      return std::nullopt;
    }
  }
  const std::ptrdiff_t length = static_cast<std::ptrdiff_t>(point) + exponent;
  if (length <= static_cast<std::ptrdiff_t>(last)) {
    return std::nullopt;
  }
  digits.resize(length, '0');
  return digits;
}

template <typename Unit>
std::basic_string<Unit> units_of_codes(const Variable& leaf, const JsonValue& value) {
  const JsonValue* const codes = value.find("codes");
  if (codes == nullptr || codes->kind != Kind::list || value.parts.size() > 1) {
    refuse(leaf, "text in double quotes");
  }
  constexpr unsigned highest = std::numeric_limits<std::make_unsigned_t<Unit>>::max();
  std::basic_string<Unit> units;
  for (const JsonValue& code : codes->parts) {
    const std::optional<iec_lib::WideInteger> number = iec_lib::parse_integer(whole_number(code).value_or("")).value;
    if (!number || *number < 0 || *number > highest) {
      refuse(leaf, fmt::format("codes from 0 to {}", highest));
    }
    units += static_cast<Unit>(*number);
  }
  return units;
}

template <typename Unit>
std::basic_string<Unit> units_of(const Variable& leaf, const JsonValue& value) {
  if (value.kind != Kind::text) {
    return units_of_codes<Unit>(leaf, value);
  }
  std::basic_string<Unit> units;
  for (std::string_view rest = value.text; !rest.empty();) {
    // The parser has let only UTF-8 through.
    const char32_t character = iec_lib::take_character(rest).value();
    if (std::array<Unit, 4> some{}; sizeof(Unit) > 1 || !leaf.type->is_windows_1252) {
      units.append(some.data(), iec_lib::put_character(character, some.data()));
    } else if (const std::optional<std::uint8_t> byte = iec_lib::to_windows_1252(character)) {
      units += static_cast<Unit>(*byte);
    } else {
      refuse(leaf, fmt::format("only the characters of Windows-1252, and not U+{:04X}", unsigned{character}));
    }
  }
  return units;
}

std::string text_literal(const Variable& leaf, const JsonValue& value) {
  const iec_lib::TypeDescription& type = *leaf.type;
  if (type.kind == ValueKind::wide_string || (type.kind == ValueKind::character && type.size == 2)) {
    return iec_lib::format_wide_string(units_of<char16_t>(leaf, value));
  }
  const std::string units = units_of<char>(leaf, value);
  return type.is_windows_1252 ? iec_lib::format_windows_1252_string(units) : iec_lib::format_string(units);
}

std::string integer_literal(const Variable& leaf, const JsonValue& value) {
  if (value.kind == Kind::text && leaf.type->size == sizeof(std::int64_t) &&
      value.text.find_first_not_of("-0123456789") == std::string::npos) {
    return value.text;
  }
  const std::optional<std::string> digits = whole_number(value);
  if (!digits) {
    refuse(leaf, "a whole number");
  }
  return *digits;
}

std::string enumerator_literal(const Variable& leaf, const JsonValue& value) {
  if (value.kind == Kind::text) {
    return value.text;
  }
  const std::optional<iec_lib::WideInteger> number = iec_lib::parse_integer(whole_number(value).value_or("")).value;
  for (const iec_lib::Enumerator& each : leaf.type->enumerators) {
    if (number == iec_lib::WideInteger{each.value}) {
      return each.name;
    }
  }
  refuse(leaf, "the name or the number of one of its values");
}

/// As `parse_value` reads it, which checks the range.
std::string literal_of(const Variable& leaf, const JsonValue& value) {
  const bool is_text = value.kind == Kind::text;
  switch (leaf.type->kind) {
    case ValueKind::boolean:
      if (const std::string digits = whole_number(value).value_or(""); digits == "0" || digits == "1") {
        return digits;
      }
      if (value.kind != Kind::boolean) {
        refuse(leaf, "true or false");
      }
      return value.text;
    case ValueKind::signed_integer:
    case ValueKind::unsigned_integer:
    case ValueKind::bit_string: return integer_literal(leaf, value);
    case ValueKind::real:
      if (value.kind != Kind::number &&
          !(is_text && (value.text == "NaN" || value.text == "Inf" || value.text == "-Inf"))) {
        refuse(leaf, "a number");
      }
      return value.text;
    case ValueKind::enumeration: return enumerator_literal(leaf, value);
    case ValueKind::character:
    case ValueKind::string:
    case ValueKind::wide_string: return text_literal(leaf, value);
    default:
      if (!is_text) {
        refuse(leaf, R"(its literal in double quotes, as in "T#500ms")");
      }
      return value.text;
  }
}

void add_stores(const iec_lib::ProgramDescription& description, const Shape& shape, const JsonValue& value,
                std::vector<Store>& stores);

void add_members(const iec_lib::ProgramDescription& description, const Shape& shape, const JsonValue& value,
                 std::vector<Store>& stores) {
  if (value.kind != Kind::object) {
    refuse(shape.variable, "an object");
  }
  std::map<std::string, const Shape*> missing;
  for (const Shape& part : shape.parts) {
    missing.emplace(text::upper(part.key), &part);
  }
  for (const JsonValue& part : value.parts) {
    const auto found = missing.extract(text::upper(part.key));
    if (!found) {
      refuse(shape.variable,
             fmt::format("an object with each of its members once, and no further {}", quoted(part.key)));
    }
    add_stores(description, *found.mapped(), part, stores);
  }
  if (!missing.empty()) {
    refuse(shape.variable,
           fmt::format("an object with all its members, and '{}' is missing", missing.begin()->second->key));
  }
}

void add_stores(const iec_lib::ProgramDescription& description, const Shape& shape, const JsonValue& value,
                std::vector<Store>& stores) {
  switch (shape.form) {
    case Shape::Form::leaf:
      std::ranges::move(parse_value(description, shape.variable, literal_of(shape.variable, value)),
                        std::back_inserter(stores));
      break;
    case Shape::Form::list:
      if (value.kind != Kind::list || value.parts.size() != shape.parts.size()) {
        refuse(shape.variable, fmt::format("a list of {}", shape.parts.size()));
      }
      for (std::size_t index = 0; index < shape.parts.size(); ++index) {
        add_stores(description, shape.parts[index], value.parts[index], stores);
      }
      break;
    case Shape::Form::object: add_members(description, shape, value, stores); break;
  }
}

/// A structure may itself have a member called `value`. No JSON fits both it and a message around it, as the two differ
/// in depth.
bool is_bare(const iec_lib::ProgramDescription& description, const Shape& shape, const JsonValue& all) {
  const JsonValue* const value = all.find("value");
  if (value == nullptr) {
    return true;
  }
  if (std::ranges::none_of(shape.parts, [](const Shape& part) { return text::same_name(part.key, "value"); })) {
    return false;
  }
  try {
    stores_for(description, shape, all);
    return true;
  } catch (const VariableError&) {
    return value->kind != Kind::object;
  }
}

}  // namespace

std::vector<Store> stores_for(const iec_lib::ProgramDescription& description, const Shape& shape,
                              const JsonValue& value) {
  std::vector<Store> stores;
  add_stores(description, shape, value, stores);
  return stores;
}

Content content_of(const iec_lib::ProgramDescription& description, const Shape& shape, std::string_view payload) {
  JsonValue all = parse_json(payload);
  if (is_bare(description, shape, all)) {
    return {std::move(all)};
  }
  Content content{*all.find("value")};
  if (const JsonValue* const quality = all.find("quality")) {
    const bool is_text = quality->kind == Kind::text;
    if (!is_text || !(text::same_name(quality->text, "good") || text::same_name(quality->text, "forced"))) {
      content.bad_quality = is_text ? quoted(quality->text) : "not a word";
    }
  }
  const JsonValue* const outdated = all.find("outdated");
  content.is_outdated = outdated != nullptr && outdated->text == "true";
  return content;
}

}  // namespace takt::runtime::mqtt

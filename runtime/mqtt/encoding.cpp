#include "runtime/mqtt/encoding.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <array>
#include <cstring>
#include <optional>

#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/unicode.hpp"
#include "iec_lib/values/windows_1252.hpp"
#include "runtime/variables/value_reading.hpp"

namespace takt::runtime::mqtt {
namespace {

using iec_lib::ValueKind;

/// Most readers of JSON hold a number in a double (RFC 7493, 2.2).
constexpr iec_lib::WideInteger largest_safe_integer = (std::int64_t{1} << 53U) - 1;

void append_character(std::string& json, char32_t character) {
  if (character == '"' || character == '\\') {
    json += {'\\', static_cast<char>(character)};
  } else if (character < 0x20 || (character >= 0x7F && character < 0xA0)) {
    json += fmt::format("\\u{:04x}", static_cast<unsigned>(character));
  } else {
    std::array<char, 4> units{};
    json.append(units.data(), iec_lib::put_character(character, units.data()));
  }
}

template <typename Unit>
std::string text_json(std::basic_string_view<Unit> units, bool is_windows_1252 = false) {
  std::string json = "\"";
  for (std::basic_string_view<Unit> rest = units; !rest.empty();) {
    std::optional<char32_t> character;
    if (is_windows_1252) {
      character = iec_lib::from_windows_1252(static_cast<std::uint8_t>(rest.front()));
      rest.remove_prefix(1);
    } else {
      character = iec_lib::take_character(rest);
    }
    if (!character) {
      std::vector<unsigned> codes;
      for (const Unit unit : units) {
        codes.push_back(static_cast<std::make_unsigned_t<Unit>>(unit));
      }
      return fmt::format(R"({{"codes":[{}]}})", fmt::join(codes, ","));
    }
    append_character(json, *character);
  }
  return json + '"';
}

template <typename Unit>
std::string variable_text_json(const Variable& leaf, std::span<const std::byte> state) {
  std::basic_string<Unit> units(leaf.type->size / sizeof(Unit), 0);
  std::memcpy(units.data(), &state[leaf.location.offset], leaf.type->size);
  const std::size_t end = leaf.type->kind == ValueKind::character ? 1 : units.find(Unit{});
  return text_json(std::basic_string_view<Unit>(units).substr(0, end), sizeof(Unit) == 1 && leaf.type->is_windows_1252);
}

bool is_text(const iec_lib::TypeDescription& type) {
  return type.kind == ValueKind::character || type.kind == ValueKind::string || type.kind == ValueKind::wide_string;
}

void add_punctuation(const Shape& shape, std::vector<std::string>& pieces) {
  if (shape.form == Shape::Form::leaf) {
    pieces.emplace_back();
    return;
  }
  const bool is_list = shape.form == Shape::Form::list;
  pieces.back() += is_list ? '[' : '{';
  for (const Shape& part : shape.parts) {
    pieces.back() += &part == shape.parts.data() ? "" : ",";
    pieces.back() += is_list ? "" : text_json<char>(part.key) + ":";
    add_punctuation(part, pieces);
  }
  pieces.back() += is_list ? ']' : '}';
}

}  // namespace

std::string_view to_string(Quality quality) {
  constexpr std::array<std::string_view, 5> names{"good", "forced", "offline", "stopped", "fault"};
  return names.at(static_cast<std::size_t>(quality));
}

std::vector<std::string> punctuation_of(const Shape& shape) {
  std::vector<std::string> pieces(1);
  add_punctuation(shape, pieces);
  return pieces;
}

std::string leaf_json(const iec_lib::ProgramDescription& description, const Variable& leaf,
                      std::span<const std::byte> state) {
  const iec_lib::TypeDescription& type = *leaf.type;
  if (type.kind == ValueKind::boolean) {
    return read_boolean(state, leaf.location) ? "true" : "false";
  }
  if (is_text(type)) {
    const bool is_wide = type.kind == ValueKind::wide_string || (type.kind == ValueKind::character && type.size == 2);
    return is_wide ? variable_text_json<char16_t>(leaf, state) : variable_text_json<char>(leaf, state);
  }
  std::string text = format_value(description, leaf, state);
  if (type.kind == ValueKind::real) {
    return text == "NaN" || text.ends_with("Inf") ? '"' + text + '"' : text;
  }
  // What is left and no integer is a time, or the name of an enumerator.
  const std::optional<iec_lib::WideInteger> number =
      text.find_first_not_of("-0123456789") == std::string::npos ? iec_lib::parse_integer(text).value : std::nullopt;
  return number && *number >= -largest_safe_integer && *number <= largest_safe_integer ? text : text_json<char>(text);
}

std::string payload_of(std::string_view value, std::chrono::system_clock::time_point time, Quality quality) {
  const auto second = std::chrono::floor<std::chrono::seconds>(time);
  return fmt::format(R"({{"value":{},"time":"{:%Y-%m-%dT%H:%M:%S}.{:03}Z","quality":"{}"}})", value,
                     fmt::gmtime(std::chrono::system_clock::to_time_t(second)),
                     (time - second) / std::chrono::milliseconds(1), to_string(quality));
}

std::size_t longest_payload(const Shape& shape) {
  constexpr std::size_t envelope = 100;
  constexpr std::size_t longest_number = 48;
  std::size_t size = envelope;
  for (const std::string& piece : punctuation_of(shape)) {
    size += piece.size();
  }
  for (const Variable* const leaf : shape.leaves()) {
    std::size_t longest = is_text(*leaf->type) ? 6 * std::size_t{leaf->type->size} + 12 : longest_number;
    for (const iec_lib::Enumerator& each : leaf->type->enumerators) {
      longest = std::max(longest, each.name.size() + 2);
    }
    size += longest;
  }
  return size;
}

}  // namespace takt::runtime::mqtt

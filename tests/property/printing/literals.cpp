#include <fmt/core.h>

#include <array>
#include <chrono>

#include "tests/property/printing/printing.hpp"
#include "tests/property/reference/conversions.hpp"

namespace takt::property {
namespace {

std::string integer_text(Integer value, std::uint32_t spelling) {
  switch (value < 0 ? 0 : spelling % 10) {
    case 7: return fmt::format("16#{:X}", value);
    case 8: return fmt::format("8#{:o}", value);
    case 9: return fmt::format("2#{:b}", value);
    default: return fmt::format("{}", value);
  }
}

/// The shortest text that reads back the same.
std::string real_text(double value, const Type& type) {
  std::string text = type.bits == 32 ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value);
  if (text.find_first_of(".n") == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

std::string duration_text(Integer value, std::uint32_t spelling) {
  if (spelling % 4 == 3 || value == 0) {
    return fmt::format("{}ns", value);
  }
  static constexpr std::array<std::pair<Integer, const char*>, 7> units{{{day, "d"},
                                                                         {3600 * second, "h"},
                                                                         {60 * second, "m"},
                                                                         {second, "s"},
                                                                         {1'000'000, "ms"},
                                                                         {1000, "us"},
                                                                         {1, "ns"}}};
  std::string text = value < 0 ? "-" : "";
  Integer rest = value < 0 ? -value : value;
  for (const auto& [length, name] : units) {
    if (rest >= length) {
      text += fmt::format("{}{}", rest / length, name);
      rest %= length;
    }
  }
  return text;
}

std::string date_text(Integer value) {
  const std::chrono::days days(static_cast<int>((value - floor_modulo(value, day)) / day));
  const std::chrono::year_month_day date{std::chrono::sys_days(days)};
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

std::string clock_text(Integer value) {
  const Integer seconds = floor_modulo(value, day) / second;
  const Integer fraction = floor_modulo(value, second);
  return fmt::format("{:02}:{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60, seconds % 60,
                     fraction == 0 ? "" : fmt::format(".{:09}", fraction));
}

std::string quoted(const std::u16string& units, const Type& type) {
  const char quote = type.bits == 8 ? '\'' : '"';
  std::string text(1, quote);
  for (const unsigned unit : units) {
    if (unit < ' ' || unit > '~') {
      text += fmt::format("${:0{}X}", unit, type.bits / 4);
    } else {
      const auto character = static_cast<char>(unit);
      text += fmt::format("{}{}", character == quote || character == '$' ? "$" : "", character);
    }
  }
  return text + quote;
}

std::string list_text(const Value& value, const Type& type) {
  std::string text;
  for (std::size_t index = 0; index < value.parts.size(); ++index) {
    text += index == 0 ? "" : ", ";
    text += type.kind == Kind::array
                ? print(value.parts[index], *type.element)
                : type.members[index].name + " := " + print(value.parts[index], *type.members[index].type);
  }
  return type.kind == Kind::array ? "[" + text + "]" : "(" + text + ")";
}

}  // namespace

std::string print(const Value& value, const Type& type, bool prefixed, std::uint32_t spelling) {
  const std::string prefix = type.plain().name + "#";
  const std::string optional_prefix = prefixed ? prefix : "";
  switch (type.kind) {
    case Kind::boolean:
      return value.integer > 1 ? integer_text(value.integer, 0) : value.integer != 0 ? "TRUE" : "FALSE";
    case Kind::integer:
    case Kind::bits: return optional_prefix + integer_text(value.integer, spelling);
    case Kind::real: return optional_prefix + real_text(value.real, type);
    case Kind::duration: return prefix + duration_text(value.integer, spelling);
    case Kind::date: return prefix + date_text(value.integer);
    case Kind::time_of_day: return prefix + clock_text(value.integer);
    case Kind::date_and_time: return prefix + date_text(value.integer) + "-" + clock_text(value.integer);
    case Kind::character: return optional_prefix + quoted({static_cast<char16_t>(value.integer)}, type);
    case Kind::string: return (spelling % 4 == 3 ? prefix : "") + quoted(value.text, type);
    case Kind::enumeration: return fmt::format("{}{}_{}", spelling % 2 == 1 ? prefix : "", type.name, value.integer);
    default: return list_text(value, type);
  }
}

}  // namespace takt::property

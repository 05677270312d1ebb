#include "tests/property/reference/conversions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace takt::property {
namespace {

/// The nanoseconds that the number 1 stands for.
Integer unit_of(const Type& time) {
  if (time.long_form) {
    return 1;
  }
  return time.kind == Kind::duration || time.kind == Kind::time_of_day ? second / 1000 : second;
}

Integer as_time(Integer nanoseconds, const Type& type) {
  const Integer time = wrap(nanoseconds, type);
  return type.kind == Kind::date ? std::max(time - floor_modulo(time, day), type.range.low) : time;
}

std::u16string to_text(const Value& value, const Type& from) {
  if (from.kind == Kind::string) {
    return value.text;
  }
  if (from.kind == Kind::character) {
    return std::u16string(value.integer == 0 ? 0 : 1, static_cast<char16_t>(value.integer));
  }
  if (from.kind == Kind::boolean) {
    return value.integer != 0 ? u"TRUE" : u"FALSE";
  }
  const std::string digits = fmt::format("{}", value.integer);
  return {digits.begin(), digits.end()};
}

std::u16string to_utf8(char32_t code) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> marks{0, 0xC0, 0xE0, 0xF0};
  std::u16string bytes{static_cast<char16_t>(marks.at(following) | code >> (6 * following))};
  for (int index = following - 1; index >= 0; --index) {
    bytes += static_cast<char16_t>(0x80U | (code >> (6 * index) & 0x3FU));
  }
  return bytes;
}

std::u16string to_utf16(char32_t code) {
  if (code < 0x10000) {
    return {static_cast<char16_t>(code)};
  }
  return {static_cast<char16_t>(0xD7C0 + (code >> 10U)), static_cast<char16_t>(0xDC00 + (code & 0x3FFU))};
}

/// The character that the first `length` units would be if they were well-formed.
char32_t guess_character(std::u16string_view units, std::size_t length, int bits) {
  if (length == 1 || bits == 16) {
    return length == 1 ? units[0] : 0x10000 + ((units[0] & 0x3FFU) << 10U | (units[1] & 0x3FFU));
  }
  char32_t code = units[0] & 0x7FU >> length;
  for (const char16_t unit : units.substr(1, length - 1)) {
    code = code << 6U | (unit & 0x3FU);
  }
  return code;
}

/// Units are well-formed if they are what their character is encoded as.
std::u16string recoded(std::u16string_view rest, int from_bits, int to_bits) {
  const auto encode = [](char32_t code, int bits) { return bits == 8 ? to_utf8(code) : to_utf16(code); };
  if (from_bits == to_bits) {
    return std::u16string(rest);
  }
  std::u16string result;
  while (!rest.empty()) {
    char32_t character = 0xFFFD;
    std::size_t taken = 1;
    for (std::size_t length = 1; length <= std::min<std::size_t>(rest.size(), 4); ++length) {
      const char32_t code = guess_character(rest, length, from_bits);
      if (code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) && encode(code, from_bits) == rest.substr(0, length)) {
        character = code;
        taken = length;
      }
    }
    result += encode(character, to_bits);
    rest.remove_prefix(taken);
  }
  return result;
}

/// The text of a value, in the units of the string or character type `to`.
std::u16string to_units(const Value& value, const Type& from, const Type& to) {
  return recoded(to_text(value, from), from.bits == 16 && !from.is_integral() ? 16 : 8, to.bits);
}

/// Generated strings hardly ever hold `#` or `_`, so plain decimal is the only form of literal that is read here.
Integer read_integer(std::u16string text, const Type& to) {
  constexpr const char16_t* blanks = u" \t\r\n";
  text.erase(0, text.find_first_not_of(blanks));
  text.erase(text.find_last_not_of(blanks) + 1);
  const bool negative = text.starts_with(u'-');
  Integer number = 0;
  for (const char16_t unit : text.substr(negative || text.starts_with(u'+') ? 1 : 0)) {
    if (unit < u'0' || unit > u'9' || number > to.range.count()) {
      return 0;
    }
    number = number * 10 + (unit - u'0');
  }
  number = negative ? -number : number;
  return to.range.holds(number) ? number : 0;
}

double to_real(const Value& value, const Type& from, const Type& to) {
  if (from.kind == Kind::real) {
    return round_to(value.real, to);
  }
  if (from.is_time()) {
    return round_to(static_cast<double>(value.integer) / static_cast<double>(unit_of(from)), to);
  }
  // Going through double would round twice.
  return to.bits == 32 ? static_cast<float>(value.integer) : static_cast<double>(value.integer);
}

Integer to_time(const Value& value, const Type& from, const Type& to) {
  if (from.kind == to.kind) {
    return value.integer;
  }
  if (from.kind == Kind::real) {
    return as_time(nearest(value.real * static_cast<double>(unit_of(to)), named("LINT").range), to);
  }
  return as_time(from.is_time() ? value.integer : value.integer * unit_of(to), to);
}

Integer to_integer(const Value& value, const Type& from, const Type& to) {
  if (from.kind == Kind::real) {
    return nearest(value.real, to.range);
  }
  if (from.kind == Kind::string) {
    return to.kind == Kind::character ? to_units(value, from, to)[0] : read_integer(value.text, to);
  }
  return wrap(from.is_time() ? value.integer / unit_of(from) : value.integer, to);
}

}  // namespace

Integer floor_modulo(Integer value, Integer modulus) {
  const Integer rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

Integer wrap(Integer value, const Type& type) {
  if (type.kind == Kind::time_of_day) {
    return floor_modulo(value, day);
  }
  if (&type == &exact_integer()) {
    return value;
  }
  const Integer modulus = Integer{1} << type.bits;
  const Integer low_bits = floor_modulo(value, modulus);
  return type.is_signed() && low_bits >= modulus / 2 ? low_bits - modulus : low_bits;
}

double round_to(double value, const Type& type) { return type.bits == 32 ? static_cast<float>(value) : value; }

Integer nearest(double value, const Range& range) {
  if (std::isnan(value)) {
    return 0;
  }
  return std::clamp(static_cast<Integer>(std::nearbyint(std::clamp(value, -1e30, 1e30))), range.low, range.high);
}

Value convert(const Value& value, const Type& from, const Type& to) {
  if (!to.is_elementary()) {
    return value;
  }
  switch (to.kind) {
    case Kind::boolean: return {(from.kind == Kind::real ? value.real != 0 : value.integer != 0) ? 1 : 0};
    case Kind::real: return {.real = to_real(value, from, to)};
    case Kind::string: return {.text = to_units(value, from, to)};
    default: return {to.is_time() ? to_time(value, from, to) : to_integer(value, from, to)};
  }
}

Value stored(const Value& value, const Type& from, const Type& to) {
  if (to.is_subrange() && !to.range.holds(value.integer)) {
    throw Fault{Fault::subrange};
  }
  Value result = convert(value, from, to.plain());
  if (to.capacity != 0 && result.text.size() > to.capacity) {
    result.text.resize(to.capacity);
  }
  return result;
}

}  // namespace takt::property

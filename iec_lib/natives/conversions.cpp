#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "iec_lib/natives/native.hpp"
#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/times.hpp"
#include "iec_lib/values/unicode.hpp"
#include "iec_lib/values/windows_1252.hpp"
#include "text/spelling.hpp"

namespace takt::iec_lib {
namespace {

using Number = std::int64_t;

void store(char* out, Number capacity, const ShortText& text) { store_text<char>(out, capacity, {text.view()}); }

/// Gives the length. `out` has room for any such number, and gets no closing zero.
template <typename Integer>
Number digits_of(char* out, Number value) {
  return std::to_chars(out, out + std::numeric_limits<Integer>::digits10 + 2, static_cast<Integer>(value)).ptr - out;
}

template <typename Integer>
void integer_to_string(char* out, Number capacity, Number value) {
  std::array<char, ShortText::capacity> digits{};
  store_text<char>(out, capacity, {std::string_view(digits.data(), digits_of<Integer>(digits.data(), value))});
}

template <typename Real>
void real_to_string(char* out, Number capacity, double value) {
  store(out, capacity, format_real(static_cast<Real>(value)));
}

// OpenPLC writes bit strings in base 16, and real numbers with at most ten digits and no needless point.
void hex_to_string(char* out, Number capacity, Number value) {
  std::array<char, 16> digits{};
  const char* const end = std::to_chars(digits.begin(), digits.end(), static_cast<std::uint64_t>(value), 16).ptr;
  store_text<char>(out, capacity, {"16#", std::string_view(digits.data(), end)});
}

void rounded_to_string(char* out, Number capacity, double value) {
  std::array<char, 24> digits{};
  const char* const end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 10).ptr;
  store_text<char>(out, capacity, {std::string_view(digits.data(), end)});
}

template <ValueKind Kind>
void time_to_string(char* out, Number capacity, Number value, Number long_form) {
  store(out, capacity, format_time(Kind, value, long_form != 0));
}

template <typename To, typename From>
void recode(To* out, Number capacity, const From* in) {
  const To* const end = out + capacity;
  for (std::basic_string_view<From> rest = in; !rest.empty();) {
    std::array<To, 4> units{};
    To* const last = put_character(take_character(rest).value_or(replacement_character), units.data());
    if (last - units.data() > end - out) {
      break;
    }
    out = std::copy(units.data(), last, out);
  }
  *out = 0;
}

void cp1252_to_wstring(char16_t* out, Number capacity, const char* in) {
  const std::string_view text = std::string_view(in).substr(0, static_cast<std::size_t>(capacity));
  *std::ranges::transform(text, out, [](char byte) {
     return static_cast<char16_t>(from_windows_1252(static_cast<std::uint8_t>(byte)));
   }).out = 0;
}

void wstring_to_cp1252(char* out, Number capacity, const char16_t* in) {
  const char* const end = out + capacity;
  for (std::u16string_view rest = in; !rest.empty() && out != end;) {
    *out++ = static_cast<char>(to_windows_1252(take_character(rest).value_or('?')).value_or('?'));
  }
  *out = 0;
}

/// The text without blanks and without a type prefix such as `INT#`.
std::string_view bare_number(std::string_view written) {
  constexpr std::array<std::string_view, 15> types{"BOOL",  "SINT", "INT",  "DINT",  "LINT",  "USINT", "UINT", "UDINT",
                                                   "ULINT", "BYTE", "WORD", "DWORD", "LWORD", "REAL",  "LREAL"};
  written = text::trim(written);
  const std::size_t hash = written.find('#');
  const auto is_prefix = [&](std::string_view type) { return text::same_name(type, written.substr(0, hash)); };
  return hash != std::string_view::npos && std::ranges::any_of(types, is_prefix) ? written.substr(hash + 1) : written;
}

/// The short way for the usual text: only decimal digits, and too few to overflow.
std::optional<Number> plain_digits(const char* in) {
  Number value = 0;
  const char* next = in;
  for (; *next >= '0' && *next <= '9' && next - in < std::numeric_limits<Number>::digits10; ++next) {
    value = 10 * value + (*next - '0');
  }
  return next != in && *next == 0 ? std::optional(value) : std::nullopt;
}

Number string_leading_integer(const char* in) {
  const std::optional<Number> plain = plain_digits(in);
  return plain ? *plain : leading_integer(bare_number(in));
}

double string_leading_real(const char* in) { return leading_real(bare_number(in)); }

std::optional<Number> read_boolean(const char* in) { return parse_boolean(bare_number(in)).value; }

/// `high` is unsigned, so that it can be the largest ULINT.
std::optional<Number> read_integer(const char* in, Number low, Number high) {
  const std::optional<Number> plain = plain_digits(in);
  const std::optional<WideInteger> value =
      plain ? std::optional<WideInteger>(plain) : parse_integer(bare_number(in)).value;
  const bool fits = value && *value >= low && *value <= static_cast<std::uint64_t>(high);
  return fits ? std::optional(static_cast<Number>(*value)) : std::nullopt;
}

template <typename Real>
std::optional<double> read_real(const char* in) {
  return parse_real<Real>(bare_number(in)).value;
}

template <ValueKind Kind>
std::optional<Number> read_time(const char* in) {
  return parse_time(Kind, text::trim(in)).value;
}

/// The two helpers made from a reader: the value or zero, and whether there is a value.
template <auto Read>
struct Reading;

template <typename Value, typename... Parameters, std::optional<Value> (*Read)(Parameters...)>
struct Reading<Read> {
  static Value value(Parameters... arguments) { return Read(arguments...).value_or(0); }
  static Number valid(Parameters... arguments) { return Read(arguments...).has_value() ? 1 : 0; }
};

/// Reads the digits of one base and gives them the weights of another: between binary and binary-coded decimal.
template <std::uint64_t From, std::uint64_t To>
Number rebase(Number value) {
  std::uint64_t result = 0;
  std::uint64_t weight = 1;
  for (auto rest = static_cast<std::uint64_t>(value); rest != 0; rest /= From, weight *= To) {
    result += rest % From * weight;
  }
  return static_cast<Number>(result);
}

Number is_bcd(Number bits) { return rebase<10, 16>(rebase<16, 10>(bits)) == bits ? 1 : 0; }

using enum ValueKind;

}  // namespace

std::span<const Native> conversion_natives() {
  static const std::array natives{
      Native("from_bcd", rebase<16, 10>),
      Native("to_bcd", rebase<10, 16>),
      Native("is_bcd", is_bcd),
      Native("signed_digits", digits_of<std::int64_t>),
      Native("unsigned_digits", digits_of<std::uint64_t>),
      Native("signed_to_string", integer_to_string<std::int64_t>),
      Native("unsigned_to_string", integer_to_string<std::uint64_t>),
      Native("real_to_string", real_to_string<float>),
      Native("lreal_to_string", real_to_string<double>),
      Native("hex_to_string", hex_to_string),
      Native("rounded_to_string", rounded_to_string),
      Native("time_to_string", time_to_string<duration>),
      Native("date_to_string", time_to_string<date>),
      Native("tod_to_string", time_to_string<time_of_day>),
      Native("dt_to_string", time_to_string<date_and_time>),
      Native("string_to_wstring", recode<char16_t, char>),
      Native("wstring_to_string", recode<char, char16_t>),
      Native("cp1252_to_wstring", cp1252_to_wstring),
      Native("wstring_to_cp1252", wstring_to_cp1252),
      Native("string_leading_integer", string_leading_integer),
      Native("string_leading_real", string_leading_real),
      Native("string_to_bool", Reading<read_boolean>::value),
      Native("string_is_bool", Reading<read_boolean>::valid),
      Native("string_to_integer", Reading<read_integer>::value),
      Native("string_is_integer", Reading<read_integer>::valid),
      Native("string_to_real", Reading<read_real<float>>::value),
      Native("string_is_real", Reading<read_real<float>>::valid),
      Native("string_to_lreal", Reading<read_real<double>>::value),
      Native("string_is_lreal", Reading<read_real<double>>::valid),
      Native("string_to_time", Reading<read_time<duration>>::value),
      Native("string_is_time", Reading<read_time<duration>>::valid),
      Native("string_to_date", Reading<read_time<date>>::value),
      Native("string_is_date", Reading<read_time<date>>::valid),
      Native("string_to_tod", Reading<read_time<time_of_day>>::value),
      Native("string_is_tod", Reading<read_time<time_of_day>>::valid),
      Native("string_to_dt", Reading<read_time<date_and_time>>::value),
      Native("string_is_dt", Reading<read_time<date_and_time>>::valid),
  };
  return natives;
}

}  // namespace takt::iec_lib

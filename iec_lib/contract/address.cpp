#include "iec_lib/contract/address.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>

#include "text/spelling.hpp"

namespace takt::iec_lib {
namespace {

constexpr std::string_view area_letters = "IQM";
constexpr std::string_view width_letters = "BWDL";

/// Takes leading digits; a number too large for the result saturates.
std::optional<std::uint32_t> take_number(std::string_view& rest) {
  std::uint32_t number = UINT32_MAX;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  rest.remove_prefix(end - rest.data());
  return error == std::errc::invalid_argument ? std::nullopt : std::optional(number);
}

}  // namespace

Parsed<Address> parse_address(std::string_view written, Addressing addressing) {
  using Result = Parsed<Address>;
  const std::string upper = text::upper(written);
  std::string_view rest = upper;
  if (rest.size() < 3 || rest[0] != '%' || area_letters.find(rest[1]) == std::string_view::npos) {
    return Result::failure(
        "an address is %I, %Q or %M, a width (X, B, W, D or L) and a number, such as %IX0.1 or %QW2");
  }
  Address address{.area = static_cast<Area>(area_letters.find(rest[1]))};
  const std::size_t width = width_letters.find(rest[2]);
  const bool is_bit = width == std::string_view::npos;
  rest.remove_prefix(is_bit && rest[2] != 'X' ? 2 : 3);
  const std::uint64_t bytes = is_bit ? 1 : 1U << width;

  const std::optional<std::uint32_t> number = take_number(rest);
  if (!number) {
    return Result::failure("a width (X, B, W, D or L) and a number must follow the area, such as %IX0.1 or %QW2");
  }
  if (is_bit) {
    const bool dotted = rest.starts_with('.');
    rest.remove_prefix(dotted ? 1 : 0);
    const std::optional<std::uint32_t> bit = take_number(rest);
    if (!dotted || !bit || !rest.empty()) {
      return Result::failure("a bit address is a byte and a bit number, such as %IX2.7");
    }
    if (*bit > 7) {
      return Result::failure("a bit number is 0 to 7");
    }
    address.bit = static_cast<std::uint8_t>(*bit);
  } else if (!rest.empty()) {
    return Result::failure("an address of a byte or wider has one number, such as %IW2");
  }

  const std::uint64_t byte = *number * (addressing == Addressing::word ? bytes : 1);
  if (byte + bytes > area_size) {
    return Result::failure("each of %I, %Q and %M ends at byte 65535");
  }
  address.byte = static_cast<std::uint32_t>(byte);
  address.width_in_bits = static_cast<std::uint8_t>(is_bit ? 1 : bytes * 8);
  return {address};
}

std::string to_string(const Address& address, Addressing addressing) {
  const char area = area_letters[static_cast<std::size_t>(address.area)];
  if (address.width_in_bits == 1) {
    return fmt::format("%{}X{}.{}", area, address.byte, address.bit);
  }
  const unsigned bytes = address.width_in_bits / 8U;
  return fmt::format("%{}{}{}", area, width_letters[std::countr_zero(bytes)],
                     addressing == Addressing::word ? address.byte / bytes : address.byte);
}

}  // namespace takt::iec_lib

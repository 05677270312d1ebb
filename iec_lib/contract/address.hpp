#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "iec_lib/parsed.hpp"

namespace takt::iec_lib {

enum class Area : std::uint8_t { input, output, memory };

/// What the number in `%IW2` counts: bytes, units of the address's own width, or such units in a table that each width
/// has to itself. Bits are always `byte.bit`.
enum class Addressing : std::uint8_t { byte, word, separate };

/// Bytes in each of %I, %Q and %M.
inline constexpr std::uint32_t area_size = 65536;

struct Region {
  std::uint32_t offset = 0;
  std::uint32_t size = 0;
};

/// A byte of a module's inputs or outputs, counted as the device sends them. Lines count from 1, modules from 0.
struct Channel {
  std::uint32_t line = 0;
  std::uint32_t station = 0;
  std::uint32_t module = 0;
  std::uint32_t byte = 0;
};

/// A direct address such as `%QX0.1` or `%IW2`, or that of a channel, such as `%IB1.22.0.0`.
struct Address {
  Area area = Area::input;
  /// 1, 8, 16, 32 or 64.
  std::uint8_t width_in_bits = 1;
  /// From the start of the area. For a channel it is `place_channel` that sets it.
  std::uint32_t byte = 0;
  std::uint8_t bit = 0;
  std::optional<Channel> channel;
};

/// Reads an address in any letter case, and checks that it lies inside its area.
Parsed<Address> parse_address(std::string_view written, Addressing addressing);

std::string to_string(const Address& address, Addressing addressing);

}  // namespace takt::iec_lib

#pragma once

#include <cstdint>
#include <utility>

#include "iec_lib/contract/symbol_table.hpp"

namespace takt::iec_lib {

/// Bits of the state block, counted from its start.
struct BitRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  bool overlaps(const BitRange& other) const { return first < other.end && other.first < end; }
  bool operator==(const BitRange&) const = default;
  bool operator<(const BitRange& other) const { return std::pair(first, end) < std::pair(other.first, other.end); }
};

/// Of a value of that size, or of the one bit that the location names.
inline BitRange bits_at(const Location& location, std::uint64_t bytes) {
  const std::uint64_t first = std::uint64_t{location.offset} * 8 + location.bit.value_or(0);
  return {first, first + (location.bit ? 1 : bytes * 8)};
}

}  // namespace takt::iec_lib

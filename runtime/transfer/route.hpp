#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "iec_lib/contract/symbol_table.hpp"

namespace takt::runtime::transfer {

/// The indices that one dimension of an array has in both programs. A stride is 0 where all elements share a variable,
/// as the instances of a block share one with a fixed address.
struct Loop {
  std::int64_t first_index = 0;
  std::uint32_t count = 0;
  std::uint32_t from_stride = 0;
  std::uint32_t to_stride = 0;
  bool operator==(const Loop&) const = default;
};

/// Where a variable lies in the old and in the new state block. Inside arrays, these are the places in their first
/// elements, and the loops, the outermost first, lead to the others.
struct Route {
  iec_lib::Location from;
  iec_lib::Location to;
  std::vector<Loop> loops;
};

/// One of the places of a route.
struct Stop {
  iec_lib::Location from;
  iec_lib::Location to;
  /// Counts the route's places from 0.
  std::uint64_t number = 0;
};

/// Calls `visit` with each stop for as long as it returns true.
template <typename Visit>
bool travel(std::span<const Loop> loops, Stop stop, const Visit& visit) {
  if (loops.empty()) {
    return visit(stop);
  }
  const Loop& loop = loops.front();
  stop.number *= loop.count;
  for (std::uint32_t done = 0; done < loop.count; ++done) {
    if (!(loops.size() == 1 ? visit(stop) : travel(loops.subspan(1), stop, visit))) {
      return false;
    }
    stop.from.offset += loop.from_stride;
    stop.to.offset += loop.to_stride;
    ++stop.number;
  }
  return true;
}

template <typename Visit>
bool travel(const Route& route, const Visit& visit) {
  return travel(route.loops, {route.from, route.to}, visit);
}

}  // namespace takt::runtime::transfer

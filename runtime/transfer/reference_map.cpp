#include "runtime/transfer/reference_map.hpp"

#include <algorithm>

namespace takt::runtime::transfer {
namespace {

/// An offset, seen from the nearest of a route's stops before it.
struct Position {
  std::uint32_t inside = 0;
  std::uint32_t new_start = 0;
  /// The elements of an array shared the variable, and now each has its own.
  bool is_split = false;
};

std::optional<Position> position_on(const Route& route, std::uint32_t offset) {
  Position position{offset - route.from.offset, route.to.offset};
  for (const Loop& loop : route.loops) {
    const std::uint32_t index = loop.from_stride == 0 ? 0 : position.inside / loop.from_stride;
    if (index >= loop.count) {
      return std::nullopt;
    }
    position.inside -= index * loop.from_stride;
    position.new_start += index * loop.to_stride;
    position.is_split = position.is_split || (loop.from_stride == 0 && loop.to_stride != 0 && loop.count > 1);
  }
  return position;
}

}  // namespace

void ReferenceMap::add(Route route, Referent referent, bool as_a_whole) {
  if (route.from.bit || route.to.bit) {
    return;
  }
  std::uint64_t end = std::uint64_t{route.from.offset} + referent.from_size;
  for (const Loop& loop : route.loops) {
    end += std::uint64_t{loop.count - 1} * loop.from_stride;
  }
  targets_.push_back({std::move(route), referent, as_a_whole, std::nullopt, end});
}

void ReferenceMap::finish() {
  std::ranges::stable_sort(targets_, {}, [](const Target& target) { return target.route.from.offset; });
  for (std::size_t index = 1; index < targets_.size(); ++index) {
    std::optional<std::size_t>& around = targets_[index].around = index - 1;
    while (around && targets_[*around].end <= targets_[index].end) {
      around = targets_[*around].around;
    }
  }
}

std::optional<std::uint32_t> ReferenceMap::find(std::uint32_t offset, const Referent& wanted) const noexcept {
  const auto after =
      std::ranges::upper_bound(targets_, offset, {}, [](const Target& target) { return target.route.from.offset; });
  std::optional<std::uint32_t> found;
  for (auto left = static_cast<std::size_t>(after - targets_.begin()); left > 0;) {
    const Target& target = targets_[--left];
    if (target.end <= offset) {
      left = target.around ? *target.around + 1 : 0;
      continue;
    }
    const std::optional<Position> position = position_on(target.route, offset);
    if (!position) {
      continue;
    }
    const bool is_it = position->inside == 0 && target.referent.from_shape == wanted.from_shape &&
                       target.referent.to_shape == wanted.to_shape;
    const bool is_in_it = target.as_a_whole && wanted.from_shape == wanted.to_shape &&
                          std::uint64_t{position->inside} + wanted.from_size <= target.referent.from_size;
    if (is_it || is_in_it) {
      const std::uint32_t moved = position->new_start + position->inside;
      if (position->is_split || found.value_or(moved) != moved) {
        return std::nullopt;
      }
      found = moved;
    }
  }
  return found;
}

}  // namespace takt::runtime::transfer

#include "project/task_results.hpp"

#include <algorithm>

namespace takt::project {
namespace {

using iec_lib::BitRange;

/// A block with a task of its own lies inside a program that another task runs.
std::vector<BitRange> without_others(const BitRange& instance, std::span<const compiler::TaskReach> reach,
                                     const compiler::TaskReach& own) {
  std::vector<BitRange> holes;
  for (const compiler::TaskReach& task : reach) {
    std::ranges::copy_if(task.instances, std::back_inserter(holes), [&](const BitRange& inner) {
      return &task != &own && inner.first >= instance.first && inner.end <= instance.end;
    });
  }
  std::ranges::sort(holes, {}, &BitRange::first);
  std::vector<BitRange> parts{instance};
  for (const BitRange& hole : holes) {
    const std::uint64_t start = std::max(parts.back().first, hole.end);
    parts.back().end = std::max(parts.back().first, hole.first);
    parts.push_back({start, instance.end});
  }
  return parts;
}

std::vector<iec_lib::Region> whole_bytes(std::vector<BitRange> ranges) {
  std::ranges::sort(ranges, {}, &BitRange::first);
  std::vector<BitRange> joined;
  for (const BitRange& range : ranges) {
    if (joined.empty() || range.first > joined.back().end) {
      joined.push_back(range);
    }
    joined.back().end = std::max(joined.back().end, range.end);
  }
  std::vector<iec_lib::Region> regions;
  for (const BitRange& range : joined) {
    if (const std::uint64_t start = (range.first + 7) / 8; start < range.end / 8) {
      regions.push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(range.end / 8 - start)});
    }
  }
  return regions;
}

}  // namespace

std::vector<std::vector<iec_lib::Region>> results_of(std::span<const compiler::TaskReach> reach) {
  std::vector<std::vector<iec_lib::Region>> results;
  for (const compiler::TaskReach& task : reach.first(reach.size() > 1 ? reach.size() : 0)) {
    std::vector<BitRange> ranges = task.written;
    for (const BitRange& instance : task.instances) {
      std::ranges::copy(without_others(instance, reach, task), std::back_inserter(ranges));
    }
    results.push_back(whole_bytes(std::move(ranges)));
  }
  return results;
}

}  // namespace takt::project

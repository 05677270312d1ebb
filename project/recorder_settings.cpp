#include "project/recorder_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "text/spelling.hpp"

namespace takt::project {
namespace {

using compiler::BitRange;

struct Unit {
  std::string_view name;
  std::uint32_t bytes;
};
constexpr std::array units{Unit{"MiB", 1U << 20U}, Unit{"MB", 1'000'000}, Unit{"KiB", 1U << 10U}, Unit{"kB", 1000}};

std::uint32_t read_memory(const Setting& setting) {
  const std::string_view written = setting.is_text() ? text::trim(setting.text()) : "";
  std::uint32_t count = 0;
  const auto [rest, error] = std::from_chars(written.begin(), written.end(), count);
  const std::string_view name = text::trim({rest, written.end()});
  const auto* const unit =
      std::ranges::find_if(units, [&](const Unit& each) { return text::same_name(each.name, name); });
  if (error != std::errc() || unit == units.end() || count == 0 ||
      count > runtime::most_recorder_memory / unit->bytes) {
    setting.refuse(fmt::format("the recorder's memory is a whole number with a unit, up to \"{}MiB\"",
                               runtime::most_recorder_memory >> 20U),
                   "write it like \"32MiB\"; 'enabled = false' switches the recorder off");
  }
  return count * unit->bytes;
}

std::chrono::nanoseconds read_keep(const Setting& setting) {
  if (setting.duration() < runtime::shortest_recording || setting.duration() > runtime::longest_recording) {
    setting.refuse("the recorder keeps from 1s to 24h");
  }
  return setting.duration();
}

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

runtime::RecorderSettings read_recorder_table(const Setting& top) {
  runtime::RecorderSettings settings;
  if (const Setting* const table = top.find("recorder")) {
    table->table({"enabled", "memory", "keep"});
    table->read("memory", settings.memory, read_memory);
    table->read("keep", settings.keep, read_keep);
    if (const Setting* const enabled = table->find("enabled"); enabled != nullptr && !enabled->flag()) {
      settings.memory = 0;
    }
  }
  return settings;
}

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

#include "runtime/recorder/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/recorder/log_format.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using iec_lib::Region;
using std::chrono::nanoseconds;

constexpr std::size_t kibibyte = 1024;
/// One is being filled and one may be about to be overwritten, so fewer would at times leave no history.
constexpr std::size_t fewest_segments = 3;
constexpr std::size_t most_segments = 16;
/// For a scan's clock readings, requests and answers; and for a segment's writes and forces.
constexpr std::size_t room_for_calls = 32 * kibibyte;
constexpr std::size_t room_for_writes = 64 * kibibyte;
/// A scan's first and last entry.
constexpr std::size_t frame_size = 48;

/// So that a checksum takes about a two-hundredth of a cycle, and snapshots a hundredth of the time at most.
constexpr nanoseconds cycle_per_checked_byte{16};
constexpr nanoseconds pause_per_byte{10};
constexpr std::uint32_t smallest_slice = 4 * kibibyte;
constexpr std::uint32_t largest_slice = 1024 * kibibyte;
/// A region takes as long as so many more bytes.
constexpr std::uint32_t region_cost = 128;

nanoseconds pace_of(const iec_lib::TaskDescription& task) { return task.interval > 0s ? task.interval : 1ms; }

bool lies_in_image(const iec_lib::ProgramDescription& description, std::uint32_t offset) {
  return offset - description.areas[static_cast<std::size_t>(iec_lib::Area::input)].offset < image_size;
}

std::vector<Regions> slices_of(const Regions& regions, nanoseconds pace) {
  const auto size = static_cast<std::uint32_t>(
      std::clamp<std::int64_t>(pace / cycle_per_checked_byte, smallest_slice, largest_slice));
  std::vector<Regions> slices(1);
  std::uint32_t room = size;
  for (Region rest : regions) {
    while (rest.size > 0) {
      if (room <= region_cost) {
        slices.emplace_back();
        room = size;
      }
      const std::uint32_t taken = std::min(rest.size, room - region_cost);
      slices.back().push_back({rest.offset, taken});
      rest = {rest.offset + taken, rest.size - taken};
      room -= taken + region_cost;
    }
  }
  return slices;
}

/// Other tasks may be running, so where there are any, a scan checks only what its own task computes.
Regions checked_by(const Bundle& bundle, std::size_t task) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  if (description.tasks.size() == 1) {
    return variable_regions(description);
  }
  Regions results = bundle.task_results.empty() ? Regions() : bundle.task_results[task];
  std::erase_if(results, [&](const Region& region) { return lies_in_image(description, region.offset); });
  return results;
}

/// The entries for an image in which every byte has changed.
std::size_t size_of_changes(const Legend& legend) {
  constexpr std::size_t head = entry_head_size + sizeof(std::uint32_t);
  std::size_t size = head + legend.devices.size() * note_size;
  for (const Region& region : legend.image) {
    // Outputs are noted before the scan and after it.
    size += (head + region.size) * (region.offset < iec_lib::area_size ? 1 : 2);
  }
  return size;
}

}  // namespace

Regions variable_regions(const iec_lib::ProgramDescription& description) {
  constexpr std::uint32_t widest_gap = 256;
  Regions each;
  const auto add = [&](const auto& variable) {
    if (!lies_in_image(description, variable.location.offset)) {
      each.push_back({variable.location.offset, description.symbols.types[variable.type].size});
    }
  };
  std::ranges::for_each(description.symbols.roots, add);
  std::ranges::for_each(description.symbols.located, add);
  std::ranges::sort(each, {}, &Region::offset);
  Regions joined;
  for (const Region& region : each) {
    if (joined.empty() || region.offset > std::uint64_t{joined.back().offset} + joined.back().size + widest_gap) {
      joined.push_back(region);
    }
    joined.back().size = std::max(joined.back().size, region.offset + region.size - joined.back().offset);
  }
  return joined;
}

RecordingPlan plan_recording(const Bundle& bundle, Regions image, const DeviceDirectory& devices) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  const RecorderSettings& settings = bundle.recorder;
  if (settings.memory == 0) {
    return {.obstacle = "the project has switched the flight recorder off"};
  }
  RecordingPlan plan{.legend = {std::move(image), std::vector<std::string>(devices.entries().size())}};
  for (const DeviceDirectory::Entry& entry : devices.entries()) {
    plan.legend.devices[entry.number] = entry.name;
  }
  const std::size_t busy_scan = frame_size + size_of_changes(plan.legend);
  plan.scan_size = busy_scan + room_for_calls;

  const std::size_t snapshot_size = description.state_size - image_size;
  const std::size_t smallest_log = 4 * busy_scan * description.tasks.size() + room_for_writes;
  if (const std::size_t least = fewest_segments * (snapshot_size + smallest_log); least > settings.memory) {
    const std::size_t mebibytes = (least >> 20U) + 1;
    return {.obstacle = least >= most_recorder_memory
                            ? "the program's variables are too large for the flight recorder"
                            : fmt::format("the flight recorder needs at least memory = \"{}MiB\" under [recorder] in "
                                          "takt.toml for this program",
                                          mebibytes)};
  }
  plan.segments = std::clamp(settings.memory / 2 / (snapshot_size + smallest_log), fewest_segments, most_segments);
  plan.period = settings.keep / static_cast<std::int64_t>(plan.segments - 1);
  plan.pause = std::max<nanoseconds>(pause_per_byte * static_cast<std::int64_t>(snapshot_size), 10ms);

  // A log is to end at three quarters, which leaves the rest for the time until a boundary comes.
  auto needed = static_cast<double>(smallest_log);
  for (std::size_t task = 0; task < description.tasks.size(); ++task) {
    const nanoseconds pace = pace_of(description.tasks[task]);
    const std::int64_t scans = plan.period / pace + 1;
    needed += static_cast<double>(busy_scan) * static_cast<double>(scans) * 4 / 3;
    plan.legend.slices.push_back(slices_of(checked_by(bundle, task), pace));
  }
  const std::size_t share = settings.memory / plan.segments - snapshot_size;
  plan.log_size = static_cast<std::size_t>(std::min(needed, static_cast<double>(share)));
  return plan;
}

}  // namespace takt::runtime

#include "runtime/controller/pulse.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace takt::runtime {
namespace {

using std::chrono::nanoseconds;

/// The longest time from one scan's end to the next one's. Nothing if all tasks wait for events.
std::optional<nanoseconds> longest_silence(const Bundle& bundle) {
  std::optional<nanoseconds> interval;
  nanoseconds watchdog{};
  for (const iec_lib::TaskDescription& task : bundle.program.description.tasks) {
    watchdog = std::max(watchdog, settings_of(bundle, task).watchdog.value());
    interval = task.trigger ? interval : std::min(interval.value_or(longest_time), task.interval);
  }
  // A free-running task rests for a part of its scan's time.
  return interval ? std::optional(*interval + 2 * watchdog) : std::nullopt;
}

}  // namespace

bool Pulse::beats(const ControllerStatus& status, const Bundle* bundle, nanoseconds now) {
  std::uint64_t scans = 0;
  for (const TaskStatistics& task : status.tasks) {
    scans += task.scans;
  }
  const std::optional<nanoseconds> patience =
      status.state == RunState::run && bundle != nullptr ? longest_silence(*bundle) : std::nullopt;
  if (std::exchange(scans_, scans) != scans || !patience || last_sign_ == nanoseconds()) {
    last_sign_ = now;
  }
  return now - last_sign_ <= patience.value_or(nanoseconds());
}

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

#include "runtime/bundle/bundle.hpp"
#include "runtime/devices/device_directory.hpp"
#include "runtime/recorder/flight.hpp"

namespace takt::runtime {

/// How a flight recorder divides its memory.
struct RecordingPlan {
  /// Why there can be none.
  std::optional<std::string> obstacle;
  Legend legend;
  std::size_t segments = 0;
  /// In bytes: a segment's log, and the entries of one scan.
  std::size_t log_size = 0;
  std::size_t scan_size = 0;
  /// The longest and the shortest time from one snapshot to the next.
  std::chrono::nanoseconds period{};
  std::chrono::nanoseconds pause{};
};

/// `image` is as in Legend.
RecordingPlan plan_recording(const Bundle& bundle, Regions image, const DeviceDirectory& devices);

/// Where the variables lie that are not in %I or %Q, with the small gaps between them.
Regions variable_regions(const iec_lib::ProgramDescription& description);

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "runtime/live/console.hpp"
#include "runtime/live/field.hpp"
#include "runtime/live/image_view.hpp"

namespace takt::runtime {

/// Shows a running controller from a thread of low priority: devices coming and going, the process image, and the
/// scan time. On a terminal the last two share one line that is redrawn; in a log they are lines at a limited rate.
class Monitor {
 public:
  /// The references must outlive it.
  Monitor(Console& console, ImageView& image, const Field& field, const ScanThread& scan);

  /// Ends the thread and writes the summary. Returns the devices that never came online.
  std::vector<std::string> finish(const std::string& reason);

 private:
  using Time = std::chrono::nanoseconds;

  void look();
  void show_devices();
  void show_image(const ScanStatistics& statistics);
  void show_timing(const ScanStatistics& statistics);
  std::string stamped(const std::string& text) const;

  Console& console_;
  ImageView& image_;
  const Field& field_;
  const ScanThread& scan_;

  Time start_;
  /// All counted from `start_`.
  Time now_{};
  Time devices_due_{};
  Time image_due_{};
  Time timing_due_ = std::chrono::seconds(1);
  bool image_shown_ = false;
  bool warned_of_long_scan_ = false;
  std::set<std::string> were_online_;

  /// Last, as it uses all the others.
  std::jthread thread_;
};

/// Such as "850 ns", "12.3 us" or "1.50 ms".
std::string rounded_time(std::chrono::nanoseconds time);

}  // namespace takt::runtime

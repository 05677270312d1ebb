#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "runtime/replay/log_reader.hpp"

namespace takt::runtime {

/// Gives each scan the process image that was recorded for it, and compares its outputs. An output that has come to
/// differ keeps the replay's value. Offsets count from the start of %I.
class PlayedImage {
 public:
  /// `image` is %I and %Q of the machine that runs `description`.
  PlayedImage(const Legend& legend, const iec_lib::ProgramDescription& description, std::span<std::byte> image);

  void begin_segment();
  /// From now on the outputs start as they were recorded.
  void forget_differences();

  void begin_scan(const RecordedScan& scan);
  /// The first bit of the outputs that differs, if one does.
  std::optional<iec_lib::Location> end_scan(const RecordedScan& scan);

  /// Of the last scan's task.
  std::span<const std::byte> recorded() const { return std::span(tasks_[task_].recorded).first(image_size); }
  std::span<const std::byte> notes() const { return std::span(tasks_[task_].recorded).subspan(image_size); }

 private:
  struct TaskImage {
    /// Empty until its first scan in a segment.
    std::vector<std::byte> recorded;
    /// The machine's image while another task has the machine.
    std::vector<std::byte> parked;
  };

  std::span<std::byte> image_;
  std::size_t recorded_size_;
  /// What a scan is given anew, in each area.
  Regions inputs_;
  Regions outputs_;
  std::vector<TaskImage> tasks_;
  std::size_t task_ = 0;
  /// The bits that differed after the last scan, and the values that the replay has for them.
  std::vector<std::byte> differing_;
  std::vector<std::byte> own_;
};

}  // namespace takt::runtime

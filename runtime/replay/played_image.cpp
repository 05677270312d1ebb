#include "runtime/replay/played_image.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "runtime/tasks/process_image.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Area;
using iec_lib::area_size;

/// A changed program may name more bytes than were recorded.
Regions regions_in(Area area, const Legend& legend, const iec_lib::ProgramDescription& description) {
  const std::uint32_t start = area == Area::input ? 0 : area_size;
  ByteSet bytes = used_bytes(description, area);
  for (const iec_lib::Region& region : legend.image) {
    for (std::uint32_t at = std::max(region.offset, start);
         at < std::min(region.offset + region.size, start + area_size); ++at) {
      bytes.set(at - start);
    }
  }
  Regions regions;
  for (const io::ByteRange& range : ranges_of(bytes)) {
    regions.push_back({start + range.start, range.size});
  }
  return regions;
}

void patch(std::span<const RecordedScan::Change> changes, std::span<std::byte> image) {
  for (const RecordedScan::Change& change : changes) {
    std::memcpy(image.data() + change.offset, change.bytes.data(), change.bytes.size());
  }
}

}  // namespace

PlayedImage::PlayedImage(const Legend& legend, const iec_lib::ProgramDescription& description,
                         std::span<std::byte> image)
    : image_(image),
      recorded_size_(image_size + legend.devices.size() * note_size),
      inputs_(regions_in(Area::input, legend, description)),
      outputs_(regions_in(Area::output, legend, description)),
      tasks_(legend.slices.size()),
      differing_(image_size),
      own_(image_size) {}

void PlayedImage::begin_segment() {
  for (TaskImage& task : tasks_) {
    task.recorded.clear();
  }
}

void PlayedImage::forget_differences() { std::ranges::fill(differing_, std::byte{}); }

void PlayedImage::begin_scan(const RecordedScan& scan) {
  TaskImage& task = tasks_[scan.task];
  const bool is_first = task.recorded.empty();
  task.recorded.resize(recorded_size_);
  patch(scan.inputs, task.recorded);
  if (task_ != scan.task) {
    tasks_[std::exchange(task_, scan.task)].parked.assign(image_.begin(), image_.end());
    std::ranges::copy(task.parked, image_.begin());
  }
  if (is_first) {
    std::ranges::copy(recorded(), image_.begin());
  }
  for (const iec_lib::Region& region : inputs_) {
    std::ranges::copy(recorded().subspan(region.offset, region.size), &image_[region.offset]);
  }
  for (const iec_lib::Region& region : outputs_) {
    for (std::uint32_t at = region.offset; at < region.offset + region.size; ++at) {
      image_[at] = (task.recorded[at] & ~differing_[at]) | (own_[at] & differing_[at]);
    }
  }
}

std::optional<iec_lib::Location> PlayedImage::end_scan(const RecordedScan& scan) {
  std::vector<std::byte>& expected = tasks_[task_].recorded;
  patch(scan.outputs, expected);
  std::optional<iec_lib::Location> first;
  for (const iec_lib::Region& region : outputs_) {
    for (std::uint32_t at = region.offset; at < region.offset + region.size; ++at) {
      own_[at] = image_[at];
      differing_[at] = image_[at] ^ expected[at];
      if (!first && differing_[at] != std::byte{}) {
        first = {at, static_cast<std::uint8_t>(std::countr_zero(std::to_integer<unsigned>(differing_[at])))};
      }
    }
  }
  return first;
}

}  // namespace takt::runtime

#include "runtime/retain/retained_image.hpp"

#include <cstring>

#include "runtime/retain/retain_file.hpp"
#include "runtime/retain/retained_layout.hpp"
#include "runtime/retain/retained_text.hpp"

namespace takt::runtime {

RetainedImage::RetainedImage(const iec_lib::ProgramDescription& description)
    : description_(&description),
      layout_(std::make_shared<RetainedLayout>(description)),
      encoded_description_(std::make_shared<std::string>(encode_retained_description(description, *layout_))),
      bytes_(layout_->size) {}

const std::vector<iec_lib::Region>& RetainedImage::regions() const { return layout_->regions; }

void RetainedImage::capture(std::span<const std::byte> state, std::chrono::nanoseconds clock) noexcept {
  std::byte* next = bytes_.data();
  for (const iec_lib::Region& region : layout_->regions) {
    std::memcpy(next, &state[region.offset], region.size);
    next += region.size;
  }
  for (const RetainedLayout::SharedByte& shared : layout_->shared_bytes) {
    bytes_[shared.position] &= shared.mask;
  }
  clock_ = clock;
}

void RetainedImage::apply(std::span<std::byte> state) const {
  std::vector<std::byte> bytes = bytes_;
  for (const RetainedLayout::SharedByte& shared : layout_->shared_bytes) {
    bytes[shared.position] |= state[shared.offset] & ~shared.mask;
  }
  const std::byte* next = bytes.data();
  for (const iec_lib::Region& region : layout_->regions) {
    std::memcpy(&state[region.offset], next, region.size);
    next += region.size;
  }
}

bool RetainedImage::has_same_values(const RetainedImage& other) const { return bytes_ == other.bytes_; }

std::string RetainedImage::to_text() const {
  std::vector<std::byte> state(description_->state_size);
  apply(state);
  return format_retained(*description_, state, clock_);
}

std::string RetainedImage::to_file() const { return encode_retain_file(*encoded_description_, bytes_, clock_); }

const std::string& RetainedImage::encoded_description() const { return *encoded_description_; }

}  // namespace takt::runtime

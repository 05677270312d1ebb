#include "io/image_exchange.hpp"

#include <algorithm>
#include <utility>

namespace takt::io {
namespace {

constexpr unsigned fresh = 4;
static_assert(std::atomic<unsigned>::is_always_lock_free);

}  // namespace

ImageExchange::ImageExchange(std::vector<ByteRange> ranges) : ranges_(std::move(ranges)) {
  std::erase_if(ranges_, [](const ByteRange& range) { return range.size == 0; });
  std::size_t total = 0;
  for (const ByteRange& range : ranges_) {
    total += range.size;
    extent_ = std::max<std::size_t>(extent_, range.end());
  }
  for (Buffer& buffer : buffers_) {
    buffer.bytes.resize(total);
  }
}

void ImageExchange::publish(std::span<const std::uint8_t> area, std::uint64_t stamp) noexcept {
  Buffer& buffer = buffers_[writing_];
  std::uint8_t* packed = buffer.bytes.data();
  for (const ByteRange& range : ranges_) {
    if (range.end() <= area.size()) {
      std::copy_n(&area[range.start], range.size, packed);
    }
    packed += range.size;
  }
  buffer.stamp = stamp;
  // Release hands over the bytes just written; acquire waits out the reader's last use of the buffer taken in return.
  writing_ = spare_.exchange(writing_ | fresh, std::memory_order_acq_rel) & ~fresh;
}

std::uint64_t ImageExchange::fetch(std::span<std::uint8_t> area) noexcept {
  // Relaxed, as only the reader clears the flag and the exchange does the ordering, mirroring `publish`.
  if ((spare_.load(std::memory_order_relaxed) & fresh) != 0) {
    reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~fresh;
  }
  const Buffer& buffer = buffers_[reading_];
  const std::uint8_t* packed = buffer.bytes.data();
  for (const ByteRange& range : ranges_) {
    if (range.end() <= area.size()) {
      std::copy_n(packed, range.size, &area[range.start]);
    }
    packed += range.size;
  }
  return buffer.stamp;
}

}  // namespace takt::io

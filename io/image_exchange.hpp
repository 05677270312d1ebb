#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace takt::io {

/// The bytes in each of %I and %Q.
inline constexpr std::uint32_t area_size = 65536;

/// Bytes of %I or %Q, counted from the start of the area.
struct ByteRange {
  std::uint32_t start = 0;
  std::uint32_t size = 0;

  std::uint64_t end() const { return std::uint64_t{start} + size; }
  bool overlaps(const ByteRange& other) const {
    return size > 0 && other.size > 0 && start < other.end() && other.start < end();
  }
  bool operator==(const ByteRange&) const = default;
};

/// Passes some ranges of an area, always all together, from one writing thread to one reading thread. Neither side
/// waits, allocates or calls the system: of three buffers each side owns one, and the third changes hands.
class ImageExchange {
 public:
  explicit ImageExchange(std::vector<ByteRange> ranges);

  /// The size of the smallest area that holds every range. Of a smaller area, ranges that do not fit are left out.
  std::size_t extent() const { return extent_; }

  /// Takes the ranges from `area`. The `stamp` travels with them.
  void publish(std::span<const std::uint8_t> area, std::uint64_t stamp = 0) noexcept;

  /// Puts the newest published ranges into `area` and returns their stamp. Before the first, all is zero.
  std::uint64_t fetch(std::span<std::uint8_t> area) noexcept;

 private:
  struct Buffer {
    std::vector<std::uint8_t> bytes;
    std::uint64_t stamp = 0;
  };

  std::vector<ByteRange> ranges_;
  std::size_t extent_ = 0;
  std::array<Buffer, 3> buffers_;
  unsigned writing_ = 0;
  unsigned reading_ = 1;
  /// The index of the third buffer, and a flag that says whether the writer left it.
  std::atomic<unsigned> spare_ = 2;
};

}  // namespace takt::io

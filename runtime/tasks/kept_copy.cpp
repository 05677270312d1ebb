#include "runtime/tasks/kept_copy.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace takt::runtime {
namespace {

using std::chrono::nanoseconds;

/// So much is copied after every scan. More is spaced out, to take about a hundredth of a processor.
constexpr std::size_t always_copied = std::size_t{64} << 10U;
constexpr nanoseconds pause_per_byte{10};

}  // namespace

KeptCopy::KeptCopy(std::vector<iec_lib::Region> regions, std::size_t tasks)
    : regions_(std::move(regions)), spares_(tasks) {
  std::size_t size = 0;
  for (const iec_lib::Region& region : regions_) {
    size += region.size;
  }
  pause_ = size > always_copied ? static_cast<std::int64_t>(size) * pause_per_byte : nanoseconds(0);
  copies_.resize(tasks + 1, {std::vector<std::byte>(size)});
  std::iota(spares_.begin(), spares_.end(), 1);
}

void KeptCopy::begin_scan() noexcept {
  // Acquire: nothing that the scan writes can reach a copy that was committed before this.
  word_.fetch_add(one_begun + 1, std::memory_order_acquire);
}

bool KeptCopy::is_due(nanoseconds now) const noexcept {
  // Relaxed, as it only sets the pace.
  return pause_.count() == 0 || now - last_copy_.load(std::memory_order_relaxed) >= pause_;
}

void KeptCopy::fill(Copy& copy, std::span<const std::byte> state, nanoseconds now) noexcept {
  std::byte* packed = copy.bytes.data();
  for (const iec_lib::Region& region : regions_) {
    packed = std::copy_n(state.data() + region.offset, region.size, packed);
  }
  copy.clock = now;
  copy.filled = true;
}

void KeptCopy::try_commit(std::uint64_t word, std::size_t& spare, std::span<const std::byte> state,
                          nanoseconds now) noexcept {
  fill(copies_[spare], state, now);
  // Release keeps the reads above before the check; acquire takes over the buffer that is given up.
  if (word_.compare_exchange_strong(word, (word & ~copy_mask) | spare << copy_shift, std::memory_order_acq_rel)) {
    spare = copy_in(word);
    last_copy_.store(now, std::memory_order_relaxed);
  }
}

void KeptCopy::take(std::span<const std::byte> state, nanoseconds now) noexcept {
  // Scans that were broken off never ended.
  word_ &= ~scans_mask;
  fill(copies_[copy_in(word_)], state, now);
  last_copy_ = now;
}

nanoseconds KeptCopy::recover(std::span<std::byte> state) const {
  const Copy& copy = copies_[copy_in(word_)];
  if (copy.filled) {
    const std::byte* packed = copy.bytes.data();
    for (const iec_lib::Region& region : regions_) {
      std::copy_n(packed, region.size, state.data() + region.offset);
      packed += region.size;
    }
  }
  return copy.clock;
}

}  // namespace takt::runtime

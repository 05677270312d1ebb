#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// Some regions of the state as they were when no scan was running. No task waits for it: the last one to finish makes
/// the copy, which counts only if no scan has begun meanwhile.
class KeptCopy {
 public:
  KeptCopy(std::vector<iec_lib::Region> regions, std::size_t tasks);

  void begin_scan() noexcept;

  /// `view` is called only if a copy is to be made, and gives the state. `now` is the program's clock.
  template <typename View>
  void end_scan(std::size_t rank, std::chrono::nanoseconds now, View view) noexcept {
    // Acquire and release, as the last to finish copies what all the others wrote.
    const std::uint64_t word = word_.fetch_sub(1, std::memory_order_acq_rel) - 1;
    if ((word & scans_mask) == 0 && is_due(now)) {
      try_commit(word, spares_[rank], view(), now);
    }
  }

  /// The rest is only for boundaries.
  void take(std::span<const std::byte> state, std::chrono::nanoseconds now) noexcept;

  /// Returns the copy's clock. Without a copy, the state stays as it is.
  std::chrono::nanoseconds recover(std::span<std::byte> state) const;

 private:
  struct Copy {
    std::vector<std::byte> bytes;
    std::chrono::nanoseconds clock{};
    bool filled = false;
  };

  /// From the lowest bit: the scans that are running, the copy that counts, and how many scans have begun.
  static constexpr std::uint64_t scans_mask = 0xFF;
  static constexpr unsigned copy_shift = 8;
  static constexpr std::uint64_t copy_mask = 0xFF00;
  static constexpr std::uint64_t one_begun = 0x10000;

  static std::size_t copy_in(std::uint64_t word) { return (word & copy_mask) >> copy_shift; }
  bool is_due(std::chrono::nanoseconds now) const noexcept;
  void fill(Copy& copy, std::span<const std::byte> state, std::chrono::nanoseconds now) noexcept;
  void try_commit(std::uint64_t word, std::size_t& spare, std::span<const std::byte> state,
                  std::chrono::nanoseconds now) noexcept;

  std::vector<iec_lib::Region> regions_;
  std::chrono::nanoseconds pause_{};
  std::vector<Copy> copies_;
  /// For each task, the copy that it may fill.
  std::vector<std::size_t> spares_;
  std::atomic<std::uint64_t> word_ = 0;
  std::atomic<std::chrono::nanoseconds> last_copy_{};
};

}  // namespace takt::runtime

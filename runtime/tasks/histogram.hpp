#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>

#include "runtime/tasks/task_statistics.hpp"

namespace takt::runtime {

/// Counts times in buckets, 16 for each doubling, so a percentile is at most 6.25 % too high. One thread at a time may
/// change it. Any may read it, and may then see part of the newest time.
class Histogram {
 public:
  void add(std::chrono::nanoseconds time);
  void assign(const Histogram& other);
  void clear();

  TimeDistribution distribution() const;

 private:
  static constexpr unsigned step_bits = 4;
  /// Times of 2^40 ns, about 18 minutes, and more share the last bucket.
  static constexpr unsigned time_bits = 40;

  static std::size_t bucket_of(std::uint64_t time);
  static std::uint64_t limit_of(std::size_t bucket);

  std::array<std::atomic<std::uint64_t>, (time_bits - step_bits + 1) << step_bits> counts_{};
  std::atomic<std::uint64_t> sum_ = 0;
  std::atomic<std::uint64_t> longest_ = 0;
};

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace takt::runtime {

struct TimeDistribution {
  struct Bucket {
    /// It counts the times below this and from the previous bucket's limit on.
    std::chrono::nanoseconds limit{};
    std::uint64_t count = 0;
  };
  std::chrono::nanoseconds mean{};
  std::chrono::nanoseconds p99{};
  std::chrono::nanoseconds max{};
  /// In ascending order, without the empty ones.
  std::vector<Bucket> histogram;
  std::chrono::nanoseconds sum{};
};

struct TaskStatistics {
  std::string name;
  /// Zero if the task is not cyclic.
  std::chrono::nanoseconds interval{};
  std::uint32_t priority = 0;
  std::chrono::nanoseconds watchdog{};
  std::uint64_t scans = 0;
  /// Cycles that were left out because their time had passed.
  std::uint64_t overruns = 0;
  /// From a scan's deadline or event to its start, and from there to its end.
  TimeDistribution latency;
  TimeDistribution execution;
};

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <ctime>

namespace takt::runtime {

inline std::chrono::nanoseconds time_on(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

/// The time on CLOCK_MONOTONIC, which setting the wall clock does not move.
inline std::chrono::nanoseconds monotonic_now() { return time_on(CLOCK_MONOTONIC); }

inline timespec to_timespec(std::chrono::nanoseconds time) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
  return {.tv_sec = seconds.count(), .tv_nsec = (time - seconds).count()};
}

}  // namespace takt::runtime

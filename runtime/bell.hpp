#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdint>

#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {

/// Wakes a thread. Unlike a condition variable it has no lock, and unlike a plain sleep it can be ended. The sleeper
/// takes `rings` first, then looks for work, and then waits: no ring in between is lost.
class Bell {
 public:
  static constexpr std::chrono::nanoseconds never = std::chrono::nanoseconds::max();

  std::uint32_t rings() const { return rings_; }

  void ring() {
    ++rings_;
    syscall(SYS_futex, &rings_, FUTEX_WAKE_PRIVATE, INT32_MAX);
  }

  /// `deadline` is on the monotonic clock. It may return early.
  void wait(std::uint32_t seen, std::chrono::nanoseconds deadline = never) const {
    const timespec limit = to_timespec(deadline);
    syscall(SYS_futex, &rings_, FUTEX_WAIT_BITSET_PRIVATE, seen, deadline == never ? nullptr : &limit, nullptr,
            FUTEX_BITSET_MATCH_ANY);
  }

  template <typename Condition>
  void wait_for(Condition holds) const {
    for (std::uint32_t seen = rings(); !holds(); seen = rings()) {
      wait(seen);
    }
  }

 private:
  std::atomic<std::uint32_t> rings_ = 0;
};

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstdint>

namespace takt::runtime {

/// The deadlines of a cyclic task. They lie on a fixed grid, so it does not drift; those that have passed are left out.
struct Cycle {
  struct Begin {
    std::chrono::nanoseconds instant;
    std::uint64_t missed;
  };

  std::chrono::nanoseconds interval{};
  std::chrono::nanoseconds due{};

  /// For a scan that starts at `now`, when `due` has come: it stands for the last deadline that has passed.
  Begin begin(std::chrono::nanoseconds now) {
    const std::int64_t missed = (now - due) / interval;
    const std::chrono::nanoseconds instant = due + missed * interval;
    due = instant + interval;
    return {instant, static_cast<std::uint64_t>(missed)};
  }

  /// For a scan that ended at `now`. Returns how many deadlines passed meanwhile.
  std::uint64_t end(std::chrono::nanoseconds now) {
    const std::int64_t missed = due < now ? (now - due + interval - std::chrono::nanoseconds(1)) / interval : 0;
    due += missed * interval;
    return static_cast<std::uint64_t>(missed);
  }
};

}  // namespace takt::runtime

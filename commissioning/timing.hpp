#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "commissioning/line_options.hpp"

namespace takt::commissioning {

/// In bit times, with slaves that answer after min Tsdr, and after max Tsdr.
struct BitTimeRange {
  std::uint64_t least = 0;
  std::uint64_t worst = 0;
};

struct SlaveTiming {
  /// One Data_Exchange and the pause after it.
  BitTimeRange exchange;
  /// Its watchdog less the longest time between two of its requests, on a healthy line and in the cycle in which
  /// another slave is lost. Both count the adapter's latency, and may be negative.
  std::chrono::nanoseconds margin{};
  std::chrono::nanoseconds margin_at_loss{};
};

/// What a line's cycle takes while its master has the token to itself.
struct LineTiming {
  profibus::LineConfiguration line;
  /// By how much an adapter delays each reply.
  std::chrono::nanoseconds latency{};
  /// In the order of the line's slaves.
  std::vector<SlaveTiming> slaves;
  /// Each frame with the pause after it. No token is passed on a line without other masters.
  std::uint64_t token = 0;
  std::uint64_t broadcast = 0;
  /// All slaves and the token.
  BitTimeRange cycle;
  std::chrono::nanoseconds cycle_with_adapter{};
  /// What each adds to a cycle: the unanswered request to a slave that is missing; all tries of the longest request to
  /// one that has just gone; and a look for another master, which is zero on a line without any.
  std::chrono::nanoseconds missing_slave{};
  std::chrono::nanoseconds lost_slave{};
  std::chrono::nanoseconds look{};

  std::chrono::nanoseconds duration(std::uint64_t bits) const;
};

LineTiming timing_of(const profibus::LineConfiguration& line, std::chrono::nanoseconds latency);

std::string as_text(const std::vector<LineTiming>& lines);

}  // namespace takt::commissioning

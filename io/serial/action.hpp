#pragma once

#include <chrono>
#include <cstdint>
#include <span>

namespace takt::io::serial {

/// Protocol machines are told the time and never read a clock, so a test can make these up.
using Instant = std::chrono::steady_clock::time_point;

/// What a protocol machine wants from whoever moves its bytes.
struct Action {
  /// To be sent at once and in one piece. Valid until the machine is next called.
  std::span<const std::uint8_t> send;
  /// When to poll it again, unless bytes arrive first.
  Instant wake_at;
};

}  // namespace takt::io::serial

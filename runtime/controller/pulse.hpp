#pragma once

#include <chrono>
#include <cstdint>

#include "runtime/controller/controller.hpp"

namespace takt::runtime {

/// Tells a controller that works from one that hangs. A scan that does not end is a fault, so RUN without any scan
/// means that the runtime itself is stuck.
class Pulse {
 public:
  /// `bundle` may be null. `now` is on the monotonic clock.
  bool beats(const ControllerStatus& status, const Bundle* bundle, std::chrono::nanoseconds now);

 private:
  std::uint64_t scans_ = 0;
  std::chrono::nanoseconds last_sign_{};
};

}  // namespace takt::runtime

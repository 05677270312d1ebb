#pragma once

#include <chrono>
#include <csignal>
#include <optional>
#include <string>

#include "io/file_descriptor.hpp"

namespace takt::runtime {

/// Collects all that can end a run, for one thread to wait on: SIGINT, SIGTERM, SIGHUP, and the closing of standard
/// output. Make it before any other thread, as they must inherit its signal mask.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// Waits until `deadline` on the monotonic clock. Returns the reason for stopping, if there is one by then.
  std::optional<std::string> wait_until(std::chrono::nanoseconds deadline) const;

 private:
  sigset_t old_mask_{};
  io::FileDescriptor signals_;
};

}  // namespace takt::runtime

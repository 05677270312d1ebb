#pragma once

#include <pthread.h>

#include <cstdint>
#include <optional>
#include <string>

namespace takt::runtime {

/// SCHED_FIFO priorities. Whatever makes the outputs safe is more urgent than the scan, which may loop for ever; so are
/// the kernel's interrupt threads, at 50, without which no telegram leaves the machine.
enum class Priority : std::uint8_t { scan = 45, driver = 46, supervisor = 47 };

/// Real-time scheduling and locked memory, as far as the system permits. Destroying it gives them back.
class RealTime {
 public:
  /// Makes the calling thread the supervisor. Threads that it starts do not inherit its priority.
  RealTime();
  RealTime(const RealTime&) = delete;
  RealTime& operator=(const RealTime&) = delete;
  ~RealTime();

  /// Does nothing unless the supervisor got its priority, so that the order always holds.
  void raise(pthread_t thread, Priority priority) const;

  /// Once all threads exist.
  void lock_memory();

  /// What was refused and how to get it, as lines for a terminal; or nothing.
  std::optional<std::string> warning() const;

 private:
  int old_policy_;
  sched_param old_parameters_{};
  bool scheduled_ = false;
  bool locked_ = false;
};

}  // namespace takt::runtime

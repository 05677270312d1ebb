#pragma once

#include <chrono>
#include <ctime>
#include <vector>

#include "runtime/tasks/real_time.hpp"
#include "runtime/tasks/task.hpp"

namespace takt::runtime {

/// Gives the tasks their real-time priorities, and takes them away for a while from those that would lock the computer.
class LoadLimit {
 public:
  LoadLimit(const TaskGroup& group, const RealTime& real_time);

  /// Adds up the processor time of the tasks, from the most urgent on. Those with which the sum passes nine tenths of
  /// all processors run as ordinary threads until the next look. Returns when that is due.
  std::chrono::nanoseconds look(std::chrono::nanoseconds now);

 private:
  struct Thread {
    pthread_t handle;
    Priority priority;
    clockid_t clock{};
    std::chrono::nanoseconds used{};
    bool lowered = false;
  };

  const RealTime& real_time_;
  int processors_;
  std::vector<Thread> threads_;
  std::chrono::nanoseconds last_look_{};
};

}  // namespace takt::runtime

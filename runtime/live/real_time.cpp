#include "runtime/live/real_time.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>

namespace takt::runtime {

RealTime::RealTime() : old_policy_(sched_getscheduler(0)) {
  sched_getparam(0, &old_parameters_);
  const sched_param parameters{static_cast<int>(Priority::supervisor)};
  scheduled_ = sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &parameters) == 0;
}

RealTime::~RealTime() {
  if (locked_) {
    munlockall();
  }
  if (scheduled_) {
    // Clearing SCHED_RESET_ON_FORK needs more privilege than setting it did.
    sched_setscheduler(0, old_policy_ | SCHED_RESET_ON_FORK, &old_parameters_);
  }
}

void RealTime::raise(pthread_t thread, Priority priority) const {
  if (scheduled_) {
    const sched_param parameters{static_cast<int>(priority)};
    pthread_setschedparam(thread, SCHED_FIFO, &parameters);
  }
}

void RealTime::lock_memory() {
  // Under a limit, MCL_FUTURE makes later allocations fail. The scan needs only what is mapped by now.
  rlimit limit{};
  const bool unlimited = getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
  locked_ = mlockall(unlimited ? MCL_CURRENT | MCL_FUTURE : MCL_CURRENT) == 0;
}

std::optional<std::string> RealTime::warning() const {
  if (scheduled_ && locked_) {
    return std::nullopt;
  }
  const char* const missing = scheduled_ ? "locked memory"
                              : locked_  ? "real-time priority (SCHED_FIFO)"
                                         : "real-time priority (SCHED_FIFO) and locked memory";
  return fmt::format(
      "takt: warning: running without {}, so scans may start late\n"
      "      = help: run as root, or add the lines 'USER - rtprio 50' and 'USER - memlock unlimited' to\n"
      "        /etc/security/limits.conf and log in again; a container needs SYS_NICE and IPC_LOCK\n",
      missing);
}

}  // namespace takt::runtime

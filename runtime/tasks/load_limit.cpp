#include "runtime/tasks/load_limit.hpp"

#include <sched.h>

#include <utility>

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr nanoseconds window = 250ms;

int count_processors() {
  cpu_set_t cpus;
  return sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : CPU_SETSIZE;
}

}  // namespace

LoadLimit::LoadLimit(const TaskGroup& group, const RealTime& real_time)
    : real_time_(real_time), processors_(count_processors()) {
  std::size_t level = 0;
  for (const auto& task : group.tasks) {
    if (task->rank() > 0 && task->description().priority != group.tasks[task->rank() - 1]->description().priority) {
      ++level;
    }
    Thread& thread = threads_.emplace_back(Thread{task->thread().handle(), task_priority(level)});
    pthread_getcpuclockid(thread.handle, &thread.clock);
    real_time.set_priority(thread.handle, thread.priority);
  }
}

nanoseconds LoadLimit::look(nanoseconds now) {
  if (now - last_look_ >= window) {
    const nanoseconds passed = now - std::exchange(last_look_, now);
    nanoseconds sum{};
    for (Thread& thread : threads_) {
      const nanoseconds used = time_on(thread.clock);
      sum += used - std::exchange(thread.used, used);
      const bool too_much = sum / processors_ > passed / 10 * 9;
      if (std::exchange(thread.lowered, too_much) != too_much) {
        real_time_.set_priority(thread.handle, too_much ? Priority::none : thread.priority);
      }
    }
  }
  return last_look_ + window;
}

}  // namespace takt::runtime

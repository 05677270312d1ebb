#include "runtime/tasks/supervisor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "runtime/tasks/process_image.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr nanoseconds input_interval = 1ms;
/// An interruption is lost if it arrives just before a thread enters compiled code, so it is repeated.
constexpr nanoseconds interruption_interval = 1ms;
/// A job waits for a scan that is due within this time, so as not to delay it.
constexpr nanoseconds near_scan = 5ms;

}  // namespace

Supervisor::Supervisor(TaskGroup& group, const Machine& view, const RealTime& real_time,
                       std::function<void(Fault)> on_fault)
    : group_(group), view_(view), on_fault_(std::move(on_fault)), load_limit_(group, real_time) {
  for (const auto& task : group.tasks) {
    if (const auto& trigger = task->description().trigger;
        trigger && lies_in(view.description(), iec_lib::Area::input, *trigger)) {
      started_by_inputs_.push_back(task.get());
    }
  }
  thread_ = std::jthread([this] { run(); });
  pthread_setname_np(thread_.native_handle(), "takt-supervisor");
  real_time.set_priority(thread_.native_handle(), Priority::supervisor);
}

Supervisor::~Supervisor() {
  ending_ = true;
  group_.supervisor_bell.ring();
}

void Supervisor::run_at_boundary(const std::function<void()>& job) {
  job_ = &job;
  group_.supervisor_bell.ring();
  job_done_.wait_for([&] { return job_ == nullptr; });
}

void Supervisor::run() {
  Bell& bell = group_.supervisor_bell;
  const Gate& gate = group_.gate;
  for (std::uint32_t seen = bell.rings(); !ending_; seen = bell.rings()) {
    const Time now = monotonic_now();
    const bool has_job = job_ != nullptr;
    // Once a boundary is under way it is seen through, so that the gate opens again.
    const bool needs_boundary = has_job || close_at_ || is_snapshot_due();
    Time wake_at = needs_boundary ? bring_about_boundary(now) : Bell::never;
    if (gate.is_boundary()) {
      if (const std::size_t culprit = group_.culprit; culprit < most_tasks) {
        describe_fault(*group_.tasks[culprit]);
      }
      if (needs_boundary) {
        use_boundary(has_job);
        continue;
      }
    }
    if (!gate.is_at_rest()) {
      wake_at = std::min({wake_at, watch_scans(now), watch_inputs(now), load_limit_.look(now)});
    }
    bell.wait(seen, wake_at);
  }
}

nanoseconds Supervisor::watch_scans(Time now) {
  if (group_.culprit != TaskGroup::no_fault) {
    for (const auto& task : group_.tasks) {
      if (group_.gate.is_inside(task->rank())) {
        task->thread().interrupt();
      }
    }
    return now + interruption_interval;
  }
  // A scan that has not begun yet cannot be late before a whole watchdog time has passed, so scans need not report.
  Time earliest = Bell::never;
  for (const auto& task : group_.tasks) {
    const Time start = task->scan_start();
    const Time limit = (start == 0s ? now : start) + task->watchdog();
    if (limit <= now) {
      trip(*task, now);
      return now;
    }
    earliest = std::min(earliest, limit);
  }
  return earliest;
}

void Supervisor::trip(const Task& late, Time now) {
  // A more urgent task that has run for most of that time is the likelier cause: it may have held the processor.
  const auto suspect = std::ranges::find_if(group_.tasks, [&](const auto& task) {
    const Time start = task->scan_start();
    return task.get() == &late || (task->description().priority < late.description().priority && start != 0s &&
                                   now - start > late.watchdog() / 2);
  });
  if (group_.fail(**suspect)) {
    late_ = &late;
  }
}

void Supervisor::describe_fault(const Task& culprit) {
  Fault fault = culprit.describe_fault();
  if (const Task* const late = std::exchange(late_, nullptr)) {
    fault.message = watchdog_message(late->watchdog());
    if (late != &culprit) {
      fault.message = fmt::format("this held up the task '{}': {}", late->description().name, fault.message);
    }
  }
  if (group_.recorder) {
    group_.recorder->take_snapshot(view_.state());
  }
  group_.culprit = TaskGroup::fault_described;
  on_fault_(std::move(fault));
}

nanoseconds Supervisor::watch_inputs(Time now) {
  if (started_by_inputs_.empty() || group_.gate.is_halted()) {
    return Bell::never;
  }
  for (Task* task : started_by_inputs_) {
    task->watch_trigger(view_);
  }
  return now + input_interval;
}

nanoseconds Supervisor::bring_about_boundary(Time now) {
  if (!close_at_) {
    const bool scan_is_near = std::ranges::any_of(group_.tasks, [&](const auto& task) {
      return task->due() - now < std::min(near_scan, task->description().interval);
    });
    close_at_ = scan_is_near ? now + 2 * near_scan : now;
    group_.gate.close_after_next_scan();
  }
  if (now < *close_at_) {
    return *close_at_;
  }
  group_.gate.close();
  return Bell::never;
}

bool Supervisor::is_snapshot_due() const {
  return !group_.gate.is_halted() && group_.recorder && group_.recorder->wants_snapshot();
}

void Supervisor::use_boundary(bool has_job) {
  if (is_snapshot_due()) {
    group_.recorder->take_snapshot(view_.state());
  }
  if (has_job) {
    (*job_.load())();
  }
  close_at_.reset();
  const std::uint64_t queued = group_.gate.open();
  for (const auto& task : group_.tasks) {
    if ((queued & Gate::bit(task->rank())) != 0) {
      task->wake();
    }
  }
  if (has_job) {
    job_ = nullptr;
    job_done_.ring();
  }
}

}  // namespace takt::runtime

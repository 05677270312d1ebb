#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <thread>

#include "runtime/tasks/load_limit.hpp"
#include "runtime/tasks/task.hpp"

namespace takt::runtime {

/// The thread above the tasks. It is their watchdog, breaks off their scans after a fault, watches the inputs that
/// start event tasks, and at boundaries runs jobs and takes the recorder's snapshots. While the gate is halted and
/// empty it touches nothing.
class Supervisor {
 public:
  /// `view` belongs to no task. `on_fault` runs on the supervisor's thread, at a boundary.
  Supervisor(TaskGroup& group, const Machine& view, const RealTime& real_time, std::function<void(Fault)> on_fault);
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;
  ~Supervisor();

  /// Returns when the job has run. For one thread at a time.
  void run_at_boundary(const std::function<void()>& job);

 private:
  using Time = std::chrono::nanoseconds;

  void run();
  /// These return when they want to be called again.
  Time watch_scans(Time now);
  Time watch_inputs(Time now);
  Time bring_about_boundary(Time now);

  void trip(const Task& late, Time now);
  void describe_fault(const Task& culprit);
  bool is_snapshot_due() const;
  void use_boundary(bool has_job);

  TaskGroup& group_;
  const Machine& view_;
  std::function<void(Fault)> on_fault_;
  LoadLimit load_limit_;
  std::vector<Task*> started_by_inputs_;
  /// The task whose watchdog caused the fault.
  const Task* late_ = nullptr;
  /// When to stop waiting for a good moment for the job.
  std::optional<Time> close_at_;

  std::atomic<const std::function<void()>*> job_ = nullptr;
  Bell job_done_;
  std::atomic<bool> ending_ = false;
  /// Last, as it uses all the others.
  std::jthread thread_;
};

}  // namespace takt::runtime

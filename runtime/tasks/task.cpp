#include "runtime/tasks/task.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>

#include <algorithm>
#include <array>

#include "runtime/tasks/cycle.hpp"
#include "runtime/tasks/process_image.hpp"
#include "runtime/trends/trend.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using iec_lib::Area;
using std::chrono::nanoseconds;

/// A free-running task rests for a quarter of its scan's time, and at least for this.
constexpr nanoseconds shortest_rest = 200us;

/// So that an ordinary scan never waits for a page of its stack.
[[gnu::noinline]] void touch_stack() {
  constexpr std::size_t smallest_page = 4096;
  std::array<volatile char, 32 * smallest_page> stack;
  for (std::size_t at = 0; at < stack.size(); at += smallest_page) {
    stack[at] = 0;
  }
}

bool pin(pthread_t thread, std::uint32_t cpu) {
  static_assert(highest_cpu < CPU_SETSIZE);
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET(cpu, &cpus);
  return pthread_setaffinity_np(thread, sizeof cpus, &cpus) == 0;
}

nanoseconds interval_of(const iec_lib::TaskDescription& task) { return std::min(task.interval, longest_time); }

}  // namespace

Task::Task(TaskGroup& group, const iec_lib::TaskDescription& description, std::size_t rank)
    : group_(group),
      description_(description),
      rank_(rank),
      index_(static_cast<std::uint32_t>(&description - group.bundle.program.description.tasks.data())),
      watchdog_(*settings_of(group.bundle, description).watchdog),
      entry_(group.code.entry(description.entry)),
      view_(group.state.map()),
      machine_(group.bundle.program.description, group.code, view_.get()),
      outputs_(group.image, description, machine_),
      devices_(group.field.devices(), group.bundle.program.description),
      thread_(("scan-" + description.name).substr(0, 15).c_str(), machine_, [this] { run(); }) {
  machine_.set_devices(devices_);
  machine_.system().in_real_time = true;
}

Task::~Task() {
  ending_ = true;
  wake();
}

void Task::run() {
  // Without real-time priority the kernel would delay each wake-up by up to 50 us, to save power.
  prctl(PR_SET_TIMERSLACK, 1UL);
  touch_stack();
  Gate& gate = group_.gate;
  const auto enter = [&] {
    if (gate.try_enter(rank_)) {
      return true;
    }
    gate.queue(rank_);
    return gate.try_enter(rank_);
  };
  for (std::uint32_t seen = bell_.rings(); !ending_; seen = bell_.rings()) {
    if (const nanoseconds due = due_; !has_event() && monotonic_now() < due) {
      bell_.wait(seen, due);
    } else if (enter()) {
      take_turn();
      if (gate.leave(rank_)) {
        group_.supervisor_bell.ring();
      }
    } else {
      bell_.wait(seen);
    }
  }
}

void Task::take_turn() {
  const nanoseconds start = monotonic_now();
  Cycle cycle{interval_of(description_), due_};
  const std::uint64_t changes = trigger_changes_;
  // When the scan should have started, and the time that the program sees.
  std::optional<nanoseconds> called;
  nanoseconds instant = start;
  if (cycle.due <= start) {
    const nanoseconds deadline = cycle.due;
    const Cycle::Begin begin = cycle.interval > 0s ? cycle.begin(start) : Cycle::Begin{start, 0};
    due_ = cycle.due;
    // The interval rests while the trigger is TRUE.
    if (changes % 2 == 0) {
      overruns_ += begin.missed;
      called = deadline;
      instant = begin.instant;
    }
  }
  if (const std::uint64_t events = rises_in(changes) - events_taken_; events > 0) {
    events_taken_ += events;
    overruns_ += events - 1;
    called = called.value_or(event_time_);
  }
  if (!called) {
    return;
  }

  clock_ = std::max(clock_, instant - group_.origin);
  scan_start_ = start;
  machine_.system().scan_start = start;
  const bool ended = scan();
  scan_start_ = 0s;
  if (!ended) {
    return;
  }

  const nanoseconds end = monotonic_now();
  if (cycle.interval > 0s) {
    overruns_ += cycle.end(end);
    due_ = cycle.due;
  } else if (!description_.trigger) {
    due_ = end + std::max((end - start) / 4, shortest_rest);
  }
  latency_.add(start - *called);
  last_scan_ = end - start;
  execution_.add(last_scan_);
  ++scans_;
}

bool Task::scan() {
  if (group_.kept) {
    group_.kept->begin_scan();
  }
  group_.image.load(machine_, devices_.notes());
  if (log_) {
    log_->begin(scans_ + 1, clock_, last_scan_);
  }
  group_.mapped.copy_inputs(description_.mappings, machine_.state());
  outputs_.begin_scan();
  trap_ = machine_.guard([&] { machine_.scan(entry_, clock_.count(), index_, last_scan_); });
  if (trap_) {
    group_.fail(*this);
  }
  if (group_.culprit != TaskGroup::no_fault) {
    if (log_) {
      log_->end(trap_ && trap_->cause == Trap::Cause::failed_check ? Outcome::failed_check : Outcome::broken_off);
    }
    return false;
  }
  group_.mapped.copy_outputs(description_.mappings, machine_.state());
  group_.image.apply_forces(machine_);
  if (log_) {
    log_->note_outputs();
  }
  publish_outputs();
  if (log_ && log_->end(Outcome::ended)) {
    group_.supervisor_bell.ring();
  }
  for (const std::shared_ptr<Trend>& trend : group_.trends) {
    if (trend->task() == index_) {
      trend->sample(scans_ + 1, clock_, machine_.state());
    }
  }
  group_.watch_triggers(machine_);
  if (group_.kept) {
    group_.kept->end_scan(rank_, monotonic_now() - group_.origin, [&] {
      // Another task may have published since this one did.
      group_.image.read_outputs(image_of(machine_, Area::output));
      return machine_.state();
    });
  }
  return true;
}

void Task::publish_outputs() {
  const bool all_have_scanned = group_.unscanned == 0;
  std::uint64_t order = outputs_.publish();
  if (!all_have_scanned) {
    const std::uint64_t others = ~Gate::bit(rank_);
    if ((group_.unscanned.fetch_and(others) & others) != 0) {
      return;
    }
    // Only an image from after this moment is sure to hold the first outputs of every task.
    outputs_.begin_scan();
    order = outputs_.publish();
  }
  group_.field.write_outputs(image_of(machine_, Area::output), order);
}

void Task::watch_trigger(const Machine& view) noexcept {
  if (!description_.trigger) {
    return;
  }
  // The count is read before the variable, so a watcher that was held up cannot record a level that is out of date.
  for (std::uint64_t changes = trigger_changes_; group_.image.read(*description_.trigger, view) != (changes % 2 == 1);
       changes = trigger_changes_) {
    const bool rises = changes % 2 == 0;
    if (rises) {
      event_time_ = monotonic_now();
    }
    if (trigger_changes_.compare_exchange_strong(changes, changes + 1) && rises) {
      wake();
    }
  }
}

void Task::reset() {
  std::ranges::fill(machine_.area(Area::input), std::byte{});
  std::ranges::fill(machine_.area(Area::output), std::byte{});
  trap_.reset();
  trigger_changes_ = 0;
  events_taken_ = 0;
  scans_ = 0;
  overruns_ = 0;
  latency_.clear();
  execution_.clear();
}

void Task::record(FlightRecorder& recorder) { log_ = std::make_unique<ScanLog>(recorder, index_, machine_, devices_); }

void Task::plan(nanoseconds now, nanoseconds clock) noexcept {
  due_ = description_.trigger && description_.interval == 0s ? Bell::never : now;
  event_time_ = now;
  clock_ = clock;
}

void Task::succeed(const Task& old) noexcept {
  const nanoseconds interval = interval_of(description_);
  const nanoseconds old_interval = interval_of(old.description_);
  const bool owes_first_scan = (old.group_.unscanned & Gate::bit(old.rank_)) != 0;
  if (interval == old_interval && due() != Bell::never && old.due() != Bell::never) {
    due_ = old.due();
  } else if (interval > 0s && old_interval > 0s && !owes_first_scan) {
    due_ = std::max(due(), old.due() - old_interval + interval);
  }
  if (description_.trigger) {
    trigger_changes_ = old.trigger_changes_.load();
    events_taken_ = old.events_taken_.load();
    event_time_ = old.event_time_.load();
  }
  scans_ = old.scans_.load();
  overruns_ = old.overruns_.load();
  latency_.assign(old.latency_);
  execution_.assign(old.execution_);
}

Fault Task::describe_fault() const {
  Fault fault = runtime::describe_fault(group_.bundle, trap_.value_or(Trap{Trap::Cause::interrupted}));
  fault.task = description_.name;
  fault.scan = scans_ + 1;
  fault.time = clock_.count();
  return fault;
}

TaskStatistics Task::statistics() const {
  return {description_.name, description_.interval,   description_.priority,    watchdog_, scans_,
          overruns_,         latency_.distribution(), execution_.distribution()};
}

TaskGroup::TaskGroup(const Bundle& program, Field& surroundings)
    : bundle(program),
      field(surroundings),
      code(program.program, program.name),
      state(program.program.description),
      image(program.program.description, surroundings),
      mapped(program) {
  // The supervisor, a driver and two onlookers use the images too.
  static_assert(most_tasks + 4 <= io::ImageExchange::most_threads);
  std::vector<const iec_lib::TaskDescription*> by_urgency;
  by_urgency.reserve(bundle.program.description.tasks.size());
  for (const iec_lib::TaskDescription& task : bundle.program.description.tasks) {
    by_urgency.push_back(&task);
  }
  if (by_urgency.size() > most_tasks) {
    throw text::InputError(
        {text::Code::limit_exceeded,
         {bundle.name},
         fmt::format("the program has {} tasks, and at most {} can run", by_urgency.size(), most_tasks),
         "let several programs share a task"});
  }
  std::ranges::stable_sort(by_urgency, {}, &iec_lib::TaskDescription::priority);
  for (const iec_lib::TaskDescription* description : by_urgency) {
    tasks.push_back(std::make_unique<Task>(*this, *description, tasks.size()));
    if (const auto cpu = settings_of(bundle, *description).cpu; cpu && !pin(tasks.back()->thread().handle(), *cpu)) {
      throw text::InputError(
          {text::Code::bad_setting,
           {bundle.name},
           fmt::format("the task '{}' is to run on processor {}, which is not available here", description->name, *cpu),
           "change its 'cpu' in takt.toml; processors count from 0"});
    }
  }
}

bool TaskGroup::fail(const Task& task) noexcept {
  std::size_t none = no_fault;
  // Before the fault is known, so that whoever learns of it finds the outputs safe and the gate shut.
  field.make_safe();
  gate.halt();
  const bool is_first = culprit.compare_exchange_strong(none, task.rank());
  supervisor_bell.ring();
  return is_first;
}

void TaskGroup::watch_triggers(const Machine& view) const noexcept {
  for (const auto& task : tasks) {
    task->watch_trigger(view);
  }
}

}  // namespace takt::runtime

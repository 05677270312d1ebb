#include "runtime/tasks/engine.hpp"

#include <algorithm>
#include <mutex>
#include <system_error>
#include <utility>

#include "runtime/tasks/process_image.hpp"
#include "runtime/tasks/supervisor.hpp"
#include "runtime/variables/mappable.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

class Engine::Core {
 public:
  using HandOverJob = std::function<bool(const Boundary&, const Boundary&)>;

  Core(std::shared_ptr<const Bundle> bundle, Field& field, RealTime& real_time)
      : bundle_(std::move(bundle)),
        real_time_(real_time),
        group_(*bundle_, field),
        view_(group_.state.map()),
        machine_(bundle_->program.description, group_.code, view_.get()),
        supervisor_(group_, machine_, real_time, [this](Fault fault) {
          stop_clock();
          set_fault(std::move(fault));
        }) {
    machine_.system().in_real_time = true;
    real_time.lock_memory();
  }

  const Bundle& bundle() const { return *bundle_; }
  const SharedImage& image() const { return group_.image; }

  void initialise(nanoseconds clock) {
    stop();
    clock_ = clock;
    std::optional<Trap> trap;
    EntryThread("takt-initialise", machine_, [&] {
      trap = machine_.guard([&] { machine_.initialise(clock.count()); });
    }).join_or_interrupt(initialisation_limit);
    for (const auto& task : group_.tasks) {
      task->reset();
    }
    if (group_.recorder) {
      group_.recorder->clear();
    }
    group_.culprit = trap ? TaskGroup::fault_described : TaskGroup::no_fault;
    set_fault(trap ? std::optional(describe_fault_in("FB_init", *bundle_, *trap)) : std::nullopt);
    close_boundary();
  }

  std::optional<Fault> finish() {
    stop();
    const iec_lib::Entry entry = group_.code.entry(bundle_->program.description.exit_entry);
    std::optional<Trap> trap;
    const nanoseconds now = open_boundary().now;
    EntryThread("takt-exit", machine_, [&] {
      trap = machine_.guard([&] { machine_.call(entry, now.count()); });
    }).join_or_interrupt(initialisation_limit);
    lose_track();
    close_boundary();
    return trap ? std::optional(describe_fault_in("FB_exit", *bundle_, *trap)) : std::nullopt;
  }

  void start() {
    if (started_ || has_fault()) {
      return;
    }
    open_boundary();
    if (group_.recorder) {
      group_.recorder->note_writes(mapped_inputs());
    }
    const nanoseconds now = monotonic_now();
    group_.origin = now - clock_;
    group_.unscanned = 0;
    for (const auto& task : group_.tasks) {
      task->plan(now, clock_);
      expect_first_scan(*task);
    }
    group_.field.operate();
    resume();
    started_ = true;
  }

  void stop() {
    if (!started_) {
      return;
    }
    // After a fault the outputs are safe, or another engine's by now.
    if (!has_fault()) {
      group_.field.make_safe();
    }
    group_.gate.halt();
    supervisor_.run_at_boundary([this] { stop_clock(); });
    started_ = false;
  }

  std::optional<Fault> fault() const {
    const std::scoped_lock lock(mutex_);
    return fault_;
  }

  std::vector<TaskStatistics> statistics() const {
    std::vector<TaskStatistics> statistics(group_.tasks.size());
    for (const auto& task : group_.tasks) {
      statistics[task->index()] = task->statistics();
    }
    return statistics;
  }

  void exchange(std::span<const Store> stores, const std::function<void(const Sight&)>& job) {
    quietly([&] {
      for (const Store& store : stores) {
        store.apply(machine_.state());
      }
      if (!stores.empty()) {
        group_.image.apply_forces(machine_);
      }
      if (group_.recorder && !has_fault()) {
        group_.recorder->note_writes(stores);
      }
      if (job) {
        job({machine_.state(), clock()});
      }
    });
  }

  void at_boundary(const std::function<void(const Boundary&)>& job) {
    between_scans([&] {
      job(open_boundary());
      lose_track();
      close_boundary();
      catch_up();
    });
  }

  void set_forces(std::vector<Store> forces) {
    std::string noted = group_.recorder ? FlightRecorder::entries_for_forces(forces) : "";
    quietly([&] {
      group_.mapped.set_forces(forces);
      group_.image.swap_forces(forces);
      if (group_.recorder) {
        group_.recorder->swap_forces(noted);
      }
    });
  }

  void keep(std::vector<iec_lib::Region> regions) {
    auto kept = regions.empty() ? nullptr : std::make_unique<KeptCopy>(std::move(regions), group_.tasks.size());
    real_time_.lock_memory();
    quietly([&] { group_.kept.swap(kept); });
  }

  void set_trends(std::vector<std::shared_ptr<Trend>> trends) {
    real_time_.lock_memory();
    quietly([&] { group_.trends.swap(trends); });
  }

  std::optional<std::string> record() {
    stop();
    RecordingPlan plan = plan_recording(*bundle_, group_.image.copied_regions(), group_.field.devices());
    if (plan.obstacle) {
      return plan.obstacle;
    }
    auto recorder = std::make_unique<FlightRecorder>(bundle_->program.description, std::move(plan));
    for (const auto& task : group_.tasks) {
      task->record(*recorder);
    }
    group_.recorder = std::move(recorder);
    real_time_.lock_memory();
    return std::nullopt;
  }

  Flight flight() {
    if (!group_.recorder) {
      return {};
    }
    FlightRecorder::Reader reader(*group_.recorder);
    between_scans([&] { reader.hold(running_ && !has_fault() ? machine_.state() : std::span<std::byte>()); });
    return reader.take();
  }

  nanoseconds recover_kept(std::span<std::byte> state) {
    nanoseconds clock{};
    between_scans([&] { clock = group_.kept ? group_.kept->recover(state) : this->clock(); });
    return clock;
  }

  bool has_scanned() const { return running_ && group_.unscanned == 0 && !has_fault(); }

  void copy_notes(std::span<std::vector<io::DeviceNote>> rows) const {
    std::ranges::copy(notes_, rows.front().begin());
    for (const auto& task : group_.tasks) {
      std::ranges::copy(task->notes(), rows[task->index() + 1].begin());
    }
  }

  bool hand_over(Core& next, const HandOverJob& job) {
    if (next.started_ || next.has_fault()) {
      return false;
    }
    std::vector<const Task*> predecessors;
    for (const auto& task : next.group_.tasks) {
      const auto found = std::ranges::find_if(group_.tasks, [&](const auto& old) {
        return text::same_name(old->description().name, task->description().name);
      });
      predecessors.push_back(found == group_.tasks.end() ? nullptr : found->get());
    }
    bool done = false;
    between_scans([&] { done = !has_fault() && pass_on(next, predecessors, job); });
    if (done) {
      next.started_ = std::exchange(started_, false);
    }
    return done;
  }

 private:
  bool has_fault() const { return group_.culprit != TaskGroup::no_fault; }

  void set_fault(std::optional<Fault> fault) {
    const std::scoped_lock lock(mutex_);
    fault_ = std::move(fault);
  }

  /// A stopped engine does not use its supervisor, whose priority would delay the tasks of another.
  void between_scans(const std::function<void()>& job) {
    if (started_) {
      supervisor_.run_at_boundary(job);
    } else {
      job();
    }
  }

  /// For a job that changes no variable, or tells the recorder itself.
  template <typename Job>
  void quietly(const Job& job) {
    between_scans([&] {
      open_boundary();
      job();
      close_boundary();
    });
  }

  /// While stopped. They have followed their devices, though no scan has run.
  std::vector<Store> mapped_inputs() const {
    std::vector<Store> stores;
    for (const io::Mapping& mapping : bundle_->io.mappings) {
      if (mapping.flow == io::Flow::input) {
        stores.push_back(present_value(resolve_mapping(bundle_->program.description, mapping), machine_.state()));
      }
    }
    return stores;
  }

  // All from here on runs at a boundary.

  void lose_track() const {
    if (group_.recorder) {
      group_.recorder->lose_track();
    }
  }

  /// So that the next scan is recorded.
  void catch_up() const {
    if (running_ && group_.recorder && !group_.recorder->is_on_track()) {
      group_.recorder->take_snapshot(machine_.state());
    }
  }

  nanoseconds clock() const { return running_ ? monotonic_now() - group_.origin : clock_; }

  void stop_clock() {
    clock_ = clock();
    running_ = false;
  }

  Boundary open_boundary() {
    group_.image.load(machine_, notes_);
    // While scans run, and after a fault, a mapped variable shows what its last scan saw.
    if (!running_ && !has_fault()) {
      group_.mapped.copy_inputs(group_.mapped.all(), machine_.state());
      for (const auto& task : group_.tasks) {
        std::ranges::copy(notes_, task->notes().begin());
      }
    }
    return {machine_.state(), clock()};
  }

  void close_boundary() {
    // So a write or a force reaches the device even if the variable's task waits for an event.
    if (!has_fault()) {
      group_.mapped.copy_outputs(group_.mapped.all(), machine_.state());
    }
    const std::uint64_t order = group_.image.store(machine_);
    if (group_.kept && !has_fault()) {
      group_.kept->take(machine_.state(), clock());
    }
    if (running_) {
      if (group_.unscanned == 0) {
        group_.field.write_outputs(image_of(machine_, iec_lib::Area::output), order);
      }
      group_.watch_triggers(machine_);
    }
  }

  void expect_first_scan(const Task& task) {
    if (!task.description().trigger) {
      group_.unscanned |= Gate::bit(task.rank());
    }
  }

  void resume() {
    running_ = true;
    close_boundary();
    catch_up();
    group_.gate.resume();
    group_.supervisor_bell.ring();
    for (const auto& task : group_.tasks) {
      task->wake();
    }
  }

  bool pass_on(Core& next, std::span<const Task* const> predecessors, const HandOverJob& job) {
    const Boundary from = open_boundary();
    next.open_boundary();
    group_.image.copy(machine_, next.machine_);
    if (!job(from, {next.machine_.state(), from.now})) {
      return false;
    }
    // A program may have moved to another task, and must not see the time go back.
    nanoseconds latest = clock_;
    for (const auto& task : group_.tasks) {
      latest = std::max(latest, running_ ? task->clock() : 0s);
    }
    next.clock_ = latest;
    next.group_.origin = group_.origin;
    next.group_.unscanned = 0;
    const nanoseconds now = monotonic_now();
    for (const auto& task : next.group_.tasks) {
      task->plan(now, latest);
      const Task* const old = predecessors[task->rank()];
      if (old != nullptr) {
        task->succeed(*old);
        std::ranges::copy(group_.tasks[old->rank()]->notes(), task->notes().begin());
      }
      if (old == nullptr ? group_.unscanned != 0 : (group_.unscanned & Gate::bit(old->rank())) != 0) {
        next.expect_first_scan(*task);
      }
    }
    if (running_) {
      group_.gate.halt();
      stop_clock();
      next.resume();
    } else {
      next.close_boundary();
    }
    return true;
  }

  std::shared_ptr<const Bundle> bundle_;
  RealTime& real_time_;
  TaskGroup group_;
  /// The state as boundaries see it.
  StateBlock::View view_;
  Machine machine_;
  std::vector<io::DeviceNote> notes_ = std::vector<io::DeviceNote>(group_.field.devices().entries().size());
  /// The caller's own: whether the supervisor is at work. It stays set after a fault, until `stop`.
  bool started_ = false;
  /// Whether the clock goes; if not, `clock_` is where it stands.
  bool running_ = false;
  nanoseconds clock_{};
  mutable std::mutex mutex_;
  std::optional<Fault> fault_;
  /// Last, as it uses all the others.
  Supervisor supervisor_;
};

Engine::Engine(std::shared_ptr<const Bundle> bundle, Field& field, RealTime& real_time) {
  try {
    core_ = std::make_unique<Core>(std::move(bundle), field, real_time);
  } catch (const std::system_error& error) {
    throw text::InputError({text::Code::limit_exceeded, {}, error.what()});
  }
}

Engine::~Engine() { core_->stop(); }

const Bundle& Engine::bundle() const { return core_->bundle(); }
void Engine::initialise(nanoseconds clock) { core_->initialise(clock); }
std::optional<Fault> Engine::finish() { return core_->finish(); }
void Engine::start() { core_->start(); }
void Engine::stop() { core_->stop(); }
std::optional<Fault> Engine::fault() const { return core_->fault(); }
std::vector<TaskStatistics> Engine::statistics() const { return core_->statistics(); }
void Engine::at_boundary(const std::function<void(const Boundary&)>& job) { core_->at_boundary(job); }
void Engine::set_trends(std::vector<std::shared_ptr<Trend>> trends) { core_->set_trends(std::move(trends)); }
std::optional<std::string> Engine::record() { return core_->record(); }
Flight Engine::flight() { return core_->flight(); }
void Engine::set_forces(std::vector<Store> forces) { core_->set_forces(std::move(forces)); }
void Engine::keep(std::vector<iec_lib::Region> regions) { core_->keep(std::move(regions)); }
nanoseconds Engine::recover_kept(std::span<std::byte> state) const { return core_->recover_kept(state); }

void Engine::exchange(std::span<const Store> stores, const std::function<void(const Sight&)>& job) {
  core_->exchange(stores, job);
}

void Engine::read_image(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs) const {
  core_->image().read_inputs(inputs);
  core_->image().read_outputs(outputs);
}

bool Engine::has_scanned() const noexcept { return core_->has_scanned(); }
void Engine::copy_notes(std::span<std::vector<io::DeviceNote>> rows) const noexcept { core_->copy_notes(rows); }

bool Engine::hand_over(Engine& next, const std::function<bool(const Boundary& from, const Boundary& to)>& job) {
  return core_->hand_over(*next.core_, job);
}

}  // namespace takt::runtime

#include "runtime/controller/controller.hpp"

#include <fmt/core.h>

#include <array>
#include <condition_variable>

#include "runtime/controller/core.hpp"
#include "runtime/controller/device_switch.hpp"
#include "runtime/controller/refusals.hpp"
#include "runtime/inspection/inspection.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/field.hpp"
#include "runtime/tasks/real_time.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::nanoseconds look_period = 20ms;
/// Half of the promised second, which leaves the other half to the disk.
constexpr std::chrono::nanoseconds save_period = 500ms;

bool starts(const LoadOptions& options) { return !options.online && !options.stopped && !options.dry_run; }

std::string listed(const std::vector<NamedValue>& values) {
  std::string text;
  for (const NamedValue& each : values) {
    text += fmt::format("{}{} := {}", text.empty() ? "" : ", ", each.name, each.value);
  }
  return text;
}

}  // namespace

std::string_view to_string(RunState state) {
  constexpr std::array<std::string_view, 4> names{"EMPTY", "STOP", "RUN", "FAULT"};
  return names.at(static_cast<std::size_t>(state));
}

Controller::Core::Core(ControllerOptions chosen, RealTime& timing)
    : options(std::move(chosen)),
      real_time(timing),
      folder(options.state_folder),
      journal(folder ? std::optional(folder->path() / "log.jsonl") : std::nullopt, options.on_entry),
      retain(options.state_folder, journal),
      recordings(options.state_folder),
      record(folder ? folder->read_record() : ControllerRecord()),
      housekeeper_([this](const std::stop_token& stop) { keep_house(stop); }) {}

Controller::Core::~Core() {
  announce_stop();
  housekeeper_.request_stop();
  housekeeper_.join();
  const std::scoped_lock lock(turn);
  is_ending_ = true;
  if (program_) {
    program_->engine().stop();
    notice_fault();
    finish_program();
    save_retained();
  }
}

void Controller::Core::finish_program() {
  if (const std::optional<Fault> fault = program_->finish()) {
    journal.add(Severity::error, "", "FB_exit has faulted, and what it did is undone: " + in_one_line(*fault));
  }
}

RunState Controller::Core::state() const {
  return start_up_fault_ ? RunState::fault : program_ ? record.state : RunState::empty;
}

LoadedProgram& Controller::Core::require_program() {
  notice_fault();
  if (start_up_fault_) {
    throw Refusal(Refusal::Reason::conflict, "the program could not be taken up: " + start_up_fault_->message,
                  "mend that and run 'takt reset', or load a program");
  }
  if (!program_) {
    throw Refusal(Refusal::Reason::conflict, "the controller has no program", "give it one with 'takt load'");
  }
  return *program_;
}

void Controller::Core::publish(RunState shown) {
  ControllerStatus status{shown, record.program, record.previous, start_up_fault_ ? start_up_fault_ : record.fault};
  status.forces = program_ ? program_->forces() : std::vector<NamedValue>();
  status.warnings.assign(record_problem_ ? 1 : 0, record_problem_.value_or(""));
  std::shared_ptr<LoadedProgram> before = program_;
  const std::scoped_lock lock(published_mutex_);
  published_ = std::move(status);
  published_program_.swap(before);
  published_forces_ = program_ ? program_->forced_bits() : nullptr;
}

ControllerStatus Controller::Core::status() const {
  // The lock is held throughout, so that a program is never kept alive, with its ports, by a mere look at it.
  const std::scoped_lock lock(published_mutex_);
  ControllerStatus status = published_;
  if (published_program_) {
    status.tasks = published_program_->engine().statistics();
    status.devices = published_program_->field()->states();
    status.lines = published_program_->field()->line_states();
    if (published_program_->field()->configuration() != published_program_->bundle()->io) {
      status.warnings.emplace_back(
          "the token ring, records and diagnosis texts of this program begin with the next load that is not online");
    }
    if (std::optional<Fault> fault = published_program_->engine().fault()) {
      status.state = RunState::fault;
      status.fault = std::move(fault);
    }
    if (status.plant_fault = published_program_->field()->plant_fault(); status.plant_fault) {
      status.warnings.push_back("the plant model has stopped with a fault: " + in_one_line(*status.plant_fault));
    }
  }
  for (const std::optional<std::string>& warning : {retain.problem(), journal.problem(), real_time.warning()}) {
    status.warnings.insert(status.warnings.end(), warning ? 1 : 0, warning.value_or(""));
  }
  return status;
}

std::pair<std::shared_ptr<const Bundle>, ProgramIdentity> Controller::Core::bundle() const {
  const std::scoped_lock lock(published_mutex_);
  return {published_program_ ? published_program_->bundle() : nullptr, published_.program.value_or(ProgramIdentity())};
}

Inspection Controller::Core::inspect(bool with_buses) const {
  const std::size_t area_size = with_buses ? iec_lib::area_size : 0;
  Inspection found{.is_simulated = options.simulate,
                   .inputs = std::vector<std::uint8_t>(area_size),
                   .outputs = std::vector<std::uint8_t>(area_size)};
  const std::scoped_lock lock(published_mutex_);
  if (published_program_) {
    found.program = published_.program.value_or(ProgramIdentity());
    found.catalogue = published_program_->catalogue();
    found.forced = published_forces_;
    const auto drivers = published_program_->field()->drivers();
    for (const std::unique_ptr<io::Driver>& driver : drivers.first(with_buses ? drivers.size() : 0)) {
      std::ranges::move(driver->survey(found.inputs, found.outputs), std::back_inserter(found.buses));
    }
  }
  return found;
}

void Controller::Core::read_image(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs) const {
  const std::scoped_lock lock(published_mutex_);
  if (published_program_) {
    published_program_->engine().read_image(inputs, outputs);
  }
}

void Controller::Core::announce_stop() {
  ++stops_waiting_;
  ++stops_announced_;
  const std::scoped_lock lock(published_mutex_);
  if (published_program_) {
    published_program_->field()->make_safe();
  }
}

std::unique_lock<std::timed_mutex> Controller::Core::take_turn(bool may_start) {
  const std::uint64_t stops = stops_announced_;
  std::unique_lock lock(turn);
  if (may_start && stops != stops_announced_) {
    throw Refusal(Refusal::Reason::conflict, "a stop was asked for while this request waited",
                  "repeat it if the program is to run");
  }
  return lock;
}

void Controller::Core::commit(const ControllerRecord& changed) {
  if (folder) {
    refusing(Refusal::Reason::failure, [&] { folder->write_record(changed); });
  }
  record = changed;
  record_problem_.reset();
}

std::optional<std::string> Controller::Core::note(const ControllerRecord& changed) {
  try {
    commit(changed);
  } catch (const Refusal& refusal) {
    record = changed;
    const std::string problem = fmt::format("a restart would not find the controller as it is now: {}", refusal.what());
    if (std::exchange(record_problem_, problem) != problem) {
      journal.add(Severity::error, "", problem);
    }
  }
  publish();
  return record_problem_;
}

ControllerRecord Controller::Core::in_state(RunState state) const {
  ControllerRecord changed = record;
  changed.state = state;
  changed.fault.reset();
  return changed;
}

void Controller::Core::notice_fault() {
  if (const std::optional<Fault> fault =
          program_ && record.state != RunState::fault ? program_->engine().fault() : std::nullopt) {
    ControllerRecord changed = in_state(RunState::fault);
    changed.fault = fault;
    note(changed);
    journal.add(Severity::error, "", "fault: " + in_one_line(*fault));
    save_retained();
    save_fault(*fault);
  }
}

void Controller::Core::notice_devices() {
  for (const io::DeviceEvent& event : program_ ? program_->field()->take_events() : std::vector<io::DeviceEvent>()) {
    journal.add(event.state.problem.empty() || event.state.switched_off ? Severity::info : Severity::warning, "",
                event.text(), !options.on_device_event);
    if (options.on_device_event) {
      options.on_device_event(event);
    }
  }
}

void Controller::Core::note_forces() {
  ControllerRecord changed = record;
  changed.had_forces = program_ && !program_->forces().empty();
  if (changed.had_forces != record.had_forces) {
    note(changed);
  }
  publish();
}

std::optional<std::string> Controller::Core::save_retained() {
  return program_ && folder ? retain.save(retain.take(*program_)) : std::nullopt;
}

void Controller::Core::keep_house(const std::stop_token& stop) {
  std::mutex asleep;
  std::condition_variable_any alarm;
  std::unique_lock sleeping(asleep);
  std::chrono::nanoseconds save_due{};
  while (!alarm.wait_for(sleeping, stop, look_period, [&] { return stop.stop_requested(); })) {
    std::unique_lock lock(turn);
    notice_devices();
    notice_fault();
    if (monotonic_now() < save_due) {
      continue;
    }
    save_due = monotonic_now() + save_period;
    if (record_problem_) {
      note(record);
    }
    if (retry_until_) {
      try_to_resume();
    }
    if (folder && program_ && (program_->has_retained() || retain.problem())) {
      const RetainKeeper::Snapshot snapshot = retain.take(*program_);
      // A slow disk holds up no request.
      lock.unlock();
      retain.save(snapshot, true);
    }
  }
}

Controller::Controller(ControllerOptions options, RealTime& real_time)
    : core_(std::make_unique<Core>(std::move(options), real_time)) {}

Controller::~Controller() = default;

ControllerStatus Controller::status() const { return core_->status(); }

std::pair<std::shared_ptr<const Bundle>, ProgramIdentity> Controller::bundle() const { return core_->bundle(); }

Inspection Controller::inspect(bool with_buses) const { return core_->inspect(with_buses); }

void Controller::read_image(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs) const {
  core_->read_image(inputs, outputs);
}

Journal& Controller::journal() { return core_->journal; }

void Controller::resume() {
  const std::scoped_lock lock(core_->turn);
  core_->resume();
}

LoadReport Controller::load(const std::string& bundle, const LoadOptions& options, const std::string& who) {
  const auto lock = core_->take_turn(starts(options));
  return core_->load(bundle, "", options, who);
}

LoadReport Controller::rollback(const LoadOptions& options, const std::string& who) {
  const auto lock = core_->take_turn(starts(options));
  if (!core_->folder || !core_->record.previous) {
    throw Refusal(Refusal::Reason::conflict, "there is no previous program");
  }
  const std::filesystem::path file = core_->folder->program_file(*core_->record.previous);
  return core_->load(refusing(Refusal::Reason::failure, [&] { return text::read_bytes(file, max_bundle_size); }), file,
                     options, who);
}

void Controller::start(StartMode mode, const std::string& who) {
  const auto lock = core_->take_turn(true);
  core_->start(mode, who);
}

void Controller::stop(const std::string& who) {
  core_->announce_stop();
  const std::scoped_lock lock(core_->turn);
  core_->stop(who);
}

void Controller::reset(bool cold, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  core_->reset(cold, who);
}

Reading Controller::read(const std::vector<std::string>& names) {
  const std::scoped_lock lock(core_->turn);
  Reading reading = core_->require_program().read(names);
  reading.checksum = core_->record.program.value_or(ProgramIdentity()).checksum;
  return reading;
}

void Controller::write(const std::vector<NamedValue>& values, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  LoadedProgram& program = core_->require_program();
  if (core_->state() == RunState::fault) {
    throw Refusal(Refusal::Reason::conflict,
                  "the program has faulted, and the reset that it needs would undo this write",
                  "run 'takt reset' first");
  }
  core_->journal.add(Severity::info, who, "wrote " + listed(program.write(values)));
}

void Controller::force(const std::vector<NamedValue>& values, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  const std::vector<NamedValue> forced = core_->require_program().force(values);
  core_->note_forces();
  core_->journal.add(Severity::warning, who, "forced " + listed(forced));
}

void Controller::unforce(const std::vector<std::string>& names, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  const std::vector<std::string> released = core_->require_program().unforce(names);
  core_->note_forces();
  for (const std::string& name : released) {
    core_->journal.add(Severity::info, who, "unforced " + name);
  }
}

void Controller::switch_device(const std::string& name, bool on, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  const std::string_view spelled = order_switch(core_->require_program().field()->devices(), name, on);
  core_->journal.add(Severity::info, who, fmt::format("switched {} {}", spelled, on ? "on" : "off"));
}

std::string Controller::export_retained() {
  const std::scoped_lock lock(core_->turn);
  return core_->require_program().retained().to_text();
}

void Controller::import_retained(const std::string& text, const std::string& origin, const std::string& who) {
  const std::scoped_lock lock(core_->turn);
  LoadedProgram& program = core_->require_program();
  if (core_->state() != RunState::stop) {
    throw Refusal(Refusal::Reason::conflict, "retained data is imported only in STOP",
                  core_->state() == RunState::run ? "run 'takt stop' first" : "run 'takt reset' first");
  }
  program.apply(refusing(Refusal::Reason::bad_request,
                         [&] { return parse_retained(program.description(), text, origin, program.read({}).time); }));
  core_->journal.add(Severity::info, who, "imported retained data from " + origin);
  if (const std::optional<std::string> problem = core_->save_retained()) {
    throw Refusal(Refusal::Reason::failure, "the values are imported, but " + *problem);
  }
}

}  // namespace takt::runtime

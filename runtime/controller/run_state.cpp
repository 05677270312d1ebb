#include <fmt/core.h>

#include "runtime/bundle_file.hpp"
#include "runtime/controller/core.hpp"
#include "runtime/controller/refusals.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/field.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using Reason = Refusal::Reason;

constexpr std::chrono::nanoseconds port_patience = 30s;

}  // namespace

/// Takes up the record's program with its retained data, stopped.
void Controller::Core::bring_up() {
  const std::filesystem::path file = folder->program_file(*record.program);
  std::shared_ptr<LoadedProgram> program =
      prepare(std::make_shared<const Bundle>(refusing(Reason::failure, [&] { return read_bundle(file); })));
  // It has no values, and must not save any over the stored ones.
  if (const std::optional<Fault> fault = program->engine().fault()) {
    throw Refusal(Reason::failure, "the program's initial values fault: " + in_one_line(*fault));
  }
  refusing(Reason::failure, [&] {
    if (!record.cold) {
      retain.restore(*program);
      retain.make_way_for(*program, false);
    }
  });
  program_ = std::move(program);
  start_up_fault_.reset();
  retry_until_.reset();
  finish_cold_start();
}

/// The record says "cold" from the order until the old values are out of the way, so that a kill between the two
/// cannot turn a cold start into a warm one.
void Controller::Core::finish_cold_start() {
  if (!record.cold) {
    return;
  }
  try {
    refusing(Reason::failure, [&] { retain.make_way_for(*program_, true); });
    ControllerRecord changed = record;
    changed.cold = false;
    commit(changed);
  } catch (const Refusal& refusal) {
    drop_program();
    start_up_fault_ = Fault{.message = refusal.what()};
    publish();
    throw;
  }
  save_retained();
}

void Controller::Core::resume() {
  if (!record.program || program_) {
    return;
  }
  if (record.had_forces) {
    journal.add(Severity::warning, "", "the forces ended with the last process");
    note_forces();
  }
  retry_until_ = monotonic_now() + port_patience;
  try_to_resume();
}

void Controller::Core::try_to_resume() {
  try {
    bring_up();
  } catch (const Refusal& refusal) {
    const std::string message =
        refusal.hint.empty() ? refusal.what() : fmt::format("{}; {}", refusal.what(), refusal.hint);
    if (!start_up_fault_ || start_up_fault_->message != message) {
      journal.add(Severity::error, "", fmt::format("cannot resume {}: {}", record.program->name, message));
    }
    start_up_fault_ = Fault{.message = message};
    if (!refusal.cause || refusal.cause->code != text::Code::port_unusable || monotonic_now() > retry_until_) {
      retry_until_.reset();
    }
    publish();
    return;
  }
  notice_fault();
  if (record.state == RunState::run) {
    run();
  }
  publish();
  journal.add(Severity::info, "", fmt::format("resumed {} in {}", record.program->name, to_string(record.state)));
}

/// The record says RUN already. The first scan should see the machine as it is, not zeros, so it waits for the devices.
void Controller::Core::run() {
  const auto is_wanted = [&] { return stops_waiting_ == 0 && !(options.is_ending && options.is_ending()); };
  publish(RunState::stop);
  while (is_wanted() && monotonic_now() < field_deadline_ && !program_->field()->is_settled()) {
    std::this_thread::sleep_for(2ms);
  }
  notice_devices();
  if (is_wanted()) {
    program_->engine().start();
  }
  publish();
}

/// Leaves the program stopped, without a fault, and with its variables as for a warm or cold start.
void Controller::Core::restart(bool cold) {
  ControllerRecord changed = in_state(RunState::stop);
  changed.cold = cold || record.cold;
  if (!program_) {
    const ControllerRecord before = record;
    commit(changed);
    try {
      bring_up();
    } catch (const Refusal&) {
      note(before);
      throw;
    }
    return;
  }
  // A cold start gives up data, so it happens only if that can be put on record; a warm one always can.
  if (cold) {
    commit(changed);
  }
  program_->engine().stop();
  finish_program();
  const RetainKeeper::Snapshot last = retain.take(*program_);
  retain.save(last);
  program_->restart(cold ? nullptr : &last.image);
  if (cold) {
    finish_cold_start();
  } else {
    note(changed);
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

std::unique_lock<std::timed_mutex> Controller::Core::take_turn_to_start(std::uint64_t stops_seen) {
  std::unique_lock lock(turn);
  if (stops_seen != stops()) {
    throw Refusal(Reason::conflict, "a stop was asked for while this request waited",
                  "repeat it if the program is to run");
  }
  return lock;
}

void Controller::Core::start(StartMode mode, const std::string& who) {
  require_program();
  if (state() == RunState::fault) {
    throw Refusal(Reason::conflict, "the program has faulted: " + record.fault->message,
                  "'takt status' shows where; run 'takt reset' before starting again");
  }
  if (state() == RunState::run && mode != StartMode::resume) {
    throw Refusal(Reason::conflict, "the program is running", "run 'takt stop' first");
  }
  if (state() == RunState::run) {
    return;
  }
  if (mode != StartMode::resume) {
    restart(mode == StartMode::cold);
    notice_fault();
  }
  if (state() == RunState::fault) {
    throw Refusal(Reason::conflict, "the initial values have faulted: " + record.fault->message);
  }
  commit(in_state(RunState::run));
  run();
  journal.add(Severity::info, who,
              mode == StartMode::resume ? "started"
              : mode == StartMode::warm ? "started warm"
                                        : "started cold");
}

void Controller::Core::stop(const std::string& who) {
  --stops_waiting_;
  retry_until_.reset();
  if (program_) {
    program_->engine().stop();
    notice_devices();
    notice_fault();
  }
  if (record.state != RunState::run) {
    return;
  }
  const std::optional<std::string> record_problem = note(in_state(RunState::stop));
  const std::optional<std::string> retain_problem = save_retained();
  journal.add(Severity::info, who, "stopped");
  if (record_problem || retain_problem) {
    throw Refusal(Reason::failure,
                  "the program has stopped, but " + (record_problem ? *record_problem : *retain_problem));
  }
}

void Controller::Core::reset(bool cold, const std::string& who) {
  if (!start_up_fault_) {
    require_program();
  }
  restart(cold);
  publish();
  journal.add(Severity::info, who, cold ? "reset cold" : "reset");
  notice_fault();
}

}  // namespace takt::runtime

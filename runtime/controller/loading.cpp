#include <fmt/format.h>

#include "iec_lib/values/times.hpp"
#include "runtime/bundle/checksum.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/controller/core.hpp"
#include "runtime/controller/force_meaning.hpp"
#include "runtime/controller/refusals.hpp"
#include "runtime/machine/loaded_code.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/output_file.hpp"
#include "runtime/tasks/field.hpp"
#include "runtime/transfer/transfer.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using Reason = Refusal::Reason;

constexpr const char* load_offline = "load it without --online, which stops the program and starts it warm";

std::string timing_of(const iec_lib::TaskDescription& task) {
  const std::string interval(iec_lib::format_time(iec_lib::ValueKind::duration, task.interval.count()).view());
  return fmt::format("{}{}priority {}", task.interval > 0ns ? "every " + interval + ", " : "",
                     task.trigger ? "on an event, " : "", task.priority);
}

std::vector<Change> task_changes(const std::vector<iec_lib::TaskDescription>& from,
                                 const std::vector<iec_lib::TaskDescription>& to) {
  const auto find = [](const auto& tasks, const std::string& name) {
    return std::ranges::find_if(tasks, [&](const auto& each) { return text::same_name(each.name, name); });
  };
  std::vector<Change> changes;
  for (const iec_lib::TaskDescription& task : to) {
    if (const auto old = find(from, task.name); old == from.end()) {
      changes.push_back({Change::Kind::added, "task " + task.name, timing_of(task)});
    } else if (timing_of(*old) != timing_of(task)) {
      changes.push_back(
          {Change::Kind::changed, "task " + task.name, fmt::format("from {} to {}", timing_of(*old), timing_of(task))});
    }
  }
  for (const iec_lib::TaskDescription& task : from) {
    if (find(to, task.name) == to.end()) {
      changes.push_back({Change::Kind::removed, "task " + task.name});
    }
  }
  return changes;
}

/// As `sha256sum` prints it.
std::string checksum_of(const std::string& bytes) {
  const std::string digest = checksum(bytes);
  return fmt::format("{:02x}", fmt::join(std::vector<unsigned char>(digest.begin(), digest.end()), ""));
}

/// Whether the new program needs a port that the old one has open.
bool share_a_port(const io::Configuration& one, const io::Configuration& other) {
  const std::vector<std::string> ports = io::ports_of(one);
  const std::vector<std::string> others = io::ports_of(other);
  return std::ranges::find_first_of(ports, others, [](const std::string& left, const std::string& right) {
           std::error_code missing;
           return std::filesystem::canonical(left, missing) == std::filesystem::canonical(right, missing) && !missing;
         }) != ports.end();
}

void require_initialised(LoadedProgram& program) {
  if (const std::optional<Fault> fault = program.engine().fault()) {
    throw Refusal(Reason::bad_request, "the program's initial values fault: " + in_one_line(*fault));
  }
}

[[noreturn]] void refuse_online(const std::string& reason, const std::string& hint = load_offline) {
  throw Refusal(Reason::conflict, "this cannot be changed online: " + reason, hint);
}

}  // namespace

/// On the present field if that is the same, so that its devices stay in data exchange.
std::shared_ptr<LoadedProgram> Controller::Core::prepare(const std::shared_ptr<const Bundle>& bundle) {
  return refusing(Reason::failure, [&] {
    const bool is_same = program_ && !options.simulate && program_->field()->configuration() == bundle->io;
    std::shared_ptr<Field> field =
        is_same ? program_->field()
                : std::make_shared<Field>(
                      bundle, options.simulate, real_time,
                      Field::Owner{std::bind_front(&Core::exchange_served, this),
                                   std::bind_front(&Core::obey_bus, this), std::bind_front(&Core::admit_visit, this)});
    field_deadline_ = is_same ? field_deadline_ : monotonic_now() + device_patience + io::start_up_delay(bundle->io);
    return std::make_shared<LoadedProgram>(bundle, std::move(field), real_time, folder.has_value());
  });
}

void Controller::Core::drop_program() {
  // It ends, which takes a moment, once the lock is free again.
  const std::shared_ptr<LoadedProgram> last = std::exchange(program_, nullptr);
  const std::scoped_lock lock(published_mutex_);
  published_program_.reset();
}

/// Stores the bundle, and gives the record that would make it the program.
ControllerRecord Controller::Core::with_program(const ProgramIdentity& identity, const std::string& bytes) {
  if (folder) {
    refusing(Reason::failure, [&] { write_file(folder->program_file(identity), bytes); });
  }
  ControllerRecord changed = record;
  if (record.program && record.program->checksum != identity.checksum) {
    changed.previous = record.program;
  }
  changed.program = identity;
  return changed;
}

std::vector<Change> Controller::Core::replace(const std::shared_ptr<const Bundle>& bundle, ControllerRecord changed,
                                              const LoadOptions& how) {
  // All that can be tried while the present program goes on is tried first.
  const bool needs_ports = program_ && (options.simulate || program_->field()->configuration() != bundle->io) &&
                           ((!options.simulate && share_a_port(bundle->io, program_->bundle()->io)) ||
                            (io::listens(bundle->io) && io::listens(program_->bundle()->io)));
  std::shared_ptr<LoadedProgram> next = needs_ports ? nullptr : prepare(bundle);
  if (next) {
    require_initialised(*next);
  }
  if (const std::optional<std::string> problem = save_retained(); problem && !how.cold) {
    throw Refusal(Reason::failure, *problem);
  }

  changed.state = how.stopped ? RunState::stop : RunState::run;
  changed.fault.reset();
  changed.cold = how.cold || record.cold;
  changed.had_forces = false;
  const bool ends_forces = program_ && !program_->forces().empty();
  std::vector<Change> changes;
  try {
    if (program_) {
      program_->engine().stop();
      finish_program();
    }
    if (const std::optional<std::string> problem = save_retained(); problem && !how.cold) {
      throw Refusal(Reason::failure, *problem);
    }
    if (!next) {
      drop_program();
      next = prepare(bundle);
      require_initialised(*next);
    }
    if (!changed.cold) {
      changes = refusing(Reason::failure, [&] { return retain.restore(*next); });
      refusing(Reason::failure, [&] { retain.make_way_for(*next, false); });
    }
    commit(changed);
  } catch (Refusal& refusal) {
    next.reset();
    if (program_) {
      program_->undo_finish();
    }
    notice_fault();
    if (record.state == RunState::run && (program_ || needs_ports)) {
      // It has missed scans and its outputs have been off, so going on is for a person to decide.
      note(in_state(RunState::stop));
      journal.add(Severity::error, "", fmt::format("stopped by a load that failed: {}", refusal.what()));
      refusal.hint += fmt::format("{}the old program is still there, stopped", refusal.hint.empty() ? "" : "; ");
    }
    if (!program_ && needs_ports && folder) {
      try_to_resume();
    }
    throw;
  }

  drop_program();
  program_ = std::move(next);
  start_up_fault_.reset();
  retry_until_.reset();
  if (ends_forces) {
    journal.add(Severity::warning, "", "the forces ended with the old program");
  }
  finish_cold_start();
  save_retained();
  notice_fault();
  if (record.state == RunState::run) {
    run();
  }
  return changes;
}

std::vector<Change> Controller::Core::change_online(const std::shared_ptr<const Bundle>& bundle,
                                                    const std::function<ControllerRecord()>& store, bool dry_run) {
  LoadedProgram& present = require_program();
  const iec_lib::ProgramDescription& description = bundle->program.description;
  if (state() == RunState::fault) {
    refuse_online("the program has faulted");
  }
  if (!io::can_serve(present.field()->configuration(), bundle->io)) {
    refuse_online("the mappings, buses or devices differ, and their connections would have to start again");
  }
  Transfer transfer(present.description(), description);
  if (const std::vector<std::string>& obstacles = transfer.obstacles(); !obstacles.empty()) {
    refuse_online(obstacles.front() +
                  (obstacles.size() > 1 ? fmt::format(" (and {} more)", obstacles.size() - 1) : ""));
  }
  // A timer that a new instance starts in its FB_init counts from here.
  std::chrono::nanoseconds clock{};
  present.engine().look([&](const Sight& sight) { clock = sight.now; });
  auto next = refusing(Reason::failure, [&] {
    return std::make_shared<LoadedProgram>(bundle, present.field(), real_time, folder.has_value(), clock);
  });
  if (const std::optional<Fault> fault = next->engine().fault()) {
    refuse_online("its initial values fault: " + in_one_line(*fault), "");
  }
  try {
    next->force(present.forces());
  } catch (const Refusal& refusal) {
    refuse_online(fmt::format("a force does not fit the new program: {}", refusal.what()), "unforce it first");
  }
  for (const NamedValue& force : present.forces()) {
    if (const auto change = changed_meaning(present.description(), description, force.name, force.value)) {
      refuse_online(fmt::format("a force does not fit the new program: {}", *change), "unforce it first");
    }
  }
  // A trial on copies finds what the present values speak against, before anything is stored.
  if (!transfer.apply(present.copy_state(), next->copy_state())) {
    refuse_online(transfer.refusal(), fmt::format("try again when that has passed, or {}", load_offline));
  }
  next->copy_state();
  std::vector<Change> changes = task_changes(present.description().tasks, description.tasks);
  changes.insert(changes.end(), transfer.changes().begin(), transfer.changes().end());
  if (dry_run) {
    return changes;
  }

  const ControllerRecord before = record;
  const ControllerRecord changed = store();
  if (const std::optional<std::string> problem = save_retained()) {
    throw Refusal(Reason::failure, *problem);
  }
  refusing(Reason::failure, [&] { retain.make_way_for(*next, false); });
  commit(changed);
  bool is_carried = true;
  if (!present.engine().hand_over(next->engine(), [&](const Boundary& from, const Boundary& to) {
        return is_carried = transfer.apply(from.state, to.state);
      })) {
    note(before);
    refuse_online(is_carried ? "the program has faulted" : transfer.refusal());
  }
  program_ = std::move(next);
  publish();
  save_retained();
  return changes;
}

std::unique_lock<std::timed_mutex> Controller::Core::take_turn_to_load(const LoadOptions& how,
                                                                       std::uint64_t stops_seen) {
  if (how.online && (how.cold || how.stopped)) {
    throw Refusal(Reason::bad_request,
                  "an online change keeps the run state and the variables, so it is neither stopped nor cold");
  }
  return how.online || how.stopped || how.dry_run ? std::unique_lock(turn) : take_turn_to_start(stops_seen);
}

LoadReport Controller::Core::load(const std::string& bytes, const std::string& origin, const LoadOptions& how,
                                  const std::string& who) {
  notice_fault();
  LoadReport report;
  try {
    const auto bundle =
        std::make_shared<const Bundle>(refusing(Reason::bad_request, [&] { return decode_bundle(bytes, origin); }));
    refusing(Reason::bad_request, [&] { const LoadedCode trial(bundle->program, bundle->name); });
    report.program = {bundle->name, checksum_of(bytes)};
    const auto store = [&] { return with_program(report.program, bytes); };
    if (how.online) {
      report.changes = change_online(bundle, store, how.dry_run);
    } else if (!how.dry_run) {
      report.changes = replace(bundle, store(), how);
    } else if (!how.cold) {
      save_retained();
      report.changes = refusing(Reason::failure, [&] { return retain.preview(bundle->program.description); });
    }
  } catch (const Refusal& refusal) {
    if (!how.dry_run) {
      journal.add(Severity::warning, who, fmt::format("load refused: {}", refusal.what()));
    }
    tidy_up();
    throw;
  }
  tidy_up();
  if (!how.dry_run) {
    journal.add(Severity::info, who,
                fmt::format("{} {} ({:.12}){}", origin.empty() ? "loaded" : "rolled back to", report.program.name,
                            report.program.checksum,
                            how.online ? " online"
                            : how.cold ? ", cold"
                                       : ""));
    if (folder && program_->recording_obstacle() && program_->bundle()->recorder.memory > 0) {
      journal.add(Severity::warning, "", "nothing is recorded: " + *program_->recording_obstacle());
    }
  }
  return report;
}

void Controller::Core::tidy_up() {
  publish();
  if (folder && !record_problem_) {
    folder->remove_other_programs(record);
  }
}

}  // namespace takt::runtime

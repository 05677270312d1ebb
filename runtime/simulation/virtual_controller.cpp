#include "runtime/simulation/virtual_controller.hpp"

#include <algorithm>
#include <utility>

#include "runtime/machine/entry_thread.hpp"

namespace takt::runtime {

VirtualController::VirtualController(const Bundle& bundle, const LoadedCode& code, bool with_plant)
    : bundle_(bundle),
      devices_(bundle.io, bundle.program.description),
      machine_(bundle.program.description, code),
      schedule_(machine_, bundle.program.description.tasks),
      mapped_(bundle) {
  machine_.set_devices(devices_.view());
  if (!with_plant) {
    return;
  }
  if (bundle.program.description.plant_entry.empty()) {
    throw text::InputError({text::Code::bad_plant,
                            {},
                            "this program has no plant model",
                            "name its file in takt.toml: plant = \"plant.st\" under [simulation]"});
  }
  plant_ = code.entry(bundle.program.description.plant_entry);
}

void VirtualController::initialise() {
  in_scan_ = true;
  machine_.initialise();
  in_scan_ = false;
  is_initialised_ = true;
  // As on a real bus, a mapped input starts with what its channel holds, and not with its initial value.
  mapped_.copy_changed_inputs(machine_.state());
  mapped_.copy_inputs(mapped_.all(), machine_.state());
  mapped_.copy_outputs(mapped_.all(), machine_.state());
}

/// An input whose channel has not changed is left alone, so that a test or a script can set the variable itself.
void VirtualController::scan_with_mappings() {
  mapped_.copy_changed_inputs(machine_.state());
  schedule_.scan();
  mapped_.copy_outputs(mapped_.all(), machine_.state());
}

std::optional<Fault> VirtualController::run_watched(const std::function<void()>& body) {
  machine_.interrupt_only_while(in_scan_);
  std::optional<Trap> trap;
  EntryThread thread("takt-sim", machine_, [&] { trap = machine_.guard([&] { body(); }); });
  thread.join_watching([&] {
    const std::string_view task = schedule_.running_task();
    return EntryThread::Progress{schedule_.scans(), task,
                                 !in_scan_         ? Bell::never
                                 : is_initialised_ ? watchdog_of(task)
                                                   : initialisation_limit};
  });
  if (!trap) {
    return std::nullopt;
  }
  Fault fault = describe(*trap);
  if (trap->cause == Trap::Cause::interrupted && is_initialised_) {
    fault.message = watchdog_message(watchdog_of(fault.task));
  }
  return fault;
}

std::chrono::nanoseconds VirtualController::watchdog_of(std::string_view task) const {
  const std::vector<iec_lib::TaskDescription>& tasks = bundle_.program.description.tasks;
  const auto found = std::ranges::find(tasks, task, &iec_lib::TaskDescription::name);
  return found == tasks.end() ? EntryThread::least_patience : *settings_of(bundle_, *found).watchdog;
}

Fault VirtualController::describe(const Trap& trap) const {
  if (!is_initialised_) {
    return describe_fault_in("FB_init", bundle_, trap);
  }
  return in_scan_ ? describe_fault(bundle_, trap, schedule_) : describe_fault(bundle_, trap);
}

}  // namespace takt::runtime

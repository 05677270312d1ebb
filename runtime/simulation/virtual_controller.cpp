#include "runtime/simulation/virtual_controller.hpp"

namespace takt::runtime {

VirtualController::VirtualController(const Bundle& bundle, const LoadedCode& code, bool with_plant)
    : bundle_(bundle),
      machine_(bundle.program.description, code),
      schedule_(machine_, bundle.program.description.tasks) {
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

Fault VirtualController::describe(const Trap& trap) const {
  return in_scan_ ? describe_fault(bundle_, trap, schedule_) : describe_fault(bundle_, trap);
}

}  // namespace takt::runtime

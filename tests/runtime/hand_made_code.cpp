#include <cstddef>
#include <cstdio>
#include <cstring>

#include "iec_lib/contract/abi.hpp"
#include "tests/runtime/hand_made_state.hpp"

namespace {

using takt::iec_lib::ScanContext;
using namespace takt::runtime::hand_made;

State& state_of(const ScanContext* context) { return *reinterpret_cast<State*>(context->state); }

void note(const ScanContext* context, char letter) {
  auto& log = state_of(context).log;
  const std::size_t used = std::strlen(log.data());
  std::snprintf(&log[used], log.size() - used, "%c%d ", letter, static_cast<int>(context->now / 1'000'000));
}

}  // namespace

extern "C" {

std::array<void*, 1> takt_imports;

void takt_initialise(ScanContext* context) {
  Main& main = state_of(context).main;
  main.limit = 99;
  const volatile char* const label = first_label;
  for (std::size_t at = 0; at < main.label.size(); ++at) {
    main.label[at] = label[at];
  }
}

void a(ScanContext* context) { note(context, 'a'); }
void b(ScanContext* context) { note(context, 'b'); }
void c(ScanContext* context) { note(context, 'c'); }
void raise_trigger(ScanContext* context) { state_of(context).trigger = true; }
void clear_trigger(ScanContext* context) { state_of(context).trigger = false; }

/// Counts, and copies the first input byte to the first output byte. Faults in the second pump if `flag` is set.
void count(ScanContext* context) {
  State& state = state_of(context);
  if (state.main.flag) {
    context->fault(context, 0, offsetof(State, main.pumps) + sizeof(Pump), -7);
  }
  ++state.main.count;
  state.outputs[0] = state.inputs[0];
}

/// Feeds the first output byte back to the input, plus one.
void plant(ScanContext* context) { state_of(context).inputs[0] = state_of(context).outputs[0] + 1; }

void loop_for_ever(ScanContext* context) {
  for (const volatile bool* const done = &state_of(context).trigger; !*done;) {
  }
}
}

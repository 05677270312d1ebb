#include <unistd.h>

#include <atomic>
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

void wait_while_held(State& state) {
  std::atomic_ref(state.holding) = true;
  while (std::atomic_ref(state.hold)) {
    usleep(200);
  }
  std::atomic_ref(state.holding) = false;
}

int descend(const volatile bool& done) {
  std::array<volatile char, 1024> frame{};
  frame[1] = static_cast<char>(done ? 0 : descend(done));
  return frame[1];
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

/// Counts in `counter`, and copies %IX0.4 to %IX0.6 to the same outputs.
void tick(ScanContext* context) {
  State& state = state_of(context);
  std::atomic_ref(state.surprises) += state.counter > 0 && context->now < state.last_time ? 1 : 0;
  state.last_time = context->now;
  ++state.counter;
  state.outputs[0] = (state.outputs[0] & 0x8FU) | (state.inputs[0] & 0x70U);
}

/// Counts in `level` and then in `main.huge`. Copies %IX0.0 OR `trigger` to %QX0.0 and then to %QX0.1.
/// In between it can be held.
void hold(ScanContext* context) {
  State& state = state_of(context);
  const std::uint8_t inputs = state.inputs[0];
  const unsigned on = state.trigger ? 1U : inputs & 1U;
  ++state.level;
  state.outputs[0] = (state.outputs[0] & ~1U) | on;
  wait_while_held(state);
  std::atomic_ref(state.surprises) += state.inputs[0] != inputs ? 1 : 0;
  state.outputs[0] = (state.outputs[0] & ~2U) | on << 1U;
  ++state.main.huge;
}

/// These write %QW2, and each changes only one byte of a zero.
void hold_and_write_word(ScanContext* context) {
  wait_while_held(state_of(context));
  state_of(context).outputs[2] = 0xFF;
  state_of(context).outputs[3] = 0;
}
void write_word(ScanContext* context) {
  if (std::atomic_ref(state_of(context).holding)) {
    state_of(context).outputs[2] = 0;
    state_of(context).outputs[3] = 1;
  }
}

void fail_on_input(ScanContext* context) {
  if ((state_of(context).inputs[0] & 4U) != 0) {
    context->fault(context, 0, offsetof(State, main), 4);
  }
}

void overflow_stack(ScanContext* context) { descend(state_of(context).trigger); }

void loop_for_ever(ScanContext* context) {
  for (const volatile bool* const done = &state_of(context).trigger; !*done;) {
  }
}
}

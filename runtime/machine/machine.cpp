#include "runtime/machine/machine.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "iec_lib/contract/chart_sets.hpp"

namespace takt::runtime {
namespace {

std::byte* allocate_state(std::size_t size) {
  constexpr std::size_t unit = iec_lib::state_alignment;
  // aligned_alloc wants a multiple of the alignment.
  auto* const state = static_cast<std::byte*>(std::aligned_alloc(unit, (size / unit + 1) * unit));
  if (state == nullptr) {
    throw std::bad_alloc();
  }
  std::fill_n(state, size, std::byte{});
  return state;
}

}  // namespace

Machine::Machine(const iec_lib::ProgramDescription& description, const LoadedCode& code, std::byte* state)
    : description_(description),
      code_(code),
      initialise_(code.entry(iec_lib::initialise_symbol)),
      own_state_(state == nullptr ? allocate_state(description.state_size) : nullptr, std::free),
      system_{.program = &description},
      task_table_(TaskTable::of(description)),
      context_{{.state = state == nullptr ? own_state_.get() : state, .fault = on_fault, .system = &system_}, this} {}

std::span<std::byte> Machine::area(iec_lib::Area area) const {
  const iec_lib::Region region = description_.areas[static_cast<std::size_t>(area)];
  return state().subspan(region.offset, region.size);
}

void Machine::initialise(std::int64_t now) {
  std::ranges::fill(state(), std::byte{});
  if (task_table_) {
    task_table_->describe_all(context_.scan.state);
  }
  call(initialise_, now);
  // Only now, as FB_init may call a chart, and retained or carried values are then put over its steps.
  if (state().size() > iec_lib::chart_promise_offset) {
    state()[iec_lib::chart_promise_offset] = std::byte{1};
  }
}

std::optional<Trap> Machine::guard(void (*body)(void*), void* argument) {
  // Saving the signal mask would cost a system call.
  if (sigsetjmp(landing_, 0) != 0) {
    return trap_;
  }
  context_.scan.open_loop = 0;
  context_.scan.counting_loop = 0;
  interruptible_ = true;
  try {
    body(argument);
  } catch (...) {
    interruptible_ = false;
    throw;
  }
  interruptible_ = false;
  return std::nullopt;
}

void Machine::trap(const Trap& trap) {
  interruptible_ = false;
  trap_ = trap;
  siglongjmp(landing_, 1);
}

void Machine::on_fault(iec_lib::ScanContext* context, std::uint32_t site, std::uint32_t instance, std::int64_t value) {
  reinterpret_cast<Context*>(context)->machine->trap({Trap::Cause::failed_check, site, instance, value});
}

void Machine::break_off(Trap::Cause cause) {
  if (!interruptible_ || (cause == Trap::Cause::interrupted && only_while_ != nullptr && !*only_while_)) {
    return;
  }
  const std::uint64_t where = context_.scan.open_loop != 0 ? context_.scan.open_loop : context_.scan.counting_loop;
  // A place of 0 gives `no_site`.
  trap({cause, static_cast<std::uint32_t>(where >> 32U) - 1, static_cast<std::uint32_t>(where)});
}

}  // namespace takt::runtime

#include "runtime/machine/machine.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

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

Machine::Machine(const iec_lib::ProgramDescription& description, const LoadedCode& code)
    : description_(description),
      code_(code),
      initialise_(code.entry(iec_lib::initialise_symbol)),
      state_(allocate_state(description.state_size), std::free),
      context_{{.state = state_.get(), .fault = on_fault}, this} {}

std::span<std::byte> Machine::area(iec_lib::Area area) const {
  const iec_lib::Region region = description_.areas[static_cast<std::size_t>(area)];
  return state().subspan(region.offset, region.size);
}

void Machine::initialise() {
  std::ranges::fill(state(), std::byte{});
  call(initialise_, 0);
}

std::optional<Trap> Machine::guard(void (*body)(void*), void* argument) {
  // Saving the signal mask would cost a system call.
  if (sigsetjmp(landing_, 0) != 0) {
    return trap_;
  }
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

void Machine::interrupt(pthread_t thread) {
  struct sigaction action {};
  action.sa_sigaction = on_signal;
  // The jump does not restore the signal mask, so the handler must not block its own signal.
  action.sa_flags = SA_SIGINFO | SA_NODEFER | SA_RESTART;
  sigaction(SIGRTMIN, &action, nullptr);
  pthread_sigqueue(thread, SIGRTMIN, {.sival_ptr = this});
}

void Machine::on_fault(iec_lib::ScanContext* context, std::uint32_t site, std::uint32_t instance, std::int64_t value) {
  reinterpret_cast<Context*>(context)->machine->trap({Trap::Cause::failed_check, site, instance, value});
}

void Machine::on_signal(int /*number*/, siginfo_t* information, void* /*registers*/) {
  if (information->si_code != SI_QUEUE || information->si_pid != getpid()) {
    return;
  }
  auto* const machine = static_cast<Machine*>(information->si_value.sival_ptr);
  if (machine->interruptible_) {
    machine->trap({Trap::Cause::interrupted});
  }
}

}  // namespace takt::runtime

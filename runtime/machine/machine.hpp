#pragma once

#include <pthread.h>

#include <atomic>
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "iec_lib/contract/abi.hpp"
#include "iec_lib/contract/program_description.hpp"
#include "runtime/machine/loaded_code.hpp"

namespace takt::runtime {

/// Why compiled code was left before its end. Plain numbers, as the scan path makes it; see `describe_fault`.
struct Trap {
  enum class Cause : std::uint8_t {
    failed_check,
    interrupted,  ///< by `Machine::interrupt`
    abandoned,    ///< by a function that the code called, which knows why
  };
  Cause cause = Cause::failed_check;
  std::uint32_t site = 0;
  std::uint32_t instance = 0;
  std::int64_t value = 0;
};

/// A state block, and the means to run compiled code on it. One thread at a time may use it; that thread must be an
/// `EntryThread`, for the size of its stack.
class Machine {
 public:
  /// Both must outlive the machine. The state is all zeros until `initialise`.
  Machine(const iec_lib::ProgramDescription& description, const LoadedCode& code);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  const iec_lib::ProgramDescription& description() const { return description_; }
  const LoadedCode& code() const { return code_; }
  std::span<std::byte> state() const { return {state_.get(), description_.state_size}; }
  std::span<std::byte> area(iec_lib::Area area) const;

  /// Gives every variable its initial value. Only inside `guard`.
  void initialise();

  /// Only inside `guard`.
  void call(iec_lib::Entry entry, std::int64_t now) {
    context_.scan.now = now;
    entry(&context_.scan);
  }

  /// Runs `body`, and returns the trap that ended it early, if any. A trap is a long jump, so nothing inside `body`
  /// may hold a resource while it calls compiled code; if the machine can be interrupted, then at no time.
  template <typename Body>
  [[nodiscard]] std::optional<Trap> guard(Body body) {
    return guard([](void* erased) { (*static_cast<Body*>(erased))(); }, &body);
  }

  /// Leaves the running `guard`.
  [[noreturn]] void trap(const Trap& trap);

  /// For the rest of the running `guard`, `interrupt` does nothing.
  void ignore_interruptions() { interruptible_ = false; }

  /// From another thread: makes `thread` leave its `guard`. Does nothing if it is outside one when the signal arrives.
  /// Code that runs undisturbed pays nothing for this.
  void interrupt(pthread_t thread);

 private:
  struct Context {
    iec_lib::ScanContext scan;
    Machine* machine;
  };

  std::optional<Trap> guard(void (*body)(void*), void* argument);
  static void on_fault(iec_lib::ScanContext* context, std::uint32_t site, std::uint32_t instance, std::int64_t value);
  static void on_signal(int number, siginfo_t* information, void* registers);

  const iec_lib::ProgramDescription& description_;
  const LoadedCode& code_;
  iec_lib::Entry initialise_;
  std::unique_ptr<std::byte, void (*)(void*)> state_;
  Context context_;
  sigjmp_buf landing_{};
  /// Set only while `landing_` is valid. Shared only with a signal handler on the same thread.
  std::atomic<bool> interruptible_ = false;
  Trap trap_;
};

}  // namespace takt::runtime

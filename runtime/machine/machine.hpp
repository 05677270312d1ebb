#pragma once

#include <atomic>
#include <csetjmp>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "iec_lib/contract/abi.hpp"
#include "iec_lib/contract/program_description.hpp"
#include "iec_lib/contract/system_access.hpp"
#include "runtime/machine/loaded_code.hpp"
#include "runtime/machine/task_table.hpp"

namespace takt::runtime {

/// Why compiled code was left before its end. Plain numbers, as the scan path makes it; see `describe_fault`.
struct Trap {
  enum class Cause : std::uint8_t {
    failed_check,
    interrupted,  ///< by `EntryThread::interrupt`
    stack_overflow,
    abandoned,  ///< by a function that the code called, which knows why
  };
  static constexpr std::uint32_t no_site = UINT32_MAX;

  Cause cause = Cause::failed_check;
  /// Of code that was broken off: the loop or the program that it was in, if that is known.
  std::uint32_t site = no_site;
  std::uint32_t instance = 0;
  std::int64_t value = 0;
};

/// How long the initial values with every FB_init may take, and so may the calls of FB_exit.
inline constexpr std::chrono::nanoseconds initialisation_limit = std::chrono::seconds(10);

/// A state block, and the means to run compiled code on it. One thread at a time may use it; that thread must be an
/// `EntryThread`, for the size of its stack.
class Machine {
 public:
  /// All must outlive the machine. Without `state` it has a block of its own, all zeros until `initialise`.
  Machine(const iec_lib::ProgramDescription& description, const LoadedCode& code, std::byte* state = nullptr);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  const iec_lib::ProgramDescription& description() const { return description_; }
  const LoadedCode& code() const { return code_; }
  std::span<std::byte> state() const { return {context_.scan.state, description_.state_size}; }
  std::span<std::byte> area(iec_lib::Area area) const;

  /// What the device blocks talk to; null until it is set.
  iec_lib::DeviceAccess* devices() const { return context_.scan.devices; }
  void set_devices(iec_lib::DeviceAccess& devices) { context_.scan.devices = &devices; }

  iec_lib::SystemAccess& system() { return system_; }

  /// Gives every variable its initial value. Only inside `guard`.
  void initialise(std::int64_t now = 0);

  /// Only inside `guard`.
  void call(iec_lib::Entry entry, std::int64_t now) {
    context_.scan.now = now;
    entry(&context_.scan);
  }

  /// The same for a scan of the task with this index. `last_scan` is the real time that the one before took.
  void scan(iec_lib::Entry entry, std::int64_t now, std::uint32_t task, std::chrono::nanoseconds last_scan = {}) {
    system_.task = task;
    if (task_table_) [[unlikely]] {
      task_table_->begin_scan(context_.scan.state, task, last_scan);
    }
    call(entry, now);
  }

  /// Runs `body`, and returns the trap that ended it early, if any. A trap is a long jump, so nothing inside `body`
  /// may hold a resource while it calls compiled code; if the machine can be interrupted, then at no time.
  template <typename Body>
  [[nodiscard]] std::optional<Trap> guard(Body body) {
    return guard([](void* erased) { (*static_cast<Body*>(erased))(); }, &body);
  }

  /// Leaves the running `guard`.
  [[noreturn]] void trap(const Trap& trap);

  /// For the rest of the running `guard`, an interruption does nothing.
  void ignore_interruptions() { interruptible_ = false; }

  /// From now on an interruption does nothing while the flag is false. Only the thread in `guard` may change that.
  void interrupt_only_while(const std::atomic<bool>& flag) { only_while_ = &flag; }

 private:
  friend class EntryThread;

  struct Context {
    iec_lib::ScanContext scan;
    Machine* machine;
  };

  std::optional<Trap> guard(void (*body)(void*), void* argument);
  static void on_fault(iec_lib::ScanContext* context, std::uint32_t site, std::uint32_t instance, std::int64_t value);
  /// For signal handlers on the machine's thread: leaves `guard` if that is safe.
  void break_off(Trap::Cause cause);

  const iec_lib::ProgramDescription& description_;
  const LoadedCode& code_;
  iec_lib::Entry initialise_;
  std::unique_ptr<std::byte, void (*)(void*)> own_state_;
  iec_lib::SystemAccess system_;
  std::optional<TaskTable> task_table_;
  Context context_;
  sigjmp_buf landing_{};
  /// Set only while `landing_` is valid. Shared only with a signal handler on the same thread.
  std::atomic<bool> interruptible_ = false;
  const std::atomic<bool>* only_while_ = nullptr;
  Trap trap_;
};

}  // namespace takt::runtime

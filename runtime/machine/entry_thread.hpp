#pragma once

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <exception>
#include <functional>
#include <string_view>
#include <vector>

#include "runtime/bell.hpp"
#include "runtime/machine/machine.hpp"

namespace takt::runtime {

/// A thread with the stack that compiled code needs, whatever `ulimit -s` says. If the code overflows it all the same,
/// that is a trap.
class EntryThread {
 public:
  /// `name` shows in `top`; at most 15 characters. `body` runs code on `machine`.
  EntryThread(const char* name, Machine& machine, std::function<void()> body);
  EntryThread(const EntryThread&) = delete;
  EntryThread& operator=(const EntryThread&) = delete;
  ~EntryThread();

  pthread_t handle() const { return handle_; }

  /// From another thread: makes this one leave the machine's `guard`. Does nothing if it is outside one when the signal
  /// arrives. Code that runs undisturbed pays nothing for this.
  void interrupt() const;

  /// Whether the body has ended, now or within `patience`.
  bool joined_within(std::chrono::nanoseconds patience);

  /// Waits for the end of the body, and throws what it threw.
  void join();

  /// The same, but after `patience` the machine is interrupted.
  void join_or_interrupt(std::chrono::nanoseconds patience);

  struct Progress {
    /// The body is getting on as long as one of these two changes.
    std::uint64_t count = 0;
    std::string_view task;
    /// For how long they may stay as they are.
    std::chrono::nanoseconds patience{};
  };

  /// A thread without real-time priority gets at least this, so that a busy computer does not look like an endless
  /// loop.
  static constexpr std::chrono::nanoseconds least_patience = std::chrono::seconds(2);

  /// As `join`, but the machine is interrupted if the body gets stuck.
  void join_watching(const std::function<Progress()>& look);

 private:
  void run();
  static void on_interruption(int number, siginfo_t* information, void* registers);
  static void on_bad_access(int number, siginfo_t* information, void* registers);
  void end(std::chrono::nanoseconds patience);

  Machine& machine_;
  std::function<void()> body_;
  std::exception_ptr exception_;
  /// For the handler of a stack overflow.
  std::vector<std::byte> spare_stack_;
  /// The lowest address of the stack.
  std::uintptr_t stack_end_ = 0;
  /// Rings once, when the body has ended.
  Bell ended_;
  pthread_t handle_{};
  bool joined_ = false;
};

}  // namespace takt::runtime

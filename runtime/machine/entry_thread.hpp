#pragma once

#include <pthread.h>

#include <chrono>
#include <exception>
#include <functional>

#include "runtime/machine/machine.hpp"

namespace takt::runtime {

/// A thread with the stack that compiled code needs, whatever `ulimit -s` says.
class EntryThread {
 public:
  /// `name` shows in `top`; at most 15 characters. `body` runs code on `machine`.
  EntryThread(const char* name, Machine& machine, std::function<void()> body);
  EntryThread(const EntryThread&) = delete;
  EntryThread& operator=(const EntryThread&) = delete;
  ~EntryThread();

  pthread_t handle() const { return handle_; }

  /// Waits for the end of the body, and throws what it threw.
  void join();

  /// The same, but after `patience` the machine is interrupted.
  void join_or_interrupt(std::chrono::nanoseconds patience);

 private:
  bool joined_within(std::chrono::nanoseconds patience);
  void end(std::chrono::nanoseconds patience);

  Machine& machine_;
  std::function<void()> body_;
  std::exception_ptr exception_;
  pthread_t handle_{};
  bool joined_ = false;
};

}  // namespace takt::runtime

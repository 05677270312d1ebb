#include "runtime/machine/entry_thread.hpp"

#include <system_error>
#include <utility>

#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;

/// For the runtime's own frames, signal frames and thread-local storage.
constexpr std::size_t stack_reserve = std::size_t{256} << 10U;

}  // namespace

EntryThread::EntryThread(const char* name, Machine& machine, std::function<void()> body)
    : machine_(machine), body_(std::move(body)) {
  const auto start = [](void* erased) -> void* {
    // A signal mask is inherited, even from the parent process.
    sigset_t interruption;
    sigemptyset(&interruption);
    sigaddset(&interruption, SIGRTMIN);
    pthread_sigmask(SIG_UNBLOCK, &interruption, nullptr);

    auto* const self = static_cast<EntryThread*>(erased);
    try {
      self->body_();
    } catch (...) {
      self->exception_ = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, iec_lib::native_stack_size + stack_reserve);
  const int error = pthread_create(&handle_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start a thread");
  }
  pthread_setname_np(handle_, name);
}

EntryThread::~EntryThread() { end(0s); }

void EntryThread::join() {
  if (!std::exchange(joined_, true)) {
    pthread_join(handle_, nullptr);
  }
  if (exception_) {
    std::rethrow_exception(std::exchange(exception_, nullptr));
  }
}

void EntryThread::join_or_interrupt(std::chrono::nanoseconds patience) {
  end(patience);
  join();
}

bool EntryThread::joined_within(std::chrono::nanoseconds patience) {
  const timespec deadline = to_timespec(monotonic_now() + patience);
  joined_ = joined_ || pthread_clockjoin_np(handle_, nullptr, CLOCK_MONOTONIC, &deadline) == 0;
  return joined_;
}

void EntryThread::end(std::chrono::nanoseconds patience) {
  // An interruption is lost if it arrives just before the thread enters compiled code, so it is repeated.
  for (; !joined_within(patience); patience = 20ms) {
    machine_.interrupt(handle_);
  }
}

}  // namespace takt::runtime

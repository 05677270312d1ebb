#include "runtime/machine/entry_thread.hpp"

#include <unistd.h>

#include <system_error>
#include <utility>

#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;

/// For the runtime's own frames, signal frames and thread-local storage.
constexpr std::size_t stack_reserve = std::size_t{256} << 10U;

/// Unmapped, below the stack. Wide, so that no frame reaches across it.
constexpr std::size_t stack_guard = iec_lib::native_stack_size;
constexpr std::size_t spare_stack_size = std::size_t{64} << 10U;

#ifdef TAKT_THREAD_SANITIZER
/// That sanitizer holds a signal back until the thread calls into it, unless it is one that an instruction can raise.
constexpr int interruption = SIGTRAP;
/// Nor does it survive such a signal in a thread that is just ending.
constexpr std::chrono::nanoseconds time_to_end = 2s;
#else
/// Not a real-time signal: those are queued, and the repetitions for a thread that does not get to run would all be put
/// on its stack at once.
constexpr int interruption = SIGURG;
constexpr std::chrono::nanoseconds time_to_end = 0s;
#endif

/// A signal handler has no other way to its thread's machine.
thread_local EntryThread* current_thread = nullptr;

void handle_signal(int number, void (*handler)(int, siginfo_t*, void*), int flags) {
  struct sigaction action {};
  action.sa_sigaction = handler;
  // The jump does not restore the signal mask, so a handler must not block its own signal.
  action.sa_flags = SA_SIGINFO | SA_NODEFER | flags;
  sigaction(number, &action, nullptr);
}

}  // namespace

EntryThread::EntryThread(const char* name, Machine& machine, std::function<void()> body)
    : machine_(machine), body_(std::move(body)), spare_stack_(spare_stack_size) {
  handle_signal(interruption, on_interruption, SA_RESTART);
  handle_signal(SIGSEGV, on_bad_access, SA_ONSTACK);
  const auto start = [](void* self) -> void* {
    static_cast<EntryThread*>(self)->run();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, iec_lib::native_stack_size + stack_reserve);
  pthread_attr_setguardsize(&attributes, stack_guard);
  const int error = pthread_create(&handle_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start a thread");
  }
  pthread_setname_np(handle_, name);
}

EntryThread::~EntryThread() { end(time_to_end); }

void EntryThread::run() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void* end = nullptr;
    std::size_t size = 0;
    pthread_attr_getstack(&attributes, &end, &size);
    pthread_attr_destroy(&attributes);
    stack_end_ = reinterpret_cast<std::uintptr_t>(end);
  }
  const stack_t spare{.ss_sp = spare_stack_.data(), .ss_size = spare_stack_.size()};
  stack_t previous{};
  sigaltstack(&spare, &previous);
  current_thread = this;

  // A signal mask is inherited, even from the parent process.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, interruption);
  sigaddset(&signals, SIGSEGV);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  try {
    body_();
  } catch (...) {
    exception_ = std::current_exception();
  }
  sigaltstack(&previous, nullptr);
  ended_.ring();
}

void EntryThread::interrupt() const { pthread_kill(handle_, interruption); }

void EntryThread::on_interruption(int /*number*/, siginfo_t* information, [[maybe_unused]] void* registers) {
#ifdef TAKT_THREAD_SANITIZER  // which blocks all signals in a handler, in spite of SA_NODEFER
  pthread_sigmask(SIG_SETMASK, &static_cast<ucontext_t*>(registers)->uc_sigmask, nullptr);
#endif
  if (current_thread != nullptr && information->si_code == SI_TKILL && information->si_pid == getpid()) {
    current_thread->machine_.break_off(Trap::Cause::interrupted);
  }
}

void EntryThread::on_bad_access(int number, siginfo_t* information, void* /*registers*/) {
  // A positive code says that the kernel sent it, and so that the address is valid.
  if (current_thread != nullptr && information->si_code > 0 &&
      current_thread->stack_end_ - reinterpret_cast<std::uintptr_t>(information->si_addr) <= stack_guard) {
    current_thread->machine_.break_off(Trap::Cause::stack_overflow);
  }
  // Anything else is a defect, after which no value can be trusted.
  signal(number, SIG_DFL);
  raise(number);
}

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

void EntryThread::join_watching(const std::function<Progress()>& look) {
  constexpr std::chrono::nanoseconds look_interval = 100ms;
  // Looks are counted instead of reading the clock, as the process may have been suspended.
  std::chrono::nanoseconds stuck_for{};
  for (Progress last; !joined_within(look_interval);) {
    const Progress now = look();
    const bool is_stuck = now.count == last.count && now.task == last.task && now.patience != Bell::never;
    stuck_for = is_stuck ? stuck_for + look_interval : 0s;
    last = now;
    if (stuck_for >= std::max(least_patience, now.patience)) {
      interrupt();
    }
  }
  join();
}

bool EntryThread::joined_within(std::chrono::nanoseconds patience) {
  // Not pthread_clockjoin_np, which ThreadSanitizer does not know.
  const std::chrono::nanoseconds deadline = monotonic_now() + patience;
  while (ended_.rings() == 0 && monotonic_now() < deadline) {
    ended_.wait(0, deadline);
  }
  if (ended_.rings() != 0 && !std::exchange(joined_, true)) {
    pthread_join(handle_, nullptr);
  }
  return joined_;
}

void EntryThread::end(std::chrono::nanoseconds patience) {
  // An interruption is lost if it arrives just before the thread enters compiled code, so it is repeated.
  for (; !joined_within(patience); patience = 20ms) {
    interrupt();
  }
}

}  // namespace takt::runtime

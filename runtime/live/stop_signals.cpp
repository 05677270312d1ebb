#include "runtime/live/stop_signals.hpp"

#include <poll.h>
#include <sys/signalfd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <system_error>

#include "runtime/live/ending_signals.hpp"
#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {
namespace {

constexpr const char* output_closed = "the output was closed";

}  // namespace

StopSignals::StopSignals() {
  sigset_t signals = ending_signals();
  sigaddset(&signals, SIGPIPE);
  signals_ = io::FileDescriptor(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
  if (!signals_.is_open()) {
    throw std::system_error(errno, std::generic_category(), "cannot wait for signals");
  }
  pthread_sigmask(SIG_BLOCK, &signals, &old_mask_);
}

StopSignals::~StopSignals() {
  // A second Ctrl-C during the stop has been obeyed already.
  for (signalfd_siginfo signal{}; read(signals_.number(), &signal, sizeof signal) > 0;) {
  }
  pthread_sigmask(SIG_SETMASK, &old_mask_, nullptr);
}

std::optional<std::string> StopSignals::wait_until(std::chrono::nanoseconds deadline) const {
  // With no event asked for, poll still reports an error or a hang-up.
  std::array<pollfd, 2> sources{{{signals_.number(), POLLIN}, {STDOUT_FILENO, 0}}};
  int ready = 0;
  do {
    const timespec limit = to_timespec(std::max(deadline - monotonic_now(), std::chrono::nanoseconds(0)));
    ready = ppoll(sources.data(), sources.size(), &limit, nullptr);
  } while (ready < 0 && errno == EINTR);

  if (ready == 0) {
    return std::nullopt;
  }
  if (signalfd_siginfo signal{}; read(signals_.number(), &signal, sizeof signal) > 0) {
    const auto number = static_cast<int>(signal.ssi_signo);
    return number == SIGPIPE ? output_closed : std::string("SIG") + sigabbrev_np(number);
  }
  return output_closed;
}

}  // namespace takt::runtime

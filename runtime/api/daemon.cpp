#include "runtime/api/daemon.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <systemd/sd-daemon.h>

#include <algorithm>
#include <climits>
#include <csignal>
#include <cstring>
#include <utility>

#include "runtime/controller/pulse.hpp"
#include "runtime/file_descriptor.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/real_time.hpp"

namespace takt::runtime {
namespace {

/// A reader that has stalled or gone must not hold up the controller, so it loses lines; the journal has them.
void offer(int descriptor, std::string_view text) {
  pollfd sink{descriptor, POLLOUT};
  while (!text.empty() && poll(&sink, 1, 0) == 1 && sink.revents == POLLOUT) {
    const std::string_view piece = text.substr(0, PIPE_BUF);
    text.remove_prefix(write_all(descriptor, piece) ? piece.size() : text.size());
  }
}

/// Unlike a run in the foreground, a controller does not end with its output.
sigset_t block_stop_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  if (struct sigaction hangup{}; sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN) {
    sigaddset(&signals, SIGHUP);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

/// Until a signal comes, whose number it gives. Without a service manager, the notifications go nowhere.
int attend(const Controller& controller, const sigset_t& signals) {
  using namespace std::chrono_literals;
  std::uint64_t microseconds = 0;
  const bool is_watched = sd_watchdog_enabled(0, &microseconds) > 0;
  const std::chrono::microseconds quarter(microseconds / 4);
  const timespec period = to_timespec(is_watched ? std::min<std::chrono::nanoseconds>(quarter, 1s) : 1s);
  Pulse pulse;
  std::string shown;
  for (bool is_ready = false;; is_ready = true) {
    const ControllerStatus status = controller.status();
    const std::string state =
        fmt::format("{} {}", to_string(status.state), status.program ? text::printable(status.program->name) : "");
    if (std::exchange(shown, state) != state) {
      sd_notifyf(0, "%sSTATUS=%s", is_ready ? "" : "READY=1\n", state.c_str());
    }
    if (is_watched && pulse.beats(status, controller.bundle().first.get(), monotonic_now())) {
      sd_notify(0, "WATCHDOG=1");
    }
    if (const int number = sigtimedwait(&signals, nullptr, &period); number > 0) {
      sd_notify(0, "STOPPING=1");
      return number;
    }
  }
}

}  // namespace

void run_daemon(const DaemonOptions& options) {
  const sigset_t signals = block_stop_signals();
  RealTime real_time;
  const auto show = [](const JournalEntry& entry) { offer(STDERR_FILENO, to_string(entry) + "\n"); };
  Controller controller({.state_folder = options.state_folder, .simulate = options.simulate, .on_entry = show},
                        real_time);
  // The server comes first, so that a machine does not start only to stop because the port is taken.
  std::promise<void> resumed;
  const ApiServer server(controller, options.state_folder, options.listen, resumed.get_future());
  if (server.url()) {
    offer(STDOUT_FILENO, *server.url() + "\n");
  }
  controller.resume();
  resumed.set_value();
  if (const std::optional<std::string> warning = real_time.warning()) {
    controller.journal().add(Severity::warning, "", *warning);
  }

  const int number = attend(controller, signals);
  controller.journal().add(Severity::info, "", std::string("ending on SIG") + sigabbrev_np(number));
}

}  // namespace takt::runtime

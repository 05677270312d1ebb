#include "runtime/api/daemon.hpp"

#include <fmt/core.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "runtime/controller/pulse.hpp"
#include "runtime/inspection/inspection.hpp"
#include "runtime/live/ending_signals.hpp"
#include "runtime/live/lossy_output.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/real_time.hpp"

namespace takt::runtime {
namespace {

/// Unlike a run in the foreground, a controller does not end with its output.
sigset_t block_ending_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  const sigset_t signals = ending_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

bool is_any_pending(const sigset_t& signals) {
  sigset_t pending;
  sigpending(&pending);
  sigandset(&pending, &pending, &signals);
  return sigisemptyset(&pending) == 0;
}

/// Keeps the service manager informed, if there is one, until a signal comes, whose number it gives.
int attend(const Controller& controller, const sigset_t& signals) {
  using namespace std::chrono_literals;
  const bool is_managed = std::getenv("NOTIFY_SOCKET") != nullptr;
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
    if (is_watched) {
      const auto program = controller.inspect(false).catalogue;
      if (pulse.beats(status, program ? &program->bundle() : nullptr, monotonic_now())) {
        sd_notify(0, "WATCHDOG=1");
      }
    }
    if (const int number = sigtimedwait(&signals, nullptr, is_managed ? &period : nullptr); number > 0) {
      sd_notify(0, "STOPPING=1");
      return number;
    }
  }
}

}  // namespace

void run_daemon(const DaemonOptions& options) {
  const sigset_t signals = block_ending_signals();
  RealTime real_time;
  std::atomic<bool> has_ended = false;
  const auto is_ending = [&] { return is_any_pending(signals) || has_ended; };
  // The journal has the lines that are lost.
  const auto show = [](const JournalEntry& entry) { offer(STDERR_FILENO, to_string(entry) + "\n"); };
  Controller controller(
      {.state_folder = options.state_folder, .simulate = options.simulate, .on_entry = show, .is_ending = is_ending},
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
  has_ended = true;
  controller.journal().add(Severity::info, "", std::string("ending on SIG") + sigabbrev_np(number));
}

}  // namespace takt::runtime

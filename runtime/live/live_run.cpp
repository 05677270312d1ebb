#include "runtime/live/live_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "iec_lib/values/times.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/controller/controller.hpp"
#include "runtime/live/monitor.hpp"
#include "runtime/live/stop_signals.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/real_time.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr nanoseconds look_period = 20ms;
constexpr const char* myself = "takt run";

std::string duration_text(nanoseconds time) {
  return std::string(iec_lib::format_time(iec_lib::ValueKind::duration, time.count()).view());
}

/// From any thread to the monitor's.
template <typename Item>
class Inbox {
 public:
  void add(const Item& item) {
    const std::scoped_lock lock(mutex_);
    items_.push_back(item);
  }
  std::vector<Item> take() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(items_, {});
  }

 private:
  std::mutex mutex_;
  std::vector<Item> items_;
};

/// The parts of a run, in the order in which they depend on each other.
class LiveRun {
 public:
  LiveRun(const Bundle& bundle, const RunOptions& options)
      : bundle_(bundle),
        options_(options),
        controller_({.state_folder = options.state_folder,
                     .simulate = options.simulate,
                     .on_entry = [this](const JournalEntry& entry) { take_note(entry); },
                     .on_device_event = [this](const io::DeviceEvent& event) { events_.add(event); }},
                    real_time_),
        server_(options.serve ? options.serve(controller_) : nullptr) {}

  RunResult run() {
    controller_.load(encode_bundle(bundle_), {.stopped = true}, myself);
    if (const std::optional<std::string> warning = real_time_.warning()) {
      console_.problem("takt: warning: " + *warning + "\n");
    }
    console_.line(heading());
    Monitor monitor(console_, bundle_,
                    {[this] { return controller_.status().tasks; }, [this] { return events_.take(); },
                     [this](auto inputs, auto outputs) { controller_.read_image(inputs, outputs); },
                     [this] { return notes_.take(); }});

    // No task may keep this thread from obeying a signal.
    real_time_.set_priority(pthread_self(), Priority::supervisor);
    std::optional<std::string> reason =
        wait(device_patience + io::start_up_delay(bundle_.io), [](const ControllerStatus& status) {
          return std::ranges::all_of(status.devices, &io::DeviceState::is_settled);
        });
    const bool started = !reason;
    if (started) {
      controller_.start(StartMode::resume, myself);
      reason = wait(std::min(options_.duration.value_or(longest_time), longest_time),
                    [](const ControllerStatus& /*status*/) { return false; });
    }
    RunResult result;
    try {
      controller_.stop(myself);
    } catch (const Refusal& refusal) {
      result.problem = refusal.what();
    }
    real_time_.set_priority(pthread_self(), Priority::none);

    const ControllerStatus status = controller_.status();
    result.fault = status.fault ? status.fault : status.plant_fault;
    const std::vector<std::string> absent = monitor.finish(reason.value_or("the time is up"));
    result.absent_devices = started ? absent : std::vector<std::string>();
    for (const io::DeviceState& device : status.devices) {
      std::erase(result.absent_devices, device.is_optional ? device.name : "");
    }
    return result;
  }

 private:
  /// Without a folder nobody else acts on the controller, and a fault ends the run with a report of its own.
  void take_note(const JournalEntry& entry) {
    if (options_.state_folder && entry.who != myself) {
      notes_.add(entry);
    }
  }

  std::string heading() const {
    const bool has_plant = !bundle_.program.description.plant_entry.empty();
    const char* const surroundings = !options_.simulate ? "" : has_plant ? ", against the plant model" : ", simulated";
    return fmt::format(
        "Running {} every {}{}; {}", bundle_.name,
        duration_text(shortest_interval(bundle_.program.description.tasks)).substr(2), surroundings,
        options_.duration ? "it stops after " + duration_text(*options_.duration).substr(2) : "Ctrl-C stops it");
  }

  /// Until the condition holds or the time is up. Returns the reason to stop, if one came first.
  std::optional<std::string> wait(nanoseconds limit, bool (*is_done)(const ControllerStatus&)) const {
    const nanoseconds end = monotonic_now() + limit;
    for (nanoseconds now = monotonic_now(); now < end; now = monotonic_now()) {
      const ControllerStatus status = controller_.status();
      if (status.plant_fault || (status.fault && !options_.state_folder)) {
        return "a fault";
      }
      if (is_done(status)) {
        break;
      }
      if (std::optional<std::string> reason = stop_.wait_until(std::min(end, now + look_period))) {
        return reason;
      }
    }
    return std::nullopt;
  }

  const Bundle& bundle_;
  const RunOptions& options_;
  StopSignals stop_;
  RealTime real_time_;
  Console console_;
  Inbox<io::DeviceEvent> events_;
  Inbox<JournalEntry> notes_;
  Controller controller_;
  std::shared_ptr<void> server_;
};

}  // namespace

RunResult run_live(const Bundle& bundle, const RunOptions& options) {
  try {
    return LiveRun(bundle, options).run();
  } catch (const Refusal& refusal) {
    throw text::InputError(
        refusal.cause.value_or(text::Diagnostic{text::Code::request_failed, {}, refusal.what(), refusal.hint}));
  }
}

}  // namespace takt::runtime

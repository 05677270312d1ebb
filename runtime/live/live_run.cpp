#include "runtime/live/live_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "iec_lib/values/times.hpp"
#include "runtime/live/monitor.hpp"
#include "runtime/live/stop_signals.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/engine.hpp"
#include "runtime/tasks/field.hpp"
#include "runtime/tasks/real_time.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

/// How long the first scan waits for devices that have neither come online nor failed.
constexpr nanoseconds start_up_limit = 5s;
constexpr nanoseconds plant_check_interval = 50ms;

std::string duration_text(nanoseconds time) {
  return std::string(iec_lib::format_time(iec_lib::ValueKind::duration, time.count()).view());
}

/// The parts of a run, in the order in which they depend on each other.
class LiveRun {
 public:
  LiveRun(const Bundle& bundle, const RunOptions& options)
      : bundle_(std::make_shared<const Bundle>(bundle)),
        options_(options),
        field_(bundle_, options.simulate, real_time_),
        engine_(bundle_, field_, real_time_, [this] { stop_.request(); }) {}

  RunResult run() {
    if (const std::optional<std::string> warning = real_time_.warning()) {
      console_.problem(*warning);
    }
    console_.line(heading());
    Monitor monitor(console_, *bundle_,
                    {[this] { return engine_.statistics(); }, [this] { return field_.take_events(); },
                     [this](auto inputs, auto outputs) { engine_.read_image(inputs, outputs); }});
    engine_.initialise();

    // No task may keep this thread from obeying a signal.
    real_time_.set_priority(pthread_self(), Priority::supervisor);
    std::optional<std::string> reason = engine_.fault() ? "a fault" : wait_for_inputs();
    const bool started = !reason;
    if (started) {
      engine_.start();
      reason = wait_for_end();
    }
    engine_.stop();
    real_time_.set_priority(pthread_self(), Priority::none);

    RunResult result{engine_.fault() ? engine_.fault() : field_.plant_fault()};
    const std::vector<std::string> absent = monitor.finish(reason.value_or("the time is up"));
    result.absent_devices = started ? absent : std::vector<std::string>();
    return result;
  }

 private:
  std::string heading() const {
    const bool has_plant = !bundle_->program.description.plant_entry.empty();
    const char* const surroundings = !options_.simulate ? "" : has_plant ? ", against the plant model" : ", simulated";
    return fmt::format(
        "Running {} every {}{}; {}", bundle_->name,
        duration_text(shortest_interval(bundle_->program.description.tasks)).substr(2), surroundings,
        options_.duration ? "it stops after " + duration_text(*options_.duration).substr(2) : "Ctrl-C stops it");
  }

  /// So that the first scan sees the machine as it is, not zeros. Returns the reason to stop, if one came.
  std::optional<std::string> wait_for_inputs() const {
    const nanoseconds limit = monotonic_now() + start_up_limit;
    while (monotonic_now() < limit) {
      if (std::optional<std::string> reason = stop_.wait_until(monotonic_now() + 5ms)) {
        return reason;
      }
      if (field_.is_settled()) {
        break;
      }
    }
    return std::nullopt;
  }

  /// Returns the reason to stop, unless the time is up.
  std::optional<std::string> wait_for_end() const {
    const nanoseconds end = monotonic_now() + std::min(options_.duration.value_or(longest_time), longest_time);
    for (nanoseconds now = monotonic_now(); now < end; now = monotonic_now()) {
      if (field_.plant_fault()) {
        return "a fault";
      }
      if (std::optional<std::string> reason = stop_.wait_until(std::min(end, now + plant_check_interval))) {
        return reason;
      }
    }
    return std::nullopt;
  }

  std::shared_ptr<const Bundle> bundle_;
  const RunOptions& options_;
  StopSignals stop_;
  RealTime real_time_;
  Console console_;
  Field field_;
  Engine engine_;
};

}  // namespace

RunResult run_live(const Bundle& bundle, const RunOptions& options) { return LiveRun(bundle, options).run(); }

}  // namespace takt::runtime

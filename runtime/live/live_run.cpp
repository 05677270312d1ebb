#include "runtime/live/live_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <thread>

#include "iec_lib/values/times.hpp"
#include "runtime/live/monitor.hpp"
#include "runtime/monotonic_clock.hpp"
#include "runtime/tasks/real_time.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

/// How long the first scan waits for devices that have neither come online nor failed.
constexpr nanoseconds start_up_limit = 5s;
/// How long a scan may go on after the stop. The outputs do not wait for it.
constexpr nanoseconds last_scan_limit = 1s;

std::string duration_text(nanoseconds time) {
  return std::string(iec_lib::format_time(iec_lib::ValueKind::duration, time.count()).view());
}

/// Returns after its first cycle, so that the simulated devices never offer inputs that it has not computed.
std::unique_ptr<ScanThread> start_plant(const Bundle& bundle, const LoadedCode& code, SimulatedField* field) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  if (field == nullptr || description.plant_entry.empty()) {
    return nullptr;
  }
  const iec_lib::TaskDescription task{.entry = description.plant_entry,
                                      .interval = shortest_interval(description.tasks)};
  auto plant = std::make_unique<ScanThread>("takt-plant", bundle, code, std::vector{task}, *field);
  plant->start(longest_time);
  for (const nanoseconds limit = monotonic_now() + last_scan_limit;
       plant->statistics().scans == 0 && monotonic_now() < limit;) {
    std::this_thread::sleep_for(1ms);
  }
  return plant;
}

/// The parts of a run, in the order in which they depend on each other.
class LiveRun {
 public:
  LiveRun(const Bundle& bundle, const RunOptions& options)
      : bundle_(bundle),
        options_(options),
        code_(bundle.program, bundle.name),
        image_(bundle),
        simulated_(options.simulate ? std::make_unique<SimulatedField>(bundle, stop_) : nullptr),
        plant_(start_plant(bundle, code_, simulated_.get())),
        field_(io::start_drivers(simulated_ ? simulated_->configuration() : bundle.io,
                                 {[this] { real_time_.set_priority(pthread_self(), Priority::driver); }}),
               plant_ ? &simulated_->wires() : nullptr, image_.feed(), stop_),
        scan_("takt-scan", bundle, code_, bundle.program.description.tasks, field_) {}

  RunResult run() {
    real_time_.set_priority(pthread_self(), Priority::supervisor);
    real_time_.set_priority(scan_.handle(), Priority::first_task);
    real_time_.lock_memory();
    if (const std::optional<std::string> warning = real_time_.warning()) {
      console_.problem(*warning);
    }
    console_.line(heading());
    Monitor monitor(console_, image_, field_, scan_);

    std::optional<std::string> reason = wait_for_inputs();
    const bool started = !reason;
    if (started) {
      const nanoseconds duration = std::min(options_.duration.value_or(longest_time), longest_time);
      field_.operate();
      scan_.start(duration);
      reason = stop_.wait_until(monotonic_now() + duration);
    }

    scan_.request_stop();
    field_.stop();
    RunResult result{scan_.finish(last_scan_limit)};
    if (std::optional<Fault> fault = plant_ ? plant_->finish(last_scan_limit) : std::nullopt; fault && !result.fault) {
      fault->instance = fault->instance.empty() ? bundle_.program.description.plant_instance : fault->instance;
      result.fault = fault;
    }
    const std::vector<std::string> absent = monitor.finish(reason.value_or("the time is up"));
    result.absent_devices = started ? absent : std::vector<std::string>();
    return result;
  }

 private:
  std::string heading() const {
    const char* const surroundings = plant_ ? ", against the plant model" : simulated_ ? ", simulated" : "";
    return fmt::format(
        "Running {} every {}{}; {}", bundle_.name,
        duration_text(shortest_interval(bundle_.program.description.tasks)).substr(2), surroundings,
        options_.duration ? "it stops after " + duration_text(*options_.duration).substr(2) : "Ctrl-C stops it");
  }

  /// So that the first scan sees the machine as it is, not zeros. Returns the reason to stop, if one came.
  std::optional<std::string> wait_for_inputs() const {
    const auto is_settled = [](const std::unique_ptr<io::Driver>& driver) {
      return std::ranges::all_of(driver->states(),
                                 [](const io::DeviceState& state) { return state.online || !state.problem.empty(); });
    };
    const nanoseconds limit = monotonic_now() + start_up_limit;
    while (monotonic_now() < limit) {
      if (std::optional<std::string> reason = stop_.wait_until(monotonic_now() + 5ms)) {
        return reason;
      }
      if (std::ranges::all_of(field_.drivers(), is_settled)) {
        break;
      }
    }
    return std::nullopt;
  }

  const Bundle& bundle_;
  const RunOptions& options_;
  StopSignals stop_;
  RealTime real_time_;
  LoadedCode code_;
  Console console_;
  ImageView image_;
  std::unique_ptr<SimulatedField> simulated_;
  std::unique_ptr<ScanThread> plant_;
  Field field_;
  ScanThread scan_;
};

}  // namespace

RunResult run_live(const Bundle& bundle, const RunOptions& options) { return LiveRun(bundle, options).run(); }

}  // namespace takt::runtime

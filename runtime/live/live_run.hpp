#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/machine/fault.hpp"

namespace takt::runtime {

struct RunOptions {
  /// Simulated devices instead of the configured ports, and the plant model if there is one.
  bool simulate = false;
  /// Counted from the first scan.
  std::optional<std::chrono::nanoseconds> duration;
};

struct RunResult {
  std::optional<Fault> fault;
  /// The devices that did not come online in the whole run, although it waited for them.
  std::vector<std::string> absent_devices;
};

/// Runs the program in real time and shows it on standard output, until a signal, a fault or the end of the duration.
/// However it ends, the outputs have been made safe. Call it while the process has one thread.
/// Throws InputError if the run cannot start.
RunResult run_live(const Bundle& bundle, const RunOptions& options);

}  // namespace takt::runtime

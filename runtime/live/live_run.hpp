#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/machine/fault.hpp"

namespace takt::runtime {

class Controller;

struct RunOptions {
  /// Simulated devices instead of the configured ports, and the plant model if there is one.
  bool simulate = false;
  /// Counted from the first scan.
  std::optional<std::chrono::nanoseconds> duration;
  /// Keeps retained data there. The run then outlasts a fault, since it can be reset.
  std::optional<std::filesystem::path> state_folder;
  /// Starts whatever gives access to the controller, and returns it, to be destroyed before the controller is.
  std::function<std::shared_ptr<void>(Controller&)> serve;
};

struct RunResult {
  std::optional<Fault> fault;
  /// The devices that did not come online in the whole run, although it waited for them.
  std::vector<std::string> absent_devices;
  /// Why the run state or the retained data could not be stored at the end.
  std::optional<std::string> problem;
};

/// Runs the program in real time and shows it on standard output, until a signal, a fault or the end of the duration.
/// However it ends, the outputs have been made safe. Call it while the process has one thread.
/// Throws InputError if the run cannot start.
RunResult run_live(const Bundle& bundle, const RunOptions& options);

}  // namespace takt::runtime

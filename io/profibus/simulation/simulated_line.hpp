#pragma once

#include <memory>

#include "io/profibus/configuration.hpp"
#include "io/simulated_devices.hpp"

namespace takt::io::profibus::simulation {

struct SimulatedLine {
  std::unique_ptr<SimulatedDevices> devices;
  /// For the driver: the port is the pseudo-terminal, and the times allow for threads that have to wait for a core.
  LineConfiguration line;
};

/// Plays the slaves of a valid line behind a new pseudo-terminal. Throws text::InputError (Code::port_unusable).
SimulatedLine simulate(const LineConfiguration& line);

}  // namespace takt::io::profibus::simulation

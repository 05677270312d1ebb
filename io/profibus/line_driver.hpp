#pragma once

#include <memory>

#include "io/driver.hpp"
#include "io/profibus/configuration.hpp"

namespace takt::io::profibus {

/// Runs a DP master on the serial port of a valid line. Throws text::InputError (Code::port_unusable) if the port
/// cannot be used now; one that fails later takes the slaves offline, and is opened again when it is back.
std::unique_ptr<Driver> start_driver(const LineConfiguration& line, const DriverOptions& options = {});

}  // namespace takt::io::profibus

#pragma once

#include <memory>

#include "io/mqtt/configuration.hpp"
#include "io/virtual_driver.hpp"

namespace takt::io::mqtt {

/// Leads to the simulation's own broker, or to none. The plant's broker and its credentials are left out.
void simulate(Configuration& configuration);

/// The broker as a device in virtual time, where no message comes or goes.
std::unique_ptr<VirtualDriver> virtual_driver(const Configuration& configuration);

}  // namespace takt::io::mqtt

#include "io/mqtt/simulation.hpp"

namespace takt::io::mqtt {
namespace {

class VirtualBroker final : public VirtualDriver {
 public:
  explicit VirtualBroker(const Configuration& configuration) : VirtualDriver({{configuration.name}}) {
    switch_device(0, !configuration.switched_off);
  }

 private:
  JobResult carry_out(const Job& /*job*/) override { return {JobStatus::unsupported}; }
};

}  // namespace

void simulate(Configuration& configuration) {
  configuration.access = {configuration.simulation_broker.value_or(Address())};
}

std::unique_ptr<VirtualDriver> virtual_driver(const Configuration& configuration) {
  return std::make_unique<VirtualBroker>(configuration);
}

}  // namespace takt::io::mqtt

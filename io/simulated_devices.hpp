#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "io/driver.hpp"
#include "io/image_exchange.hpp"

namespace takt::io {

/// The devices of one line, played by a thread of their own for a real driver to talk to. They run until destroyed.
///
/// A plant model sees their terminals laid out like the controller's process image, byte order included.
class SimulatedDevices {
 public:
  SimulatedDevices(const SimulatedDevices&) = delete;
  SimulatedDevices& operator=(const SimulatedDevices&) = delete;
  virtual ~SimulatedDevices() = default;

  const std::vector<Device>& devices() const { return devices_; }

  /// The plant's side: no allocation, lock or system call. Each takes the whole area and touches only the covered
  /// bytes, and each may be used by one thread at a time. The outputs are those that the devices really drive: zero
  /// before start-up, in the safe state, and after a watchdog has run out.
  void read_outputs(std::span<std::uint8_t> output_area) noexcept { outputs_.fetch(output_area); }
  void write_inputs(std::span<const std::uint8_t> input_area) noexcept { inputs_.publish(input_area); }

 protected:
  explicit SimulatedDevices(std::vector<Device> devices)
      : devices_(std::move(devices)),
        inputs_(ranges_of(devices_, &Device::inputs)),
        outputs_(ranges_of(devices_, &Device::outputs)) {}

  ImageExchange& inputs() { return inputs_; }
  ImageExchange& outputs() { return outputs_; }

 private:
  std::vector<Device> devices_;
  ImageExchange inputs_;
  ImageExchange outputs_;
};

}  // namespace takt::io

#pragma once

#include <chrono>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "io/driver.hpp"
#include "io/simulated_devices.hpp"

// The one place that knows every fieldbus. The runtime needs no other header of io/, but for MQTT: its messages follow
// the program's types, so its driver is the runtime's.
namespace takt::io {

// Only named here, so that what uses a configuration as a whole does not depend on any fieldbus.
namespace profibus {
struct LineConfiguration;
}
namespace modbus {
struct ClientConfiguration;
struct ServerConfiguration;
}  // namespace modbus
namespace mqtt {
struct Configuration;
}

enum class Flow : std::uint8_t { input, output };

/// A variable that follows bytes of a device in the process image, or that they follow.
struct Mapping {
  /// Its path.
  std::string variable;
  Flow flow = Flow::input;
  /// Where its first element lies in %I or %Q. The others follow without gaps, each low byte first.
  std::uint32_t byte = 0;
  std::uint8_t bit = 0;
  /// The bits of one element: 1, 8, 16, 32 or 64.
  std::uint8_t width = 8;
  std::uint32_t count = 1;

  /// The bytes that it touches.
  ByteRange bytes() const { return {byte, static_cast<std::uint32_t>((bit + std::uint64_t{width} * count + 7) / 8)}; }
  bool operator==(const Mapping&) const = default;
};

/// All field I/O of a program, fully resolved: it refers to no file but the ports and MQTT's credentials.
struct Configuration {
  Configuration();
  Configuration(const Configuration& other);
  Configuration(Configuration&& other) noexcept;
  Configuration& operator=(const Configuration& other);
  Configuration& operator=(Configuration&& other) noexcept;
  ~Configuration();

  std::vector<profibus::LineConfiguration> profibus;
  std::vector<modbus::ClientConfiguration> modbus;
  /// At most one.
  std::vector<modbus::ServerConfiguration> modbus_servers;
  /// Of all buses. Drivers know nothing of them.
  std::vector<Mapping> mappings;
  /// At most one.
  std::vector<mqtt::Configuration> mqtt;

  bool operator==(const Configuration& other) const;
};

/// The form that bundles store. Every later release reads it.
nlohmann::json write_configuration(const Configuration& configuration);

/// Throws text::InputError (Code::bad_bundle, without a file name) for anything that this release could not carry out
/// exactly, unknown keys included.
Configuration read_configuration(const nlohmann::json& stored);

/// Every device of every line.
std::vector<Device> devices_of(const Configuration& configuration);

/// How a station's inputs or outputs lie in their area.
struct ModularData {
  /// In the order of the slots.
  std::vector<ByteRange> modules;
  /// The numbers whose bytes the driver reverses.
  std::vector<ByteRange> numbers;
};

struct ModularStation {
  unsigned address = 0;
  ModularData inputs;
  ModularData outputs;
};

/// The stations of each line that channel addresses reach.
std::vector<std::vector<ModularStation>> stations_of(const Configuration& configuration);

/// How long the slowest line may need, beyond the usual, before it has asked its devices.
std::chrono::nanoseconds start_up_delay(const Configuration& configuration);

/// Whether drivers that were started for `running` may go on for a program that was built for `wanted`. They may if the
/// two are the same, or differ only in what `wanted` adds without touching the devices' data: see
/// `profibus::plain_form`.
bool can_serve(const Configuration& running, const Configuration& wanted);

/// The serial ports that `start_drivers` would open.
std::vector<std::string> ports_of(const Configuration& configuration);

/// Whether `start_drivers` would listen for connections, in a simulation too.
bool listens(const Configuration& configuration);

/// What `DriverOptions::exchange_variables` is to copy.
std::vector<ServedRegion> served_regions(const Configuration& configuration);

/// Opens the ports and starts the drivers, but for MQTT's. Throws text::InputError (Code::port_unusable).
std::vector<std::unique_ptr<Driver>> start_drivers(const Configuration& configuration,
                                                   const DriverOptions& options = {});

class VirtualDriver;

/// One for each line, for a program that runs in virtual time.
std::vector<std::unique_ptr<VirtualDriver>> virtual_drivers(const Configuration& configuration);

struct Simulation {
  /// Keep these until the drivers have stopped.
  std::vector<std::unique_ptr<SimulatedDevices>> lines;
  /// For `start_drivers`: leads to the simulated devices, with time limits that suit a busy computer.
  Configuration configuration;
};

/// Starts simulated devices for every line. Throws text::InputError (Code::port_unusable).
Simulation simulate(const Configuration& configuration);

}  // namespace takt::io

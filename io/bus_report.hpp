#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/counters.hpp"
#include "io/driver.hpp"

// What a driver shows of its buses to people.
namespace takt::io {

struct StationDescription {
  /// "dp", "fms" or "modbus".
  std::string protocol;
  std::optional<unsigned> address;
  std::string model;
  /// The outputs that are not written while they are to be safe, so that the device keeps what it has.
  std::vector<ByteRange> held_outputs;
  /// Whether `LineMode::clear` makes its outputs safe even while the program runs.
  bool obeys_clear = false;
};

struct BusDescription {
  /// Such as "profibus" or "modbus_tcp".
  std::string kind;
  /// Its port or address.
  std::string name;
  std::optional<std::uint32_t> baud;
  /// One for each of its devices. Those of a driver's buses, one bus after the other, are the driver's devices.
  std::vector<StationDescription> stations;
  /// Whether the driver counts for the bus itself, as a server does that has no devices.
  bool has_own_counters = false;
};

struct StationReport {
  StationDescription description;
  Device device;
  DeviceState state;
  Condition condition = Condition::starting;
  Counters counters;
  bool outputs_safe = true;
};

struct BusReport {
  std::string kind;
  std::string name;
  std::optional<std::uint32_t> baud;
  std::optional<LineMode> mode;
  std::vector<unsigned> masters;
  bool outputs_safe = true;
  std::optional<Counters> counters;
  std::vector<StationReport> stations;
};

}  // namespace takt::io

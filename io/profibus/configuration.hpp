#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "io/driver.hpp"
#include "io/profibus/fdl/bus_parameters.hpp"

namespace takt::io::profibus {

struct ModuleConfiguration {
  std::string name;
  /// Its part of Chk_Cfg.
  std::vector<std::uint8_t> identifiers;

  bool operator==(const ModuleConfiguration&) const = default;
};

/// All that a master must know of a DP slave.
struct SlaveConfiguration {
  std::string name;
  fdl::StationAddress address{};
  std::uint16_t ident = 0;
  /// Vendor and model, for messages.
  std::string model;
  /// In the order of the slots.
  std::vector<ModuleConfiguration> modules;
  /// Set_Prm from byte 7 on: the station's part, then each module's.
  std::vector<std::uint8_t> user_parameters;
  ByteRange inputs;
  ByteRange outputs;
  /// Where 16-bit words start in the slave's data, in rising order. They are high byte first on the wire and low byte
  /// first in the image.
  std::vector<std::uint8_t> input_words;
  std::vector<std::uint8_t> output_words;
  std::chrono::milliseconds watchdog{300};
  /// The least time between two requests to this slave.
  std::chrono::microseconds min_interval{0};
  /// Whether Set_Prm asks for the Sync and Freeze modes, and the groups that it assigns, one per bit.
  bool sync = false;
  bool freeze = false;
  std::uint8_t groups = 0;
  /// Whether the slave is sent no data, instead of zeros, while its outputs are to be safe.
  bool fail_safe = false;

  /// The whole of Chk_Cfg.
  std::vector<std::uint8_t> identifiers() const;

  bool operator==(const SlaveConfiguration&) const = default;
};

struct LineConfiguration {
  std::string port;
  /// The master's own.
  fdl::StationAddress address{1};
  fdl::BusParameters bus;
  std::vector<SlaveConfiguration> slaves;

  bool operator==(const LineConfiguration&) const = default;
};

/// A setting that cannot work. `what()` says why.
class SettingError : public std::runtime_error {
 public:
  SettingError(std::string key, const std::string& message, std::string hint = {})
      : std::runtime_error(message), key(std::move(key)), hint(std::move(hint)) {}

  /// As in takt.toml. Of a line: "port", "baud", "address", "slot_time", "retries". Of a slave: "name", "address",
  /// "gsd", "modules", "inputs", "outputs", "watchdog". The setting may be one that was left at its default.
  std::string key;
  std::string hint;
  /// The index of the slave; none for a setting of the line itself.
  std::optional<std::size_t> slave;
  /// The index in that slave's list of modules, where one of them is to blame.
  std::optional<std::size_t> module;
  /// Whether the trouble is that two slaves share bytes of the image.
  bool overlap = false;
};

/// Throws SettingError unless a master can run the line as it stands.
void validate(const LineConfiguration& line);

/// The time on the wire for one Data_Exchange with every slave and one broadcast, if each slave answers as late as it
/// may.
std::chrono::nanoseconds bus_cycle(const LineConfiguration& line);

std::vector<Device> devices_of(const LineConfiguration& line);

}  // namespace takt::io::profibus

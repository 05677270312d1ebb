#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "iec_lib/contract/address.hpp"
#include "io/fieldbuses.hpp"
#include "project/placement.hpp"
#include "project/profibus_map.hpp"
#include "project/setting.hpp"

namespace takt::project {

class Refusals;

/// Where takt.toml names each port and each device, for what only a run finds out.
struct IoPlaces {
  std::map<std::string, text::Place> ports;
  std::map<std::string, text::Place> devices;
};

struct IoSettings {
  /// Without Modbus, FMS, MQTT, the mappings and the conversions that they need, which wait for the compiled program.
  io::Configuration configuration;
  IoPlaces places;
  std::vector<io::Device> devices;
  std::vector<AutomaticPlace> automatic;
  std::vector<SlaveMap> slave_maps;
  std::vector<Setting> profibus_lines;
  std::vector<Setting> modbus_clients;
  std::optional<Setting> modbus_server;
  std::optional<Setting> mqtt;

  /// For the reader of each bus, whose lines have checked their own devices: these compare those of different lines.
  /// They throw InputError.
  void add_port(const std::string& port, const Setting& setting);
  void add_device(const io::Device& device, const Setting& table);

  /// The bytes of %I or %Q that must not be given away. Those of the devices are among them.
  std::vector<io::ByteRange>& taken(iec_lib::Area area) { return taken_bytes.at(static_cast<std::size_t>(area)); }
  /// Gives a device bytes as high in the area as there is room, below those given before. Throws InputError.
  std::uint32_t place_automatically(const std::string& device, iec_lib::Area area, std::uint32_t size,
                                    const Setting& variable);

  /// The first of each covers all that has been given so.
  std::array<std::vector<io::ByteRange>, 2> taken_bytes{std::vector<io::ByteRange>(1), std::vector<io::ByteRange>(1)};
};

/// Reads the fieldbus sections of a takt.toml in `folder`, and the GSD files that they name. A section with
/// errors is left out.
IoSettings read_io_settings(const Setting& top, const std::filesystem::path& folder, iec_lib::Addressing addressing,
                            Refusals& refusals);

/// Lets each bus finish the bundle's configuration, now that the variables are known. Throws InputError.
std::vector<MappingEntry> place_mappings(IoSettings& settings, runtime::Bundle& bundle);

}  // namespace takt::project

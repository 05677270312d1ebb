#include "project/io_settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "project/fms_keys.hpp"
#include "project/modbus_clients.hpp"
#include "project/modbus_server.hpp"
#include "project/profibus_lines.hpp"
#include "project/refusals.hpp"
#include "text/spelling.hpp"

namespace takt::project {

void IoSettings::add_port(const std::string& port, const Setting& setting) {
  if (!places.ports.emplace(port, setting.place()).second) {
    setting.refuse(fmt::format("two lines use the port '{}'", port), "put the devices of one port under one table");
  }
}

void IoSettings::add_device(const io::Device& device, const Setting& table) {
  for (const io::Device& other : devices) {
    if (text::same_name(device.name, other.name)) {
      table.blame("name").refuse(fmt::format("two devices are named '{}'", device.name), "give each its own 'name'");
    }
    const io::ByteRange* const inputs = io::find_overlap(device.inputs, other.inputs);
    if (const io::ByteRange* const found =
            inputs != nullptr ? inputs : io::find_overlap(device.outputs, other.outputs)) {
      const char* const key = inputs != nullptr ? "inputs" : "outputs";
      const io::ByteRange taken = *found;
      table.blame(key).refuse(fmt::format("the {} of '{}' overlap those of '{}'", key, device.name, other.name),
                              fmt::format("'{}' takes the bytes {} to {}", other.name, taken.start, taken.end() - 1),
                              text::Code::overlapping_devices);
    }
  }
  devices.push_back(device);
  std::ranges::copy(device.inputs, std::back_inserter(taken(iec_lib::Area::input)));
  std::ranges::copy(device.outputs, std::back_inserter(taken(iec_lib::Area::output)));
  places.devices.emplace(device.name, table.place());
}

std::uint32_t IoSettings::place_automatically(const std::string& device, iec_lib::Area area, std::uint32_t size,
                                              const Setting& variable) {
  const std::optional<std::uint32_t> start = highest_free_place(taken(area), size);
  if (!start) {
    variable.refuse("the process image has no room left for this variable");
  }
  taken(area).front() = {*start, io::area_size - *start};
  automatic.push_back({device, area, {*start, size}});
  return *start;
}

IoSettings read_io_settings(const Setting& top, const std::filesystem::path& folder, iec_lib::Addressing addressing,
                            Refusals& refusals) {
  IoSettings io;
  refusals.section(top, "profibus", [&](const Setting& lines) {
    io.profibus_lines = lines.tables();
    IoSettings with_lines = io;
    read_profibus_lines(top, folder, addressing, with_lines);
    io = std::move(with_lines);
  });
  refusals.section(top, "modbus", [&](const Setting& clients) { io.modbus_clients = clients.tables(); });
  refusals.section(top, "modbus_server", [&](const Setting& server) { io.modbus_server = server; });
  refusals.section(top, "mqtt", [&](const Setting& broker) { io.mqtt = broker; });
  return io;
}

std::vector<MappingEntry> place_mappings(IoSettings& settings, runtime::Bundle& bundle) {
  std::vector<MappingEntry> entries;
  Refusals refusals;
  refusals.attempt([&] { entries = place_slave_maps(settings.slave_maps, bundle); });
  refusals.attempt([&] { std::ranges::move(add_modbus_clients(settings, bundle), std::back_inserter(entries)); });
  refusals.attempt([&] { std::ranges::move(add_fms(settings, bundle), std::back_inserter(entries)); });
  refusals.attempt([&] { add_modbus_server(settings, bundle); });
  refusals.raise();
  return entries;
}

}  // namespace takt::project

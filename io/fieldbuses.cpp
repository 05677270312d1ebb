#include "io/fieldbuses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <nlohmann/json.hpp>

#include "io/modbus/client_driver.hpp"
#include "io/modbus/server_driver.hpp"
#include "io/modbus/simulation.hpp"
#include "io/modbus/stored_form.hpp"
#include "io/mqtt/simulation.hpp"
#include "io/mqtt/stored_form.hpp"
#include "io/profibus/dp/telegrams.hpp"
#include "io/profibus/line_driver.hpp"
#include "io/profibus/simulation/simulated_line.hpp"
#include "io/profibus/simulation/virtual_line.hpp"
#include "io/profibus/stored_line.hpp"
#include "io/stored_object.hpp"

namespace takt::io {
namespace {

void require_apart(const std::vector<Device>& devices) {
  for (auto device = devices.begin(); device != devices.end(); ++device) {
    for (auto earlier = devices.begin(); earlier != device; ++earlier) {
      if (find_overlap(device->inputs, earlier->inputs) != nullptr ||
          find_overlap(device->outputs, earlier->outputs) != nullptr) {
        reject_stored(fmt::format("'{}' and '{}' overlap in the process image", earlier->name, device->name));
      }
    }
  }
}

nlohmann::json write_mapping(const Mapping& mapping) {
  return {{"variable", mapping.variable}, {"output", mapping.flow == Flow::output},
          {"byte", mapping.byte},         {"bit", mapping.bit},
          {"width", mapping.width},       {"count", mapping.count}};
}

Mapping read_mapping(StoredObject& stored, const std::vector<Device>& devices) {
  Mapping mapping{.variable = stored.text("variable"),
                  .flow = stored.flag("output") ? Flow::output : Flow::input,
                  .byte = stored.number<std::uint32_t>("byte"),
                  .bit = static_cast<std::uint8_t>(stored.number("bit", 7)),
                  .width = static_cast<std::uint8_t>(stored.number("width", 64)),
                  .count = static_cast<std::uint32_t>(stored.number("count", std::uint64_t{area_size} * 8))};
  const bool is_whole = mapping.width >= 8 && std::has_single_bit(mapping.width) && mapping.bit == 0;
  const auto holds_it = [&](const ByteRange& data) {
    return data.start <= mapping.byte && mapping.bytes().end() <= data.end();
  };
  const std::vector<ByteRange> ranges =
      ranges_of(devices, mapping.flow == Flow::input ? &Device::inputs : &Device::outputs);
  if ((mapping.width != 1 && !is_whole) || mapping.count == 0 || std::ranges::none_of(ranges, holds_it)) {
    reject_stored(fmt::format("the mapping of '{}' does not fit a device's data", mapping.variable));
  }
  return mapping;
}

ModularData modular_data(const profibus::SlaveConfiguration& slave,
                         profibus::dp::DataLayout profibus::dp::Layout::*side, std::uint32_t start,
                         const std::vector<profibus::Number>& numbers) {
  ModularData data;
  for (const auto& [offset, size] : numbers) {
    data.numbers.push_back({start + offset, size});
  }
  for (const profibus::ModuleConfiguration& module : slave.modules) {
    const profibus::dp::Layout layout = profibus::dp::layout_of(module.identifiers).value_or(profibus::dp::Layout());
    data.modules.push_back({start, static_cast<std::uint32_t>((layout.*side).size)});
    start += data.modules.back().size;
  }
  return data;
}

/// For a server whose regions begin at `offset` among those of all.
VariableExchange part_of(const VariableExchange& exchange, std::size_t offset, std::size_t total) {
  return [=](std::span<std::uint8_t> copy, std::span<const std::uint8_t> written) {
    std::vector<std::uint8_t> whole(total);
    std::vector<std::uint8_t> marks(written.empty() ? 0 : total);
    std::ranges::copy(copy, whole.data() + offset);
    std::ranges::copy(written, marks.data() + (written.empty() ? 0 : offset));
    const bool is_done = exchange && exchange(whole, marks);
    std::copy_n(whole.data() + offset, copy.size(), copy.begin());
    return is_done;
  };
}

}  // namespace

Configuration::Configuration() = default;
Configuration::Configuration(const Configuration& other) = default;
Configuration::Configuration(Configuration&& other) noexcept = default;
Configuration& Configuration::operator=(const Configuration& other) = default;
Configuration& Configuration::operator=(Configuration&& other) noexcept = default;
Configuration::~Configuration() = default;
bool Configuration::operator==(const Configuration& other) const = default;

nlohmann::json write_configuration(const Configuration& configuration) {
  // A fieldbus that is not used has no key, so that releases which do not know it can still run the bundle.
  nlohmann::json stored = nlohmann::json::object();
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    stored["profibus"].push_back(profibus::write_line(line));
  }
  for (const modbus::ClientConfiguration& client : configuration.modbus) {
    stored["modbus"].push_back(modbus::write_client(client));
  }
  for (const modbus::ServerConfiguration& server : configuration.modbus_servers) {
    stored["modbus_server"] = modbus::write_server(server);
  }
  for (const mqtt::Configuration& broker : configuration.mqtt) {
    stored["mqtt"] = mqtt::write_stored(broker);
  }
  for (const Mapping& mapping : configuration.mappings) {
    stored["mappings"].push_back(write_mapping(mapping));
  }
  return stored;
}

Configuration read_configuration(const nlohmann::json& stored) {
  Configuration configuration;
  StoredObject::read(stored, "io", [&](StoredObject& io) {
    if (io.has("profibus")) {
      io.objects("profibus", [&](StoredObject& line) { configuration.profibus.push_back(profibus::read_line(line)); });
    }
    if (io.has("modbus")) {
      io.objects("modbus", [&](StoredObject& client) { configuration.modbus.push_back(modbus::read_client(client)); });
    }
    if (io.has("modbus_server")) {
      io.object("modbus_server",
                [&](StoredObject& server) { configuration.modbus_servers.push_back(modbus::read_server(server)); });
    }
    if (io.has("mqtt")) {
      io.object("mqtt", [&](StoredObject& broker) { configuration.mqtt.push_back(mqtt::read_stored(broker)); });
    }
    if (io.has("mappings")) {
      const std::vector<Device> devices = devices_of(configuration);
      io.objects("mappings",
                 [&](StoredObject& each) { configuration.mappings.push_back(read_mapping(each, devices)); });
    }
  });
  require_apart(devices_of(configuration));
  return configuration;
}

std::vector<Device> devices_of(const Configuration& configuration) {
  std::vector<Device> devices;
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    const std::vector<Device> of_line = profibus::devices_of(line);
    devices.insert(devices.end(), of_line.begin(), of_line.end());
  }
  std::ranges::move(modbus::devices_of(configuration.modbus), std::back_inserter(devices));
  for (const mqtt::Configuration& broker : configuration.mqtt) {
    devices.push_back({broker.name});
  }
  return devices;
}

std::vector<std::vector<ModularStation>> stations_of(const Configuration& configuration) {
  using profibus::dp::Layout;
  std::vector<std::vector<ModularStation>> lines;
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    std::vector<ModularStation>& stations = lines.emplace_back();
    for (const profibus::SlaveConfiguration& slave : line.slaves) {
      stations.push_back({number(slave.address),
                          modular_data(slave, &Layout::inputs, slave.inputs.start, slave.input_numbers),
                          modular_data(slave, &Layout::outputs, slave.outputs.start, slave.output_numbers)});
    }
  }
  return lines;
}

std::chrono::nanoseconds start_up_delay(const Configuration& configuration) {
  std::chrono::nanoseconds longest{0};
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    // A slave needs five visits of the token, and each may have a look for other masters.
    if (line.bus.other_masters.any() && !line.bus.is_passive) {
      longest = std::max(longest, line.bus.time_out(line.address) + 5 * line.bus.slot_time);
    }
  }
  for (const modbus::ClientConfiguration& client : configuration.modbus) {
    // Each unit may be missing.
    longest = std::max<std::chrono::nanoseconds>(longest, std::ssize(client.units) * client.timeout);
  }
  return longest;
}

bool can_serve(const Configuration& running, const Configuration& wanted) {
  Configuration plain = wanted;
  std::ranges::transform(wanted.profibus, plain.profibus.begin(), profibus::plain_form);
  return running == wanted || running == plain;
}

std::vector<std::string> ports_of(const Configuration& configuration) {
  std::vector<std::string> ports;
  std::ranges::transform(configuration.profibus, std::back_inserter(ports), &profibus::LineConfiguration::port);
  const auto add = [&](const modbus::Link& link) { ports.insert(ports.end(), link.is_serial() ? 1 : 0, link.port); };
  std::ranges::for_each(configuration.modbus, add, &modbus::ClientConfiguration::link);
  for (const modbus::ServerConfiguration& server : configuration.modbus_servers) {
    std::ranges::for_each(server.links, add);
  }
  return ports;
}

bool listens(const Configuration& configuration) {
  return std::ranges::any_of(configuration.modbus_servers, [](const modbus::ServerConfiguration& server) {
    return !std::ranges::all_of(server.links, &modbus::Link::is_serial);
  });
}

std::vector<ServedRegion> served_regions(const Configuration& configuration) {
  std::vector<ServedRegion> regions;
  for (const modbus::ServerConfiguration& server : configuration.modbus_servers) {
    for (const modbus::ServedBlock& served : server.blocks) {
      regions.push_back({served.variable, served.block.bytes().size});
    }
  }
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    for (const profibus::fms::Object& object : line.fms.objects) {
      regions.insert(regions.end(), object.size > 0 ? 1 : 0, {object.variable, object.size});
    }
  }
  return regions;
}

std::vector<std::unique_ptr<Driver>> start_drivers(const Configuration& configuration, const DriverOptions& options) {
  std::size_t total = 0;
  for (const ServedRegion& region : served_regions(configuration)) {
    total += region.size;
  }
  // In the order of the regions. A server comes first also because a client of the same program may be its own.
  std::vector<std::unique_ptr<Driver>> drivers;
  std::size_t offset = 0;
  for (const modbus::ServerConfiguration& server : configuration.modbus_servers) {
    drivers.push_back(modbus::start_server(server, part_of(options.exchange_variables, offset, total)));
    offset += server.blocks.empty() ? 0 : server.blocks.back().block.bytes().end();
  }
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    DriverOptions own = options;
    own.exchange_variables = part_of(options.exchange_variables, offset, total);
    drivers.push_back(profibus::start_driver(line, own));
    std::ranges::for_each(line.fms.objects, [&](const profibus::fms::Object& object) { offset += object.size; });
  }
  if (!configuration.modbus.empty()) {
    drivers.push_back(modbus::start_clients(configuration.modbus, options));
  }
  return drivers;
}

std::vector<std::unique_ptr<VirtualDriver>> virtual_drivers(const Configuration& configuration) {
  std::vector<std::unique_ptr<VirtualDriver>> drivers;
  std::ranges::transform(configuration.profibus, std::back_inserter(drivers), profibus::simulation::virtual_driver);
  if (!configuration.modbus.empty()) {
    drivers.push_back(modbus::virtual_driver(configuration.modbus));
  }
  std::ranges::transform(configuration.mqtt, std::back_inserter(drivers), mqtt::virtual_driver);
  return drivers;
}

Simulation simulate(const Configuration& configuration) {
  Simulation simulation;
  simulation.configuration = configuration;
  simulation.configuration.profibus.clear();
  for (const profibus::LineConfiguration& line : configuration.profibus) {
    profibus::simulation::SimulatedLine simulated = profibus::simulation::simulate(line);
    simulation.lines.push_back(std::move(simulated.devices));
    simulation.configuration.profibus.push_back(std::move(simulated.line));
  }
  if (!configuration.modbus.empty()) {
    simulation.lines.push_back(modbus::simulate(simulation.configuration.modbus));
  }
  for (modbus::ServerConfiguration& server : simulation.configuration.modbus_servers) {
    std::erase_if(server.links, [](const modbus::Link& link) { return link.is_serial(); });
  }
  std::ranges::for_each(simulation.configuration.mqtt, mqtt::simulate);
  return simulation;
}

}  // namespace takt::io

#include "project/io_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "io/profibus/gsd/reader.hpp"
#include "io/profibus/settings.hpp"
#include "project/source_search.hpp"
#include "text/spelling.hpp"

namespace takt::project {
namespace {

using iec_lib::Area;
namespace profibus = io::profibus;

std::span<const Setting> tables_of(const Setting& parent, std::string_view key) {
  const Setting* const found = parent.find(key);
  return found == nullptr ? std::span<const Setting>() : found->tables();
}

/// The setting to blame: the key, or its table if the key was left at its default.
const Setting& blame(const Setting& table, std::string_view key) {
  const Setting* const found = table.find(key);
  return found == nullptr ? table : *found;
}

profibus::ModuleSettings read_module(const Setting& module) {
  if (module.is_text()) {
    return {module.text()};
  }
  const Setting* const swap = module.table({"name", "swap_words"}).find("swap_words");
  return {module.require("name", "\"8 DI\"").text(), swap == nullptr ? std::nullopt : std::optional(swap->flag())};
}

class IoReader {
 public:
  IoReader(std::filesystem::path folder, iec_lib::Addressing addressing)
      : folder_(std::move(folder)), addressing_(addressing) {}

  IoSettings read(const Setting& top) {
    for (const Setting& table : tables_of(top, "profibus")) {
      const profibus::LineConfiguration& line = result_.configuration.profibus.emplace_back(read_line(table));
      const Setting& port = blame(table, "port");
      if (!result_.places.ports.emplace(line.port, port.place()).second) {
        port.refuse(fmt::format("two lines use the port '{}'", line.port), "put their slaves under one [[profibus]]");
      }
      const std::vector<io::Device> devices = devices_of(line);
      for (std::size_t index = 0; index < devices.size(); ++index) {
        add_device(devices[index], tables_of(table, "slave")[index]);
      }
    }
    return std::move(result_);
  }

 private:
  std::uint32_t first_byte(const Setting* setting, Area area) const {
    if (setting == nullptr) {
      return 0;
    }
    const auto [address, problem] = iec_lib::parse_address(text::trim(setting->text()), addressing_);
    if (!address) {
      setting->refuse(fmt::format("'{}' is not an address: {}", setting->text(), problem));
    }
    if (address->area != area || address->bit != 0) {
      setting->refuse(area == Area::input ? "'inputs' must be a whole byte of %I, such as \"%IB0\""
                                          : "'outputs' must be a whole byte of %Q, such as \"%QB0\"");
    }
    return address->byte;
  }

  profibus::SlaveSettings read_slave(const Setting& table) const {
    table.table({"name", "address", "gsd", "modules", "inputs", "outputs", "watchdog"});
    profibus::SlaveSettings slave{
        .address = table.require("address", "22").integer(),
        .gsd = profibus::gsd::read(existing_path(table.require("gsd", "\"device.gsd\""), folder_)),
        .inputs = first_byte(table.find("inputs"), Area::input),
        .outputs = first_byte(table.find("outputs"), Area::output)};
    if (const Setting* name = table.find("name")) {
      slave.name = name->text();
    }
    if (const Setting* watchdog = table.find("watchdog")) {
      slave.watchdog = watchdog->duration();
    }
    if (const Setting* modules = table.find("modules")) {
      std::ranges::transform(modules->list(), std::back_inserter(slave.modules), read_module);
    }
    return slave;
  }

  profibus::LineConfiguration read_line(const Setting& table) const {
    table.table({"port", "baud", "address", "slot_time", "retries", "slave"});
    profibus::LineSettings line{.port = table.require("port", "\"/dev/ttyUSB0\"").text()};
    if (const Setting* baud = table.find("baud")) {
      line.baud = baud->integer();
    }
    if (const Setting* address = table.find("address")) {
      line.address = address->integer();
    }
    if (const Setting* slot_time = table.find("slot_time")) {
      line.slot_time = slot_time->duration();
    }
    if (const Setting* retries = table.find("retries")) {
      line.retries = retries->integer();
    }
    const std::span<const Setting> slaves = tables_of(table, "slave");
    for (const Setting& slave : slaves) {
      line.slaves.push_back(read_slave(slave));
    }
    try {
      return resolve_line(line);
    } catch (const profibus::SettingError& error) {
      const Setting& owner = error.slave ? slaves[*error.slave] : table;
      const Setting* const modules = owner.find("modules");
      const bool one_module = error.module && modules != nullptr && *error.module < modules->list().size();
      (one_module ? modules->list()[*error.module] : blame(owner, error.key))
          .refuse(error.what(), error.hint, error.overlap ? text::Code::overlapping_devices : text::Code::bad_setting);
    }
  }

  /// Each line has checked its own devices; this compares those of different lines.
  void add_device(const io::Device& device, const Setting& table) {
    for (const io::Device& other : devices_) {
      if (text::same_name(device.name, other.name)) {
        blame(table, "name").refuse(fmt::format("two devices are named '{}'", device.name), "give each its own 'name'");
      }
      const bool inputs = device.inputs.overlaps(other.inputs);
      if (inputs || device.outputs.overlaps(other.outputs)) {
        const char* const key = inputs ? "inputs" : "outputs";
        const io::ByteRange taken = inputs ? other.inputs : other.outputs;
        blame(table, key)
            .refuse(fmt::format("the {} of '{}' overlap those of '{}'", key, device.name, other.name),
                    fmt::format("'{}' takes the bytes {} to {}", other.name, taken.start, taken.end() - 1),
                    text::Code::overlapping_devices);
      }
    }
    devices_.push_back(device);
    result_.places.devices.emplace(device.name, table.place());
  }

  std::filesystem::path folder_;
  iec_lib::Addressing addressing_;
  IoSettings result_;
  std::vector<io::Device> devices_;
};

}  // namespace

IoSettings read_io_settings(const Setting& top, const std::filesystem::path& folder, iec_lib::Addressing addressing) {
  return IoReader(folder, addressing).read(top);
}

}  // namespace takt::project

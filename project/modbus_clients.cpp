#include "project/modbus_clients.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "project/common_keys.hpp"
#include "project/modbus_keys.hpp"
#include "project/refusals.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::project {
namespace {

using iec_lib::Area;

class ClientReader {
 public:
  ClientReader(IoSettings& io, runtime::Bundle& bundle)
      : io_(io), bundle_(bundle), description_(bundle.program.description) {}

  std::vector<MappingEntry> read() {
    for (const Setting& table : io_.modbus_clients) {
      read_client(table);
    }
    refusals_.raise();
    place_polls();
    add_devices();
    refusals_.raise();
    std::vector<MappingEntry> entries;
    for (const PollEntry& entry : polls_) {
      if (entry.mapping) {
        io::Mapping& mapping = entries.emplace_back(*entry.mapping).mapping;
        mapping.byte = poll_of(entry).block.byte;
        mapping.bit = poll_of(entry).block.bit;
      }
    }
    return entries;
  }

 private:
  struct PollEntry {
    const Setting* table;
    std::size_t client;
    std::size_t unit;
    std::size_t index;
    std::optional<MappingEntry> mapping;
  };

  modbus::Unit& unit_of(const PollEntry& entry) { return bundle_.io.modbus[entry.client].units[entry.unit]; }
  modbus::Poll& poll_of(const PollEntry& entry) { return unit_of(entry).polls[entry.index]; }

  modbus::Link read_link(const Setting& table) {
    if ((table.find("tcp") == nullptr) == (table.find("port") == nullptr)) {
      table.blame("port").refuse("a Modbus connection has either 'tcp' or 'port'",
                                 R"(tcp = "192.168.0.10:502", or port = "/dev/ttyUSB0")");
    }
    if (const Setting* const address = table.find("tcp")) {
      refuse_serial_keys(table);
      return read_tcp_link(*address, table.find("framing"));
    }
    modbus::Link link = read_serial_link(table);
    io_.add_port(link.port, table.blame("port"));
    return link;
  }

  void read_client(const Setting& table) {
    modbus::ClientConfiguration& client = bundle_.io.modbus.emplace_back();
    std::uint8_t default_unit = 1;
    const auto read_own_keys = [&] {
      client.link = read_link(table);
      table.read("timeout", client.timeout, read_microseconds);
      table.read("retries", client.retries, read_unsigned<std::uint8_t>);
      table.read("backoff", client.backoff, read_microseconds);
      table.read("pause", client.pause, read_microseconds);
      table.read("broadcast_delay", client.broadcast_delay, read_microseconds);
      table.read("unit", default_unit, read_unsigned<std::uint8_t>);
    };
    const bool is_sound =
        refusals_.check_keys(
            table, {"name", "tcp", "port", "baud", "parity", "stop_bits", "data_bits", "rs485", "echo", "framing",
                    "timeout", "retries", "backoff", "pause", "broadcast_delay", "unit", "device", "poll"}) &&
        refusals_.attempt(read_own_keys);
    refusals_.each(table, "device", [&](const Setting& device) { read_device(device, client); });
    refusals_.each(table, "poll", [&](const Setting& poll) {
      std::uint8_t number = default_unit;
      poll.read("unit", number, read_unsigned<std::uint8_t>);
      const std::size_t unit = find_unit(number, table, client);
      PollEntry entry{&poll, bundle_.io.modbus.size() - 1, unit, client.units[unit].polls.size()};
      const modbus::Poll read = read_poll(entry, client);
      // Without the client's own keys, it is not known which polls share a unit.
      if (is_sound) {
        require_apart(read, entry);
        client.units[unit].polls.push_back(read);
        polls_.push_back(std::move(entry));
      }
    });
    if (is_sound) {
      refusals_.attempt([&] { finish_client(table, default_unit, client); });
    }
  }

  void finish_client(const Setting& table, std::uint8_t default_unit, modbus::ClientConfiguration& client) {
    if (client.units.empty()) {
      find_unit(default_unit, table, client);
    }
    std::string name = fmt::format("modbus{}", bundle_.io.modbus.size());
    table.read("name", name, &Setting::text);
    for (modbus::Unit& unit : client.units) {
      if (unit.name.empty()) {
        unit.name = client.units.size() == 1 ? name : fmt::format("{}.{}", name, unit.number);
      }
    }
    require_none(flaw_in(client), table);
  }

  std::size_t find_unit(std::uint8_t number, const Setting& table, modbus::ClientConfiguration& client) {
    const auto found = std::ranges::find(client.units, number, &modbus::Unit::number);
    if (found != client.units.end()) {
      return found - client.units.begin();
    }
    client.units.push_back({.number = number});
    unit_tables_.push_back(&table);
    return client.units.size() - 1;
  }

  void read_device(const Setting& table, modbus::ClientConfiguration& client) {
    const std::size_t known = client.units.size();
    const Setting& number = table.table({"unit", "name", "enabled"}).require("unit", "1");
    modbus::Unit& unit = client.units[find_unit(read_unsigned<std::uint8_t>(number), table, client)];
    if (client.units.size() == known) {
      number.refuse(fmt::format("unit {} has a table already", unit.number));
    }
    table.read("name", unit.name, &Setting::text);
    table.read("enabled", unit.switched_off, read_switched_off);
  }

  static modbus::Poll read_poll_keys(const Setting& table) {
    table.table({"unit", "read", "write", "start", "variable", "at", "count", "every", "on_change", "on_failure",
                 "on_stop", "word_order", "byte_order", "function", "max_count"});
    const Setting* const written = table.find("write");
    if ((written == nullptr) == (table.find("read") == nullptr)) {
      table.blame("write").refuse("a poll has either 'read' or 'write'", R"(for instance read = "holding")");
    }
    modbus::Poll poll{read_block(table, written != nullptr ? *written : *table.find("read")), written != nullptr};
    for (const char* const key : poll.writes ? std::array{"on_failure", ""} : std::array{"on_stop", "function"}) {
      if (const Setting* const found = table.find(key)) {
        found->refuse(fmt::format("'{}' is for a poll that {}", key, poll.writes ? "reads" : "writes"));
      }
    }
    table.read(poll.writes ? "on_stop" : "on_failure", poll.holds, read_hold);
    table.read("on_change", poll.on_change, &Setting::flag);
    poll.every = poll.on_change ? std::chrono::microseconds(0) : poll.every;
    table.read("every", poll.every, read_microseconds);
    table.read("max_count", poll.max_count, read_unsigned<std::uint16_t>);
    if (const Setting* const function = table.find("function")) {
      const int single = has_bits(poll.block.table) ? 5 : 6;
      poll.always_multiple = function->integer() == single + 10;
      poll.max_count = poll.always_multiple ? poll.max_count : 1;
      if (!poll.always_multiple && function->integer() != single) {
        function->refuse(fmt::format("this table is written with function {} or {}", single, single + 10));
      }
    }
    return poll;
  }

  /// Gives the entry its mapping, if it has one.
  modbus::Poll read_poll(PollEntry& entry, const modbus::ClientConfiguration& client) const {
    const Setting& table = *entry.table;
    modbus::Poll poll = read_poll_keys(table);
    const Setting* const at = table.find("at");
    const iec_lib::Address address = at != nullptr ? read_place(*at, description_.addressing) : iec_lib::Address();
    if (at != nullptr && address.area != (poll.writes ? Area::output : Area::input)) {
      at->refuse(poll.writes ? "a poll that writes takes its values from %Q"
                             : "a poll that reads puts its values into %I");
    }
    if (at == nullptr || table.find("variable") != nullptr) {
      entry.mapping = read_mapping(table, poll.writes ? io::Flow::output : io::Flow::input);
      shape_mapping(*entry.mapping, description_);
      shape_block(poll.block, table, description_,
                  runtime::find_variable(description_, entry.mapping->mapping.variable));
      // In the process image, BOOLs are bits.
      poll.block.element = poll.block.element == modbus::Element::flag ? modbus::Element::bit : poll.block.element;
      poll.block.bit = address.bit;
      if (address.bit != 0 && entry.mapping->mapping.width != 1) {
        table.blame("at").refuse("only a BOOL can start within a byte");
      }
    } else {
      shape_block(poll.block, table, address);
    }
    poll.block.byte = address.byte;
    if (poll.writes && table.find("function") != nullptr && !poll.always_multiple && poll.block.count() > 1) {
      poll.always_single = true;
    }
    require_none(flaw_in(poll, client.units[entry.unit].number, client), table);
    return poll;
  }

  /// Among the polls of one unit, which may share a byte of bits. Those of different units may not.
  void require_apart(const modbus::Poll& poll, const PollEntry& entry) {
    const auto bits_of = [](const modbus::Block& block) {
      return io::ByteRange{block.byte * 8 + block.bit,
                           block.element == modbus::Element::bit ? block.elements : block.bytes().size * 8};
    };
    for (const PollEntry& earlier : polls_) {
      const modbus::Poll& other = poll_of(earlier);
      if (earlier.client != entry.client || earlier.unit != entry.unit || other.writes != poll.writes) {
        continue;
      }
      const std::uint32_t line = earlier.table->place().line;
      if (entry.table->find("at") != nullptr && earlier.table->find("at") != nullptr &&
          bits_of(poll.block).overlaps(bits_of(other.block))) {
        entry.table->blame("at").refuse(fmt::format("this overlaps the values of the poll in line {}", line), {},
                                        text::Code::overlapping_devices);
      }
      if (poll.writes && other.block.table == poll.block.table && other.block.start < poll.block.end() &&
          poll.block.start < other.block.end()) {
        entry.table->blame("start").refuse(fmt::format("the poll in line {} writes some of these already", line), {},
                                           text::Code::overlapping_devices);
      }
    }
  }

  /// Those without `at`, once the others are known.
  void place_polls() {
    const auto area_of = [](const modbus::Poll& poll) { return poll.writes ? Area::output : Area::input; };
    for (const PollEntry& entry : polls_) {
      if (entry.table->find("at") != nullptr) {
        io_.taken(area_of(poll_of(entry))).push_back(poll_of(entry).block.bytes());
      }
    }
    for (const PollEntry& entry : polls_) {
      if (modbus::Poll& poll = poll_of(entry); entry.table->find("at") == nullptr) {
        poll.block.byte = io_.place_automatically(unit_of(entry).name, area_of(poll), poll.block.bytes().size,
                                                  entry.table->blame("variable"));
      }
    }
  }

  void add_devices() {
    const std::vector<io::Device> devices = devices_of(bundle_.io.modbus);
    for (std::size_t index = 0; index < devices.size(); ++index) {
      refusals_.attempt([&] { io_.add_device(devices[index], *unit_tables_[index]); });
    }
  }

  IoSettings& io_;
  runtime::Bundle& bundle_;
  const iec_lib::ProgramDescription& description_;
  Refusals refusals_;
  std::vector<PollEntry> polls_;
  /// For each unit of all clients.
  std::vector<const Setting*> unit_tables_;
};

}  // namespace

std::vector<MappingEntry> add_modbus_clients(IoSettings& io, runtime::Bundle& bundle) {
  return ClientReader(io, bundle).read();
}

}  // namespace takt::project

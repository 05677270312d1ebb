#include "io/modbus/stored_form.hpp"

#include "io/modbus/validation.hpp"
#include "io/stored_record.hpp"

namespace takt::io::modbus {
namespace {

struct Form {
  // In the order of each enumeration.
  static constexpr auto names(Table /*kind*/) { return std::array{"coils", "discrete", "holding", "input"}; }
  static constexpr auto names(Framing /*kind*/) { return std::array{"tcp", "rtu", "ascii"}; }
  static constexpr auto names(serial::Parity /*kind*/) { return std::array{"none", "even", "odd"}; }
  static constexpr auto names(serial::StopBits /*kind*/) { return std::array{"one", "two"}; }
  static constexpr auto names(serial::Direction /*kind*/) { return std::array{"adapter", "rts", "inverted-rts"}; }
  static constexpr auto names(Element /*kind*/) {
    return std::array{"bit",  "flag", "signed_byte", "unsigned_byte", "raw_byte",
                      "text", "word", "double_word", "long_word"};
  }

  static void fields(Is<Link> auto& link, auto field) {
    field("port", link.port);
    field("baud", link.format.baud);
    field("parity", link.format.parity);
    field("direction", link.format.direction);
    field("stop_bits", link.format.stop_bits);
    field("data_bits", link.format.data_bits);
    field("echo", link.echo);
    field("host", link.host);
    field("tcp_port", link.tcp_port);
    field("framing", link.framing);
  }

  static void fields(Is<Block> auto& block, auto field) {
    field("table", block.table);
    field("start", block.start);
    field("element", block.element);
    field("elements", block.elements);
    field("low_byte_first", block.low_byte_first);
    field("low_word_first", block.low_word_first);
    field("byte", block.byte);
    field("bit", block.bit);
  }

  static void fields(Is<Poll> auto& poll, auto field) {
    fields(poll.block, field);
    field("writes", poll.writes);
    field("every_us", poll.every);
    field("on_change", poll.on_change);
    field("holds", poll.holds);
    field("always_multiple", poll.always_multiple);
    field("max_count", poll.max_count);
    field("always_single", poll.always_single);
  }

  static void fields(Is<Unit> auto& unit, auto field) {
    field("name", unit.name);
    field("number", unit.number);
    field("switched_off", unit.switched_off);
    field("polls", unit.polls);
  }

  static void fields(Is<ClientConfiguration> auto& client, auto field) {
    fields(client.link, field);
    field("timeout_us", client.timeout);
    field("retries", client.retries);
    field("backoff_us", client.backoff);
    field("pause_us", client.pause);
    field("broadcast_delay_us", client.broadcast_delay);
    field("units", client.units);
  }

  static void fields(Is<ServedBlock> auto& served, auto field) {
    fields(served.block, field);
    field("variable", served.variable);
    field("writable", served.writable);
    field("divisible", served.divisible);
  }

  static void fields(Is<ServerConfiguration> auto& server, auto field) {
    field("max_clients", server.max_clients);
    field("idle_timeout_us", server.idle_timeout);
    field("links", server.links);
    field("unit", server.unit);
    field("allowed", server.allowed);
    field("blocks", server.blocks);
  }
};

void require_none(const std::optional<Flaw>& flaw) {
  if (flaw) {
    reject_stored("in its Modbus settings, " + flaw->message);
  }
}

}  // namespace

nlohmann::json write_client(const ClientConfiguration& client) { return StoredRecord<Form>::write(client); }

nlohmann::json write_server(const ServerConfiguration& server) { return StoredRecord<Form>::write(server); }

ClientConfiguration read_client(StoredObject& stored) {
  auto client = StoredRecord<Form>::read<ClientConfiguration>(stored);
  require_none(flaw_in(client.link));
  require_none(flaw_in(client));
  for (const Unit& unit : client.units) {
    std::ranges::for_each(unit.polls, [&](const Poll& poll) { require_none(flaw_in(poll, unit.number, client)); });
  }
  return client;
}

ServerConfiguration read_server(StoredObject& stored) {
  auto server = StoredRecord<Form>::read<ServerConfiguration>(stored);
  std::ranges::for_each(server.links, [](const Link& link) { require_none(flaw_in(link)); });
  const ServedBlock* before = nullptr;
  for (const ServedBlock& served : server.blocks) {
    require_none(flaw_in(served, std::exchange(before, &served)));
  }
  require_none(flaw_in(server));
  return server;
}

}  // namespace takt::io::modbus

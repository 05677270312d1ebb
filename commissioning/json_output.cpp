#include "commissioning/json_output.hpp"

#include <nlohmann/json.hpp>

#include "commissioning/diagnosis.hpp"
#include "commissioning/modbus_scan.hpp"
#include "commissioning/modbus_values.hpp"
#include "commissioning/scan.hpp"
#include "commissioning/timing.hpp"
#include "commissioning/trace.hpp"
#include "iec_lib/values/strings.hpp"

namespace takt::commissioning {
namespace {

using Json = nlohmann::ordered_json;

std::string written(const Json& json, int indent) {
  return json.dump(indent, ' ', true, Json::error_handler_t::replace);
}

Json address_or_null(std::optional<fdl::StationAddress> address) { return address ? Json(number(*address)) : Json(); }

double microseconds(std::chrono::nanoseconds time) { return std::chrono::duration<double, std::micro>(time).count(); }

Json entry(const FoundStation& station) {
  Json json{{"address", number(station.address)},
            {"type", station.is_master ? "master" : "slave"},
            {"ident", station.ident ? Json(*station.ident) : Json()},
            {"master", address_or_null(station.owner)},
            {"configuration", to_hex(station.identifiers)},
            {"gsd", nullptr},
            {"vendor", nullptr},
            {"model", nullptr},
            {"modules", nullptr}};
  if (const std::optional<Description>& description = station.description) {
    json["gsd"] = description->file.string();
    json["vendor"] = description->device.vendor;
    json["model"] = description->device.model;
    if (description->modules) {
      Json& modules = json["modules"] = Json::array();
      for (const GuessedModule& module : *description->modules) {
        modules.push_back({{"name", module.name}, {"alternatives", module.alternatives}});
      }
    }
  }
  return json;
}

Json entry(const profibus::dp::Finding& finding) {
  using Level = profibus::dp::Finding::Level;
  return {{"slot", finding.level >= Level::module ? Json(finding.slot) : Json()},
          {"channel", finding.level == Level::channel ? Json(finding.channel) : Json()},
          {"text", describe(finding)}};
}

Json entry(const profibus::dp::StationFlag& flag) { return flag.name; }

Json entry(const LineTiming& timing) {
  const auto range = [&](BitTimeRange bits) {
    return Json{{"least_bits", bits.least},
                {"least_us", microseconds(timing.duration(bits.least))},
                {"worst_bits", bits.worst},
                {"worst_us", microseconds(timing.duration(bits.worst))}};
  };
  Json slaves = Json::array();
  for (std::size_t index = 0; index < timing.slaves.size(); ++index) {
    const profibus::SlaveConfiguration& slave = timing.line.slaves[index];
    slaves.push_back({{"name", slave.name},
                      {"address", number(slave.address)},
                      {"exchange", range(timing.slaves[index].exchange)},
                      {"watchdog_us", microseconds(slave.watchdog)},
                      {"margin_us", microseconds(timing.slaves[index].margin)},
                      {"margin_at_loss_us", microseconds(timing.slaves[index].margin_at_loss)}});
  }
  return {{"port", timing.line.port},
          {"baud", timing.line.bus.baud},
          {"slot_time_us", microseconds(timing.line.bus.slot_time)},
          {"slaves", slaves},
          {"token_bits", timing.token},
          {"broadcast_bits", timing.broadcast},
          {"cycle", range(timing.cycle)},
          {"latency_us", microseconds(timing.latency)},
          {"cycle_with_adapter_us", microseconds(timing.cycle_with_adapter)},
          {"missing_slave_us", microseconds(timing.missing_slave)},
          {"lost_slave_us", microseconds(timing.lost_slave)},
          {"look_us", microseconds(timing.look)}};
}

Json entry(const FoundUnit& unit) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"unit", unit.number},
          {"vendor", or_null(unit.vendor)},
          {"product", or_null(unit.product)},
          {"revision", or_null(unit.revision)}};
}

/// NaN and the infinities, which JSON lacks, stay text.
Json value_of(iec_lib::ValueKind kind, const std::string& text) {
  if (kind == iec_lib::ValueKind::boolean) {
    return text == "TRUE";
  }
  if (kind == iec_lib::ValueKind::string) {
    return iec_lib::parse_string(text).value.value_or(text);
  }
  return Json::accept(text) ? Json::parse(text) : Json(text);
}

template <typename Item>
Json entries(const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) {
    list.push_back(entry(item));
  }
  return list;
}

}  // namespace

std::string as_json(const std::vector<FoundStation>& stations) {
  return written({{"stations", entries(stations)}}, 2) + "\n";
}

std::string as_json(const DiagnosisReport& report) {
  const Json json{{"address", number(report.station)},
                  {"bytes", to_hex(report.bytes)},
                  {"ident", report.ident},
                  {"master", address_or_null(report.owner)},
                  {"flags", entries(report.flags)},
                  {"findings", entries(report.findings)}};
  return written(json, 2) + "\n";
}

std::string as_json(const std::vector<LineTiming>& lines) { return written({{"lines", entries(lines)}}, 2) + "\n"; }

std::string as_json(const ModbusReading& reading) {
  Json values = Json::array();
  for (const auto& [address, text] : reading.values) {
    values.push_back({{"address", address}, {"value", value_of(reading.type.kind, text)}});
  }
  return written({{"unit", reading.unit},
                  {"table", to_string(reading.table)},
                  {"type", reading.type.name},
                  {"values", values}},
                 2) +
         "\n";
}

std::string as_json(const std::vector<FoundUnit>& units) { return written({{"units", entries(units)}}, 2) + "\n"; }

std::string as_json(const TraceLine& line) {
  const Json json{{"time_us", line.time.count()},    {"from", address_or_null(line.from)},
                  {"to", address_or_null(line.to)},  {"kind", line.kind},
                  {"service", line.reading.service}, {"content", line.reading.content},
                  {"retry", line.is_retry},          {"bytes", to_hex(line.bytes)}};
  return written(json, -1);
}

}  // namespace takt::commissioning

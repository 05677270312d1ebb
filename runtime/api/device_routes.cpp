#include <array>

#include "runtime/api/inspecting.hpp"
#include "runtime/api/routes.hpp"
#include "runtime/inspection/station_view.hpp"

namespace takt::runtime::api {
namespace {

using iec_lib::Area;

constexpr std::size_t most_bytes = 256;

Json represent(const std::optional<io::Counters>& counters) {
  Json json = Json::object();
  if (counters) {
    for (const io::CounterKind& kind : io::counter_kinds) {
      json[std::string(kind.name)] = *counters.*kind.value;
    }
  }
  return json;
}

Json represent_bytes(const Inspection& inspection, const StationData& data, Area area) {
  Json list = Json::array();
  for (const auto& [number, value, forced] : data.bytes) {
    list.push_back({{"address", or_null(address_text(inspection.catalogue->description(), area, number * 8ULL, 8))},
                    {"byte", number},
                    {"value", or_null(value)},
                    {"forced", forced}});
  }
  return list;
}

Json represent(const Inspection& inspection, const Wire& wire) {
  return {{"name", wire.variable.path},
          {"address", or_null(inspection.catalogue->wiring().address_of(wire.variable))},
          {"type", wire.variable.type->name},
          {"area", wire.area == Area::input ? "input" : "output"},
          {"byte", wire.first_bit / 8},
          {"bit", wire.first_bit % 8},
          {"bits", wire.bits},
          {"forced", inspection.forced->touches(wire.variable)}};
}

Json represent(const Inspection& inspection, const io::StationReport& station) {
  // In the order of `io::Condition`.
  constexpr std::array<std::string_view, 8> conditions{"starting",    "online",     "faulty",    "switched_off",
                                                       "unreachable", "mismatched", "not_ready", "line_down"};
  const StationData inputs = view_station(inspection, station, Area::input, most_bytes);
  const StationData outputs = view_station(inspection, station, Area::output, most_bytes);
  Json variables = Json::array();
  for (const StationData* data : {&inputs, &outputs}) {
    for (const Wire& wire : data->wires) {
      variables.push_back(represent(inspection, wire));
    }
  }
  const io::StationDescription& description = station.description;
  return {{"name", station.device.name},
          {"protocol", description.protocol},
          {"address", or_null(description.address)},
          {"model", description.model.empty() ? Json() : Json(description.model)},
          {"state", conditions.at(static_cast<std::size_t>(station.condition))},
          {"online", station.state.online},
          {"enabled", !station.state.switched_off},
          {"problem", station.state.problem},
          {"hint", station.state.hint},
          {"counters", represent(station.counters)},
          {"outputs_safe", station.outputs_safe},
          {"inputs", represent_bytes(inspection, inputs, Area::input)},
          {"outputs", represent_bytes(inspection, outputs, Area::output)},
          {"truncated", inputs.is_truncated || outputs.is_truncated},
          {"variables", std::move(variables)}};
}

Json devices(const Call& call) {
  const Inspection inspection = inspect(call, true);
  Json buses = Json::array();
  for (const io::BusReport& bus : inspection.buses) {
    Json stations = Json::array();
    for (const io::StationReport& station : bus.stations) {
      stations.push_back(represent(inspection, station));
    }
    buses.push_back({{"kind", bus.kind},
                     {"name", bus.name},
                     {"baud", or_null(bus.baud)},
                     {"mode", bus.mode ? Json(to_string(*bus.mode)) : Json()},
                     {"masters", bus.masters},
                     {"outputs_safe", bus.outputs_safe && !bus.stations.empty()},
                     {"counters", represent(bus.counters)},
                     {"devices", std::move(stations)}});
  }
  return {
      {"checksum", inspection.program.checksum}, {"simulated", inspection.is_simulated}, {"buses", std::move(buses)}};
}

}  // namespace

std::vector<Route> device_routes() { return {{"GET", "/api/v1/devices", Role::view, Lane::browsing, devices}}; }

}  // namespace takt::runtime::api

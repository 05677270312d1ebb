#include "runtime/api/representation.hpp"

#include <nlohmann/json.hpp>

namespace takt::runtime::api {
namespace {

double microseconds(std::chrono::nanoseconds time) { return std::chrono::duration<double, std::micro>(time).count(); }

Json to_json(const TimeDistribution::Bucket& bucket) {
  return {{"below", microseconds(bucket.limit)}, {"count", bucket.count}};
}

Json to_json(const NamedValue& each) { return {{"name", each.name}, {"value", each.value}}; }

Json to_json(const ProgramIdentity& program) { return {{"name", program.name}, {"checksum", program.checksum}}; }

Json to_json(const Change& change) {
  return {{"kind", to_string(change.kind)}, {"subject", change.subject}, {"detail", change.detail}};
}

Json to_json(const io::DeviceState& device) {
  return {{"name", device.name},
          {"online", device.online},
          {"problem", device.problem},
          {"hint", device.hint},
          {"enabled", !device.switched_off}};
}

Json to_json(const io::LineState& line) {
  return {{"name", line.name}, {"mode", to_string(line.mode)}, {"masters", line.masters}};
}

Json to_json(const JournalEntry& entry) {
  return {{"number", entry.number},
          {"time", entry.time},
          {"severity", to_string(entry.severity)},
          {"who", entry.who},
          {"message", entry.message}};
}

Json to_json(const Fault& fault) {
  const text::Place& place = fault.place;
  return {{"message", fault.message},
          {"file", place.file},
          {"line", place.line},
          {"column", place.column},
          {"excerpt", place.excerpt},
          {"mark_start", place.mark_start},
          {"mark_length", place.mark_length},
          {"instance", fault.instance},
          {"task", fault.task},
          {"scan", fault.scan},
          {"time_ns", fault.time}};
}

Json to_json(const TaskStatistics& task);

template <typename Item>
Json to_json(const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) {
    list.push_back(to_json(item));
  }
  return list;
}

template <typename Item>
Json to_json(const std::optional<Item>& item) {
  return item ? to_json(*item) : Json();
}

Json to_json(const TimeDistribution& times) {
  return {{"mean", microseconds(times.mean)},
          {"p99", microseconds(times.p99)},
          {"max", microseconds(times.max)},
          {"histogram", to_json(times.histogram)}};
}

Json to_json(const TaskStatistics& task) {
  return {{"name", task.name},
          {"interval_us", microseconds(task.interval)},
          {"priority", task.priority},
          {"watchdog_us", microseconds(task.watchdog)},
          {"scans", task.scans},
          {"overruns", task.overruns},
          {"latency_us", to_json(task.latency)},
          {"execution_us", to_json(task.execution)}};
}

}  // namespace

Json represent(const ControllerStatus& status) {
  return {
      {"state", to_string(status.state)}, {"program", to_json(status.program)}, {"previous", to_json(status.previous)},
      {"fault", to_json(status.fault)},   {"forces", to_json(status.forces)},   {"warnings", status.warnings},
      {"tasks", to_json(status.tasks)},   {"devices", to_json(status.devices)}, {"lines", to_json(status.lines)}};
}

Json represent(const LoadReport& report) {
  return {{"program", to_json(report.program)}, {"changes", to_json(report.changes)}};
}

Json represent(const Reading& reading) {
  Json values = to_json(reading.values);
  for (std::size_t index = 0; index < reading.forced.size(); ++index) {
    values[index]["forced"] = reading.forced[index];
  }
  return {{"checksum", reading.checksum}, {"time_ns", reading.time.count()}, {"values", std::move(values)}};
}

Json represent(const std::vector<JournalEntry>& entries) { return {{"entries", to_json(entries)}}; }

}  // namespace takt::runtime::api

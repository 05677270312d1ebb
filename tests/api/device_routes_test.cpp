// The route for devices, and the metrics.
#include <csignal>
#include <fstream>
#include <set>

#include "runtime/api/exposition.hpp"
#include "tests/api/inspected_controller.hpp"
#include "tests/modbus/sockets.hpp"

namespace takt::cli {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

class DeviceRoutes : public InspectedController {
 protected:
  Json device(const std::string& name, std::size_t bus = 0) const {
    return named(get("devices")["buses"][bus]["devices"], name);
  }

  testing::AssertionResult comes_to(const std::string& name, const std::string& pointer, const Json& value) const {
    const auto present = [&] { return device(name)[Json::json_pointer(pointer)]; };
    return eventually([&] { return present() == value; }) ? testing::AssertionSuccess()
                                                          : testing::AssertionFailure() << device(name);
  }

  void run_press() {
    simulate();
    takt(0, {"load", std::filesystem::absolute("examples/press")});
  }

  /// As Prometheus's client library for Python reads them.
  Json samples_in(const std::string& text) const {
    folder.write("metrics.txt", text);
    // Debian's packages are for Debian's own interpreter.
    const Outcome outcome =
        TaktProcess(".", {"tests/api/read_metrics.py", folder / "metrics.txt"}, nullptr, "/usr/bin/python3").wait();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return Json::parse(outcome.out);
  }

  Json scrape() const { return samples_in(request(token, {"GET", "/metrics"}).body); }

  /// The values of the samples that have those labels, among others.
  static std::vector<double> values(const Json& samples, const std::string& name, const Json& labels = Json::object()) {
    std::vector<double> found;
    for (const Json& sample : samples) {
      Json merged = sample["labels"];
      merged.update(labels);
      if (sample["name"] == name && merged == sample["labels"]) {
        found.push_back(sample["value"]);
      }
    }
    return found;
  }

  static double value(const Json& samples, const std::string& name, const Json& labels = Json::object()) {
    const std::vector<double> found = values(samples, name, labels);
    EXPECT_EQ(found.size(), 1) << name << labels;
    return found.empty() ? -1 : found.front();
  }

  modbus_tests::ReservedPort server_port;
};

TEST_F(DeviceRoutes, AProfibusLineShowsItsStationsWithTheirBitsAndNames) {
  run_press();
  ASSERT_TRUE(comes_to("valves", "/state", "online"));
  ASSERT_TRUE(comes_to("valves", "/outputs_safe", false));
  const Json answer = get("devices");
  EXPECT_EQ(answer["simulated"], true);
  const Json& bus = answer["buses"].at(0);
  EXPECT_EQ(bus["kind"], "profibus");
  EXPECT_EQ(bus["baud"], 187500);
  EXPECT_EQ(bus["masters"], Json{2});
  EXPECT_EQ(column(bus["devices"], "address"), (Json{22, 23}));
  const Json& valves = bus["devices"][0];
  EXPECT_THAT(valves["model"], HasSubstr("ET 200B"));
  EXPECT_GT(valves["counters"]["exchanges"], 0);
  EXPECT_EQ(column(valves["variables"], "name"), (Json{"at_top", "at_slow_down", "plate_loaded", "line_fault", "lower",
                                                       "raise", "throttle", "relieve", "alarm"}));
  EXPECT_EQ(column(bus["devices"][1]["inputs"], "address"), (Json{"%IB2", "%IB3"}));
  EXPECT_EQ(bus["devices"][1]["variables"], Json::parse(R"([{"name": "pressure", "address": "%IW2", "type": "INT",
    "area": "input", "byte": 2, "bit": 0, "bits": 16, "forced": false}])"));

  takt(0, {"force", "%IB0", "16#09"});
  takt(0, {"force", "%QB0", "16#80"});
  EXPECT_EQ(device("valves")["inputs"], Json::parse(R"([{"address": "%IB0", "byte": 0, "value": 9, "forced": 255}])"));
  EXPECT_EQ(named(device("valves")["variables"], "alarm")["forced"], true);
  EXPECT_TRUE(comes_to("valves", "/outputs/0/value", 0x80));
  takt(0, {"stop"});
  EXPECT_EQ(device("valves")["outputs"][0]["value"], 0);
  EXPECT_EQ(get("devices")["buses"][0]["outputs_safe"], true);

  const Json losses = device("gauge")["counters"]["losses"];
  takt(0, {"device", "off", "gauge"});
  EXPECT_TRUE(comes_to("gauge", "/state", "switched_off"));
  EXPECT_EQ(device("gauge")["counters"]["losses"], losses);
}

TEST_F(DeviceRoutes, MappedVariablesShowAtTheirPlacesAndHeldOutputsAreNotCalledZero) {
  simulate();
  folder.write("project/takt.toml", "[[modbus]]\nname = 'meter'\ntimeout = '5s'\ntcp = '" + server_port.address() + R"('
poll = [{read = 'holding', variable = 'main.levels'}, {read = 'coils', variable = 'main.bits'},
        {write = 'holding', start = 9, count = 1, at = '%QW0', on_stop = 'hold'},
        {write = 'holding', start = 20, count = 200, at = '%QW2'}])");
  load("PROGRAM main VAR levels : ARRAY[1..2] OF INT; bits : ARRAY[0..9] OF BOOL; END_VAR %QW0 := 5; END_PROGRAM");
  takt(0, {"force", "main.levels[2]", "258"});
  takt(0, {"force", "main.bits[9]", "TRUE"});
  ASSERT_TRUE(comes_to("meter", "/outputs/0/value", 5));
  const Json meter = device("meter");
  const auto input = [&](const std::string& name, int into) {
    const int byte = named(meter["variables"], name)["byte"].get<int>() + into;
    const auto found = std::ranges::find(meter["inputs"], byte, [](const Json& each) -> int { return each["byte"]; });
    return Json{found->at("value"), found->at("forced")};
  };
  EXPECT_EQ(input("main.levels", 1), (Json{0, 0}));
  EXPECT_EQ(input("main.levels", 2), (Json{2, 255}));
  EXPECT_EQ(input("main.levels", 3), (Json{1, 255}));
  EXPECT_EQ(input("main.bits", 0), (Json{0, 0}));
  EXPECT_EQ(input("main.bits", 1), (Json{2, 2}));
  const int first = named(meter["variables"], "main.bits")["byte"];
  EXPECT_EQ(post("variables", {{"path", "main.bits[9]"}})["variable"]["address"],
            "%IX" + std::to_string(first + 1) + ".1");
  EXPECT_EQ(meter["outputs"].size(), 256);
  EXPECT_EQ(meter["truncated"], true);
  takt(0, {"stop"});
  EXPECT_EQ(device("meter")["outputs"][0]["value"], nullptr);
  EXPECT_EQ(device("meter")["outputs"][2]["value"], 0);
}

TEST_F(DeviceRoutes, AnArrayThatReachesBeyondADeviceShowsItsPartsThere) {
  simulate();
  folder.write("project/takt.toml", "[[modbus]]\nname = 'meter'\ntcp = '" + server_port.address() +
                                        "'\npoll = [{read = 'holding', count = 3, at = '%IW6'}]");
  load(R"(TYPE Pair : STRUCT low, high : INT; END_STRUCT; END_TYPE
    PROGRAM main VAR pairs AT %IB0 : ARRAY[1..9] OF Pair; END_VAR END_PROGRAM)");
  const Json variables = device("meter")["variables"];
  EXPECT_EQ(column(variables, "name"), (Json{"main.pairs[2].high", "main.pairs[3]"}));
  EXPECT_EQ(column(variables, "address"), (Json{"%IW6", "%IB8"}));
}

TEST_F(DeviceRoutes, AServerCountsItsRequestsAndAClientItsLosses) {
  TaktProcess server = [&] {
    folder.write("other/main.st", "PROGRAM main VAR n : INT; END_VAR END_PROGRAM");
    folder.write("other/takt.toml", "[modbus_server]\nlisten = '" + server_port.address() +
                                        "'\nmap = [{table = 'holding', start = 0, variable = 'main.n'}]");
    return TaktProcess(folder.path(), {"run", "other"});
  }();
  const modbus_tests::ReservedPort own;
  folder.write("project/takt.toml", "[modbus_server]\nlisten = '" + own.address() +
                                        "'\nmap = [{table = 'holding', start = 0, variable = 'main.n'}]\n"
                                        "[[modbus]]\nname = 'meter'\ntimeout = '5s'\ntcp = '" +
                                        server_port.address() + "'\npoll = [{read = 'holding', variable = 'main.n'}]");
  load("PROGRAM main VAR n : INT; END_VAR END_PROGRAM");

  const modbus_tests::RawClient client(own);
  client.read(0, 1);
  client.read(0, 1);
  EXPECT_EQ(client.ask("03 00 07 00 01"), "83 02");
  client.send("00 01 00 00 FF FF 01 03");
  EXPECT_EQ(client.receive(), "closed");
  const Json bus = get("devices")["buses"][0];
  EXPECT_EQ(bus["name"], own.address());
  EXPECT_EQ(bus["counters"], Json::parse(R"({"exchanges": 3, "retries": 0, "timeouts": 0, "damaged_frames": 1,
    "rejections": 1, "losses": 0})"));

  ASSERT_TRUE(eventually([&] { return device("meter", 1)["online"] == true; }));
  server.send(SIGTERM);
  server.wait();
  ASSERT_TRUE(eventually([&] { return device("meter", 1)["state"] == "line_down"; }));
  ASSERT_TRUE(eventually([&] { return device("meter", 1)["counters"]["losses"] == 1; }));
  EXPECT_THAT(device("meter", 1)["problem"], HasSubstr(server_port.address()));

  const Json samples = scrape();
  EXPECT_EQ(value(samples, "takt_bus_exchanges_total", {{"kind", "modbus_server"}, {"bus", own.address()}}), 3);
  EXPECT_EQ(value(samples, "takt_device_losses_total", {{"device", "meter"}}), 1);
  EXPECT_EQ(value(samples, "takt_device_online", {{"device", "meter"}}), 0);
}

TEST_F(DeviceRoutes, MetricsNeedATokenButNoProgram) {
  EXPECT_EQ(request("", {"GET", "/metrics"}).status, 401);
  const Json samples = scrape();
  EXPECT_EQ(values(samples, "takt_state"), (std::vector<double>{1, 0, 0, 0}));
  EXPECT_EQ(value(samples, "takt_state", {{"state", "EMPTY"}}), 1);
  EXPECT_GT(value(samples, "process_resident_memory_bytes"), 1e6);
  EXPECT_GT(value(samples, "process_virtual_memory_bytes"), value(samples, "process_resident_memory_bytes"));
  EXPECT_GT(value(samples, "process_open_fds"), 3);
  EXPECT_NEAR(value(samples, "process_start_time_seconds"), static_cast<double>(std::time(nullptr)), 600);
}

TEST_F(DeviceRoutes, MetricsAgreeWithTheStatusAndAreAllDocumented) {
  run_press();
  takt(0, {"force", "line_fault", "TRUE"});
  ASSERT_TRUE(eventually([&] { return get("status")["tasks"][0]["scans"] > 10; }));
  takt(0, {"stop"});
  const Json status = get("status");
  const Json samples = scrape();
  EXPECT_EQ(value(samples, "takt_state", {{"state", "STOP"}}), 1);
  EXPECT_EQ(value(samples, "takt_program_info", {{"program", "press"}, {"checksum", status["program"]["checksum"]}}),
            1);
  EXPECT_EQ(value(samples, "takt_forces"), 1);
  EXPECT_EQ(value(samples, "takt_task_interval_seconds"), 0.01);
  EXPECT_EQ(value(samples, "takt_device_info", {{"device", "gauge"}, {"address", "23"}, {"kind", "profibus"}}), 1);
  const Json& task = status["tasks"][0];
  const double scans = task["scans"];
  EXPECT_EQ(value(samples, "takt_task_scans_total", {{"task", task["name"]}}), scans);
  EXPECT_EQ(value(samples, "takt_task_execution_seconds_count"), scans);
  EXPECT_NEAR(value(samples, "takt_task_execution_seconds_sum") / scans,
              task["execution_us"]["mean"].get<double>() / 1e6, 1e-9);

  const std::string documentation = (std::ostringstream() << std::ifstream("docs/metrics.md").rdbuf()).str();
  std::set<std::string> series;
  for (const Json& sample : samples) {
    const std::string name = sample["name"];
    EXPECT_TRUE(series.insert(name + sample["labels"].dump()).second) << sample;
    EXPECT_NE(sample["help"], "") << sample;
    EXPECT_EQ(sample["type"] == "counter", name.ends_with("_total")) << sample;
    const std::string family = sample["type"] == "histogram" ? name.substr(0, name.rfind('_')) : name;
    EXPECT_NE(documentation.find("`" + family + "`"), std::string::npos) << family;
  }
}

TEST_F(DeviceRoutes, HistogramsAreCumulativeAndLabelsStayText) {
  runtime::api::Exposition out;
  out.histogram("wait_seconds", "Waits.");
  out.add({.histogram = {{1024ns, 1}, {1088ns, 2}, {2048ns, 4}, {4352ns, 8}, {100s, 16}}, .sum = 1500ms},
          {{"name", "a\"} 1\nb\\ \xC3\xA4\xFF"}});
  const Json samples = samples_in(out.text());
  const std::vector<double> buckets = values(samples, "wait_seconds_bucket", {{"name", "a\"} 1\nb\\ \u00E4\uFFFD"}});
  std::vector<double> expected(25, 15);
  expected[0] = 1;
  expected[1] = expected[2] = 7;
  expected.back() = 31;
  EXPECT_EQ(buckets, expected);
  EXPECT_EQ(value(samples, "wait_seconds_bucket", {{"le", "2.048e-06"}}), 7);
  EXPECT_EQ(value(samples, "wait_seconds_bucket", {{"le", "+Inf"}}), 31);
  EXPECT_EQ(value(samples, "wait_seconds_count"), 31);
  EXPECT_EQ(value(samples, "wait_seconds_sum"), 1.5);
}

}  // namespace
}  // namespace takt::cli

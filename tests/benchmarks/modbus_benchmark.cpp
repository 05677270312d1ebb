// Measures the Modbus server beside one made of libmodbus, and the client with many devices. docs/performance.md has
// the method and the figures.
#include <fmt/core.h>
#include <modbus/modbus.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <future>
#include <nlohmann/json.hpp>
#include <thread>

#include "tests/cli/takt_process.hpp"
#include "tests/modbus/sockets.hpp"

namespace takt::modbus_tests {
namespace {

using namespace std::chrono_literals;
using cli::TaktProcess;
using Clock = std::chrono::steady_clock;
using Json = nlohmann::json;

constexpr int registers = 10;
constexpr int rounds = 9;
constexpr std::chrono::seconds round_time{1};
constexpr int devices = 200;
constexpr std::chrono::seconds polling_time{20};

void require(bool holds, const std::string& problem) {
  if (!holds) {
    throw std::runtime_error(problem);
  }
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// Each client has its own thread and connection, and asks again as soon as it has its reply.
double requests_per_second(const ReservedPort& port, int clients, bool writes) {
  const Clock::time_point start = Clock::now() + 100ms;
  const auto ask = [&] {
    const std::unique_ptr<modbus_t, decltype(&modbus_free)> context(modbus_new_tcp("127.0.0.1", port.number()),
                                                                    modbus_free);
    require(modbus_connect(context.get()) == 0, "cannot connect");
    std::array<std::uint16_t, registers> values{};
    std::this_thread::sleep_until(start);
    double count = 0;
    for (; Clock::now() < start + round_time; ++count) {
      const int done = writes ? modbus_write_registers(context.get(), 0, registers, values.data())
                              : modbus_read_registers(context.get(), 0, registers, values.data());
      if (done != registers) {
        throw std::runtime_error(modbus_strerror(errno));
      }
    }
    modbus_close(context.get());
    return count;
  };
  std::vector<std::future<double>> counts(clients);
  std::ranges::generate(counts, [&] { return std::async(std::launch::async, ask); });
  double total = 0;
  for (std::future<double>& count : counts) {
    total += count.get();
  }
  return total / round_time.count();
}

/// `takt run` as a controller of a project in the folder.
class Controller {
 public:
  Controller(const support::ScratchFolder& folder, std::vector<std::string> arguments)
      : folder_(folder.path()), process_(folder_, std::move(arguments)) {
    require(cli::eventually([this] {
              return ask({"status", "--json"}).find("\"RUN\"") != std::string::npos;
            }),
            "takt does not start");
  }

  std::string ask(std::vector<std::string> command) const {
    command.insert(command.end(), {"--plc", "plc"});
    return TaktProcess(folder_, command).wait().out;
  }

 private:
  std::string folder_;
  TaktProcess process_;
};

void measure_server() {
  const ReservedPort ours;
  const ReservedPort theirs;
  const support::ScratchFolder folder;
  folder.write("main.st",
               "PROGRAM main VAR values : ARRAY[0..9] OF UINT; END_VAR values[0] := values[0] + 1; END_PROGRAM");
  folder.write(
      "takt.toml",
      fmt::format(
          "[modbus_server]\nlisten = '{}'\nmap = [{{table = 'holding', variable = 'main.values', writable = true}}]",
          ours.address()));
  const Controller controller(folder, {"run", ".", "--state", "plc"});
  const TaktProcess yardstick(".", {std::to_string(theirs.number())}, nullptr, "../tests/bin/libmodbus_server");
  require(yardstick.says("ready"), "libmodbus does not start");

  fmt::print("Requests a second, of {} holding registers: the medians of {} rounds\n", registers, rounds);
  fmt::print("{:8}{:>8}{:>10}{:>11}{:>7}  (least, most)\n", "", "clients", "Takt", "libmodbus", "ratio");
  for (const auto& [writes, clients] : {std::pair(false, 1), {false, 32}, {true, 1}, {true, 32}}) {
    std::array<std::vector<double>, 2> rates;
    std::vector<double> ratios;
    for (int round = 0; round < rounds; ++round) {
      for (const int server : {round % 2, 1 - round % 2}) {
        rates.at(server).push_back(requests_per_second(server == 0 ? ours : theirs, clients, writes));
      }
      ratios.push_back(rates[0].back() / rates[1].back());
    }
    fmt::print("{:8}{:8}{:10.0f}{:11.0f}{:7.2f}  ({:.2f}, {:.2f})\n", writes ? "write" : "read", clients,
               median(rates[0]), median(rates[1]), median(ratios), std::ranges::min(ratios), std::ranges::max(ratios));
  }
}

/// The plant model gives each device a new value every millisecond, so each poll shows in the program as a change.
void write_polling_project(const support::ScratchFolder& folder, int polled) {
  folder.write("main.st", fmt::format(R"(
    VAR_GLOBAL inputs AT %IW0 : ARRAY[1..{0}, 1..{1}] OF UINT; END_VAR
    PROGRAM counter
      VAR counts : BOOL; window : TON; last, polls : ARRAY[1..{0}] OF UINT; fewest, most : UINT; i : INT; END_VAR
      window(IN := counts, PT := T#{2}s);
      fewest := 65535;
      FOR i := 1 TO {0} DO
        IF counts AND NOT window.Q AND inputs[i, 1] <> last[i] THEN polls[i] := polls[i] + 1; END_IF;
        last[i] := inputs[i, 1];
        fewest := MIN(fewest, polls[i]);
        most := MAX(most, polls[i]);
      END_FOR;
    END_PROGRAM
    CONFIGURATION c RESOURCE r ON PLC
      TASK fast(INTERVAL := T#1ms, PRIORITY := 1); PROGRAM main WITH fast : counter;
    END_RESOURCE END_CONFIGURATION)",
                                      devices, registers, polling_time.count()));
  folder.write("plant.st", fmt::format("PROGRAM plant VAR n : UINT; i : INT; END_VAR n := n + 1; FOR i := 1 TO {} DO "
                                       "inputs[i, 1] := n; END_FOR; END_PROGRAM",
                                       devices));
  std::string settings = "[project]\nsources = ['main.st']\n[simulation]\nplant = 'plant.st'\n";
  for (int device = 0; device < polled; ++device) {
    // The simulation puts a port of its own in place of each address.
    settings += fmt::format(
        "[[modbus]]\ntcp = '127.0.0.1:{}'\npoll = [{{read = 'holding', at = '%IW{}', count = {}, every = '100ms'}}]\n",
        10000 + device, 2 * registers * device, registers);
  }
  folder.write("takt.toml", settings);
}

void measure_client(int polled) {
  const support::ScratchFolder folder;
  write_polling_project(folder, polled);
  const Controller controller(folder, {"run", ".", "--simulate", "--state", "plc"});
  std::this_thread::sleep_for(1s);
  controller.ask({"write", "main.counts", "TRUE"});
  std::this_thread::sleep_for(polling_time + 100ms);
  const Json status = Json::parse(controller.ask({"status", "--json"}));
  const auto online =
      std::ranges::count_if(status.at("devices"), [](const Json& device) { return device.at("online").get<bool>(); });
  const auto polls = [&](const char* name) { return polled == 0 ? 0 : std::stoi(controller.ask({"read", name})); };
  const Json& task = status.at("tasks").at(0);
  const Json& latency = task.at("latency_us");
  fmt::print("{:7}{:8}{:8}{:6}{:9.1f}{:8.0f}{:8.0f}{:10}\n", polled, online, polls("main.fewest"), polls("main.most"),
             latency.at("mean").get<double>(), latency.at("p99").get<double>(), latency.at("max").get<double>(),
             task.at("overruns").get<int>());
}

}  // namespace
}  // namespace takt::modbus_tests

int main() try {
  using namespace takt::modbus_tests;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  measure_server();
  fmt::print("\nPolls of each device in {} s, of {} due, and the latency of a 1 ms task in us\n", polling_time.count(),
             polling_time / 100ms);
  fmt::print("devices  online  fewest  most     mean     p99     max  overruns\n");
  for (const int polled : {0, devices, 0, devices}) {
    measure_client(polled);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "modbus_benchmark: %s\n", error.what());
  return 1;
}

#include "io/profibus/simulation/simulated_line.hpp"

#include <algorithm>
#include <utility>

#include "io/line_thread.hpp"
#include "io/profibus/dp/telegrams.hpp"
#include "io/profibus/simulation/segment.hpp"
#include "io/serial/port.hpp"

namespace takt::io::profibus::simulation {
namespace {

using namespace std::chrono_literals;
using Clock = serial::Instant::clock;

/// The resolution of the watchdogs.
constexpr auto longest_sleep = 10ms;

LineConfiguration adjusted(LineConfiguration line, std::string port) {
  line.port = std::move(port);
  line.bus.slot_time = std::max<std::chrono::nanoseconds>(line.bus.slot_time, 200ms);
  line.bus.retries = std::max<std::uint8_t>(line.bus.retries, 2);
  line.bus.other_masters.reset();
  line.bus.is_passive = false;
  for (fms::ConnectionConfiguration& connection : line.fms.connections) {
    connection.switched_off = true;
  }
  line.direction = serial::Direction::adapter;
  if (line.auto_clear) {
    line.auto_clear = std::max<std::chrono::milliseconds>(*line.auto_clear, 3s);
  }
  for (SlaveConfiguration& slave : line.slaves) {
    slave.watchdog = std::max<std::chrono::milliseconds>(slave.watchdog, 3s);
    // At the highest rates the two threads would otherwise take a core each.
    slave.min_interval = std::max<std::chrono::microseconds>(slave.min_interval, 1ms);
  }
  return line;
}

class SimulatedSlaves final : public SimulatedDevices {
 public:
  SimulatedSlaves(const LineConfiguration& line, serial::PseudoTerminal terminal)
      : SimulatedDevices(devices_of(line)),
        port_end_(std::move(terminal.port_end)),
        port_(std::move(terminal.device_end)),
        segment_(line),
        input_area_(inputs().extent()),
        output_area_(outputs().extent()),
        thread_(start_line_thread("takt-slaves", [this](const std::stop_token& stop) { run(stop); })) {}

 private:
  void run(const std::stop_token& stop) {
    while (!stop.stop_requested() && !port_.error()) {
      const serial::Received received = port_.read(Clock::now() + longest_sleep);
      sense_inputs();
      const std::span<const std::uint8_t> replies = segment_.receive(received.bytes, Clock::now());
      // Before the reply, so that outputs which the master knows to be delivered are also those that the plant sees.
      drive_outputs();
      port_.write(replies);
    }
  }

  void sense_inputs() {
    inputs().fetch(input_area_);
    for (Slave& slave : segment_.slaves()) {
      if (const ByteRange& range = slave.device().inputs; range.size > 0) {
        dp::copy_converting(std::span(input_area_).subspan(range.start, range.size), slave.device().input_numbers,
                            slave.inputs());
      }
    }
  }

  void drive_outputs() {
    for (const Slave& slave : segment_.slaves()) {
      if (const ByteRange& range = slave.device().outputs; range.size > 0) {
        dp::copy_converting(slave.outputs(), slave.device().output_numbers,
                            std::span(output_area_).subspan(range.start, range.size));
      }
    }
    outputs().publish(output_area_);
  }

  FileDescriptor port_end_;
  serial::Port port_;
  Segment segment_;
  std::vector<std::uint8_t> input_area_;
  std::vector<std::uint8_t> output_area_;
  /// Last, so that it has ended before the rest is destroyed.
  std::jthread thread_;
};

}  // namespace

SimulatedLine simulate(const LineConfiguration& line) {
  serial::PseudoTerminal terminal = serial::open_pseudo_terminal();
  SimulatedLine simulated{nullptr, adjusted(line, terminal.path)};
  simulated.devices = std::make_unique<SimulatedSlaves>(simulated.line, std::move(terminal));
  return simulated;
}

}  // namespace takt::io::profibus::simulation

#include "io/modbus/simulation.hpp"

#include <algorithm>
#include <deque>

#include "io/line_thread.hpp"
#include "io/modbus/listener.hpp"
#include "io/modbus/simulated_unit.hpp"

namespace takt::io::modbus {
namespace {

using namespace std::chrono_literals;

class SimulatedUnits final : public SimulatedDevices {
 public:
  explicit SimulatedUnits(std::vector<ClientConfiguration>& clients)
      : SimulatedDevices(devices_of(clients)), input_area_(inputs().extent()), output_area_(outputs().extent()) {
    for (ClientConfiguration& client : clients) {
      play(client);
    }
    thread_ = start_line_thread("takt-units", [this](const std::stop_token& stop) {
      const std::stop_callback ending(stop, [this] { loop_.stop(); });
      loop_.run();
    });
  }

 private:
  struct Line final : Responder {
    Line(SimulatedUnits& all, const ClientConfiguration& client)
        : owner(all), has_broadcast(client.is_broadcast(0)), units(client.units.begin(), client.units.end()) {}

    bool answer(const Message& request, Bytes& reply) override {
      owner.inputs().fetch(owner.input_area_);
      for (SimulatedUnit& unit : units) {
        if (unit.number() == request.unit || (request.unit == 0 && has_broadcast)) {
          unit.answer(request.pdu, reply, owner.input_area_, owner.output_area_);
        }
      }
      // Before the reply, so that outputs which the client knows to be delivered are also those that the plant sees.
      owner.outputs().publish(owner.output_area_);
      return true;
    }

    SimulatedUnits& owner;
    bool has_broadcast;
    std::vector<SimulatedUnit> units;
  };

  void play(ClientConfiguration& client) {
    // The threads may have to wait for a core.
    client.timeout = std::max<std::chrono::microseconds>(client.timeout, 2s);
    Link& link = client.link;
    link.echo = false;
    link.format.direction = serial::Direction::adapter;
    Listener::Rules rules;
    for (const Unit& unit : client.units) {
      rules.units.set(unit.number);
    }
    Line& line = lines_.emplace_back(*this, client);
    if (link.is_serial()) {
      serial::PseudoTerminal terminal = serial::open_pseudo_terminal();
      link.port = terminal.path;
      port_ends_.push_back(std::move(terminal.port_end));
      listeners_.emplace_back(loop_, link, rules, line, std::move(terminal.device_end));
    } else {
      link.host = "127.0.0.1";
      link.tcp_port = 0;
      link.tcp_port = listeners_.emplace_back(loop_, link, rules, line).tcp_port();
    }
  }

  std::vector<std::uint8_t> input_area_;
  std::vector<std::uint8_t> output_area_;
  std::deque<FileDescriptor> port_ends_;
  std::deque<Line> lines_;
  EventLoop loop_;
  std::deque<Listener> listeners_;
  /// Last, so that it has ended before the rest is destroyed.
  std::jthread thread_;
};

class VirtualUnits final : public VirtualDriver {
 public:
  explicit VirtualUnits(const std::vector<ClientConfiguration>& clients) : VirtualDriver(devices_of(clients)) {
    for (const ClientConfiguration& client : clients) {
      const std::size_t first = units_.size();
      for (const Unit& unit : client.units) {
        switch_device(units_.size(), !unit.switched_off);
        units_.emplace_back(unit);
        neighbours_.push_back({first, first + client.units.size(), client.is_broadcast(0)});
      }
    }
  }

 private:
  /// The units of one client.
  struct Neighbours {
    std::size_t first;
    std::size_t end;
    bool has_broadcast;
  };

  JobResult carry_out(const Job& job) override {
    if (job.service != Service::modbus_request) {
      return {JobStatus::unsupported};
    }
    const Neighbours& line = neighbours_[job.device];
    const std::uint32_t number = job.arguments[0] == 0 ? units_[job.device].number() : job.arguments[0] - 1;
    const bool is_broadcast = number == 0 && line.has_broadcast;
    if (number > UINT8_MAX || !can_be_sent(job.data.bytes(), is_broadcast)) {
      return {JobStatus::bad_argument};
    }
    if (number == units_[job.device].number() && !is_on(job.device)) {
      return {JobStatus::offline};
    }
    Bytes reply;
    for (std::size_t unit = line.first; unit < line.end; ++unit) {
      if (is_broadcast || units_[unit].number() == number) {
        units_[unit].answer(job.data.bytes(), reply);
      }
    }
    return reply.empty() ? JobResult{JobStatus::no_answer} : result_of(is_broadcast ? Bytes() : reply);
  }

  std::vector<SimulatedUnit> units_;
  std::vector<Neighbours> neighbours_;
};

}  // namespace

std::unique_ptr<SimulatedDevices> simulate(std::vector<ClientConfiguration>& clients) {
  return std::make_unique<SimulatedUnits>(clients);
}

std::unique_ptr<VirtualDriver> virtual_driver(const std::vector<ClientConfiguration>& clients) {
  return std::make_unique<VirtualUnits>(clients);
}

}  // namespace takt::io::modbus

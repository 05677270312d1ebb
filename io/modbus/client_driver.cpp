#include "io/modbus/client_driver.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "io/bus_report.hpp"
#include "io/line_thread.hpp"
#include "io/modbus/connection.hpp"

namespace takt::io::modbus {
namespace {

using Clock = serial::Instant::clock;

/// The scan may not call the system, so it cannot wake this thread, which has to look for itself.
constexpr std::chrono::milliseconds look_period{5};
/// Between the starts of two connections. Their polls then do not all fall due together, which would keep this thread
/// ahead of the tasks for several scans.
constexpr std::chrono::microseconds stagger{500};

BusDescription description_of(const ClientConfiguration& client) {
  const Link& link = client.link;
  constexpr std::array<const char*, 3> kinds{"modbus_tcp", "modbus_rtu", "modbus_ascii"};
  BusDescription bus{kinds.at(static_cast<std::size_t>(link.framing)), link.name(),
                     link.is_serial() ? std::optional(link.format.baud) : std::nullopt};
  for (const Unit& unit : client.units) {
    StationDescription& station = bus.stations.emplace_back(StationDescription{"modbus", unit.number});
    for (const Poll& poll : unit.polls) {
      if (poll.writes && poll.holds) {
        station.held_outputs.push_back(poll.block.bytes());
      }
    }
  }
  return bus;
}

class ClientDriver final : public Driver {
 public:
  ClientDriver(std::vector<ClientConfiguration> clients, const DriverOptions& options)
      : Driver(devices_of(clients)),
        clients_(std::move(clients)),
        input_area_(input_extent()),
        output_area_(output_extent()),
        notes_(devices().size()),
        reported_(devices().size()) {
    std::vector<BusDescription> buses;
    std::ranges::transform(clients_, std::back_inserter(buses), description_of);
    describe(std::move(buses));
    for (const ClientConfiguration& client : clients_) {
      const std::size_t first = places_.size();
      Connection& connection = connections_.emplace_back(
          loop_, client, input_area_,
          [this](Ticket ticket, const JobResult& result) { ended_.emplace_back(ticket, result); },
          [this, first] { publish(first, first + places_[first].connection->client().units().size()); });
      for (std::size_t unit = 0; unit < client.units.size(); ++unit) {
        places_.push_back({&connection, unit});
      }
    }
    publish(0, places_.size());
    thread_ = start_line_thread("takt-modbus", [this, prepare = options.prepare_thread](const std::stop_token& stop) {
      if (prepare) {
        prepare();
      }
      stop_ = stop;
      serial::Instant begin = Clock::now();
      for (Connection& connection : connections_) {
        connection.begin_at(std::exchange(begin, begin + stagger));
      }
      look();
      loop_.run();
      connections_.clear();
    });
  }

  void stop() override {
    make_safe();
    thread_ = {};
  }

 private:
  struct Place {
    Connection* connection;
    std::size_t unit;
  };

  /// Takes the program's outputs and jobs.
  void look() {
    const serial::Instant now = Clock::now();
    const std::optional<std::uint64_t> period = fetch_outputs(output_area_);
    const bool begins_to_stop = stop_.stop_requested() && !std::exchange(is_stopping_, true);
    bool has_news = std::exchange(period_, period) != period;
    for (Connection& connection : connections_) {
      // Also if the stop was over before this thread saw it.
      if (has_news || !period) {
        connection.client().set_outputs(std::nullopt, now);
      }
      if (period) {
        connection.client().set_outputs(output_area_, now);
      }
      if (begins_to_stop) {
        connection.shut_down();
      }
    }
    offer_jobs([this](Ticket ticket, const Job& job) {
      const auto [connection, unit] = places_[job.device];
      return connection->client().begin(ticket, unit, job, Clock::now());
    });
    std::ranges::for_each(connections_, &Connection::advance);
    for (std::size_t device = 0; device < places_.size(); ++device) {
      has_news = has_news || note_of(device) != notes_[device];
      set_counters(device, places_[device].connection->client().counters(places_[device].unit));
    }
    if (has_news || !ended_.empty()) {
      publish(0, places_.size());
    }
    if (is_stopping_ && std::ranges::all_of(connections_, &Connection::has_shut_down)) {
      loop_.stop();
    }
    timer_.set(now + look_period);
  }

  const UnitLink& unit_of(std::size_t device) const {
    return places_[device].connection->client().units()[places_[device].unit];
  }

  DeviceNote note_of(std::size_t device) const {
    const LineMode mode = period_ ? LineMode::operate : LineMode::clear;
    return unit_of(device).note(places_[device].connection->is_up() ? mode : LineMode::offline);
  }

  /// Only the devices from `first` to before `end` have changed.
  void publish(std::size_t first, std::size_t end) {
    for (std::size_t device = first; device < end; ++device) {
      notes_[device] = note_of(device);
    }
    publish_inputs(input_area_, notes_);
    for (std::size_t device = first; device < end; ++device) {
      if (const UnitStatus& status = unit_of(device).status(); std::exchange(reported_[device], status) != status) {
        const auto [connection, unit] = places_[device];
        report(device, state_of(status, connection->configuration().units[unit], connection->configuration(),
                                connection->link_error()));
      }
    }
    for (const auto& [ticket, result] : ended_) {
      finish(ticket, result);
    }
    ended_.clear();
  }

  std::vector<ClientConfiguration> clients_;
  std::vector<std::uint8_t> input_area_;
  std::vector<std::uint8_t> output_area_;
  std::vector<DeviceNote> notes_;
  std::vector<UnitStatus> reported_;
  std::vector<std::pair<Ticket, JobResult>> ended_;
  std::optional<std::uint64_t> period_;
  std::stop_token stop_;
  bool is_stopping_ = false;

  EventLoop loop_;
  Timer timer_{loop_, [this] { look(); }};
  std::deque<Connection> connections_;
  /// For each device.
  std::vector<Place> places_;
  /// Last, so that it has ended before the rest is destroyed.
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Driver> start_clients(const std::vector<ClientConfiguration>& clients, const DriverOptions& options) {
  return std::make_unique<ClientDriver>(clients, options);
}

}  // namespace takt::io::modbus

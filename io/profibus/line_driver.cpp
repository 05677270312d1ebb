#include "io/profibus/line_driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/bus_report.hpp"
#include "io/line_thread.hpp"
#include "io/profibus/errand_runner.hpp"
#include "io/profibus/line_master.hpp"
#include "io/serial/port.hpp"
#include "text/diagnostic.hpp"

namespace takt::io::profibus {
namespace {

using Clock = serial::Instant::clock;

/// The scan may not call the system, so it cannot wake this thread, which has to look for itself.
constexpr std::chrono::milliseconds longest_sleep{5};
constexpr std::chrono::milliseconds errand_sleep{1};
constexpr std::chrono::milliseconds reopening_period{100};

BusDescription description_of(const LineConfiguration& line) {
  BusDescription bus{"profibus", line.port, line.bus.baud};
  for (const SlaveConfiguration& slave : line.slaves) {
    bus.stations.push_back(
        {.protocol = "dp", .address = number(slave.address), .model = slave.model, .obeys_clear = true});
  }
  for (const fms::ConnectionConfiguration& connection : line.fms.connections) {
    StationDescription& station = bus.stations.emplace_back(StationDescription{"fms"});
    station.address = connection.remote ? std::optional<unsigned>(number(*connection.remote)) : std::nullopt;
    for (const fms::Transfer& transfer : connection.transfers) {
      if (transfer.sends() && transfer.holds) {
        std::ranges::transform(transfer.elements, std::back_inserter(station.held_outputs),
                               [](const fms::Element& each) {
                                 return ByteRange{each.byte, each.simple.length};
                               });
      }
    }
  }
  return bus;
}

class LineDriver final : public Driver {
 public:
  LineDriver(const LineConfiguration& line, const DriverOptions& options)
      : Driver(devices_of(line)),
        line_(line),
        master_(line, [this](Ticket ticket, const JobResult& result) { ended_.emplace_back(ticket, result); }),
        notes_(devices().size()),
        reported_(line.slaves.size()),
        reported_counts_(notes_.size()) {
    describe({description_of(line)});
    ended_.reserve(JobBoard::most_jobs);
    if (!line.fms.connections.empty()) {
      errands_.emplace(options);
    }
    open_port();
    publish();
    thread_ = start_line_thread("takt-profibus", [this, prepare = options.prepare_thread](const std::stop_token& stop) {
      if (prepare) {
        prepare();
      }
      run(stop);
    });
  }

  void stop() override {
    make_safe();
    thread_ = {};
    errands_.reset();
    port_.reset();
  }

 private:
  void open_port() {
    port_.emplace(line_.port, serial::LineFormat{line_.bus.baud, serial::Parity::even, line_.direction});
  }

  void run(const std::stop_token& stop) {
    while (port_) {
      run_master(stop);
      if (!port_->error()) {
        return;
      }
      port_error_ = port_->error();
      port_.reset();
      reopen_port(stop);
    }
  }

  /// Until the master has left the bus or the port has failed.
  void run_master(const std::stop_token& stop) {
    while (!port_->error()) {
      const bool awaits_errand = take_orders();
      if (stop.stop_requested()) {
        master_.shut_down();
      }
      const serial::Action action = master_.poll(Clock::now());
      port_->write(action.send);
      publish();
      if (master_.has_left()) {
        return;
      }

      const serial::Received received =
          port_->read(std::min(action.wake_at, Clock::now() + (awaits_errand ? errand_sleep : longest_sleep)));
      if (received.damage) {
        master_.receive_damage(Clock::now());
      }
      if (!received.bytes.empty()) {
        master_.receive(received.bytes, Clock::now());
      }
    }
  }

  /// Leaves the port closed if the driver is stopped first.
  void reopen_port(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      take_orders();
      dp::Explanation words = port_failure();
      master_.lose_port({Condition::line_down, std::move(words.problem), std::move(words.hint)}, Clock::now());
      publish();
      std::this_thread::sleep_for(reopening_period);
      try {
        open_port();
        return;
      } catch (const text::InputError&) {
        continue;
      }
    }
  }

  /// True while an errand of the FMS server is under way.
  bool take_orders() {
    const serial::Instant now = Clock::now();
    dp::Master& master = master_.dp();
    const std::optional<std::uint64_t> period = fetch_outputs(master.output_area());
    // Also if the stop was over before this thread saw it.
    if (std::exchange(period_, period) != period) {
      master.clear();
      master_.fms().set_outputs(std::nullopt, now);
    }
    if (period) {
      master.operate();
      master_.fms().set_outputs(master.output_area(), now);
    }
    offer_jobs([this, &now](Ticket ticket, const Job& job) { return master_.begin(ticket, job, now); });
    return errands_ && errands_->serve(master_.fms().server());
  }

  void publish() {
    const dp::Master& master = master_.dp();
    if (std::exchange(revision_, master.revision()) != master.revision() || errands_ ||
        masters_ != master_.station().other_masters()) {
      for (std::size_t index = 0; index < notes_.size(); ++index) {
        notes_[index] = index < reported_.size() ? master.note(index) : connection_at(index).note(mode());
        set_counters(index, index < reported_.size() ? master.counters(index)
                                                     : master_.fms().counters(index - reported_.size()));
      }
      publish_inputs(master.input_area(), notes_);
      report_devices();
      report_line();
    }
    // After the inputs, which a program may read as soon as it learns that its job is done.
    for (const auto& [ticket, result] : ended_) {
      finish(ticket, result);
    }
    ended_.clear();
  }

  const fms::Connection& connection_at(std::size_t device) const {
    return master_.fms().connections()[device - line_.slaves.size()];
  }

  /// FMS needs no DP slave to operate.
  LineMode mode() const {
    const LineMode of_dp = master_.dp().mode();
    const bool is_on_bus = line_.bus.is_passive ? port_.has_value() : of_dp == LineMode::stop;
    return errands_ && is_on_bus ? (period_ ? LineMode::operate : LineMode::clear) : of_dp;
  }

  void report_devices() {
    for (std::size_t device = line_.slaves.size(); device < notes_.size(); ++device) {
      if (const std::uint8_t count = notes_[device].diagnosis_count;
          std::exchange(reported_counts_[device], count) != count) {
        report(device, connection_at(device).state());
      }
    }
    const dp::Master& master = master_.dp();
    const bool all = std::exchange(auto_cleared_by_, master.auto_cleared_by()) != master.auto_cleared_by();
    for (std::size_t index = 0; index < reported_.size(); ++index) {
      if (const dp::SlaveStatus& status = master.status(index); all || status != reported_[index]) {
        reported_[index] = status;
        dp::Explanation words = words_for(status, line_.slaves[index]);
        report(index, {{},
                       status.online,
                       std::move(words.problem),
                       std::move(words.hint),
                       status.problem == dp::Problem::switched_off});
      }
    }
  }

  dp::Explanation port_failure() const {
    return {fmt::format("the serial port {} has failed: {}", line_.port, port_error_.message()),
            "check the adapter and its plug; the port is opened again when it is back"};
  }

  dp::Explanation words_for(const dp::SlaveStatus& status, const SlaveConfiguration& slave) const {
    if (status.problem == dp::Problem::port_failed) {
      return port_failure();
    }
    if (status.online && auto_cleared_by_) {
      return {
          fmt::format("auto-clear holds the outputs safe, because '{}' was lost", line_.slaves[*auto_cleared_by_].name),
          "bring that slave back or switch it off, then stop and start the program"};
    }
    return explain(status, slave, line_);
  }

  void report_line() {
    const LineMode mode = this->mode();
    if (mode == mode_ && masters_ == master_.station().other_masters()) {
      return;
    }
    mode_ = mode;
    masters_ = master_.station().other_masters();
    LineState state{line_.port, mode};
    for (unsigned address = 0; address < masters_.size(); ++address) {
      if (masters_[address] ||
          (address == number(line_.address) && mode != LineMode::offline && !line_.bus.is_passive)) {
        state.masters.push_back(address);
      }
    }
    report(std::move(state));
  }

  LineConfiguration line_;
  std::vector<std::pair<Ticket, JobResult>> ended_;
  LineMaster master_;
  /// Only with FMS.
  std::optional<ErrandRunner> errands_;
  std::optional<serial::Port> port_;
  std::error_code port_error_;
  std::optional<std::uint64_t> period_;

  /// What was last published and reported.
  std::optional<std::uint64_t> revision_;
  std::vector<DeviceNote> notes_;
  std::vector<dp::SlaveStatus> reported_;
  std::vector<std::uint8_t> reported_counts_;
  std::optional<std::size_t> auto_cleared_by_;
  std::optional<LineMode> mode_;
  fdl::AddressSet masters_;

  /// Last, so that it has ended before the rest is destroyed.
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Driver> start_driver(const LineConfiguration& line, const DriverOptions& options) {
  return std::make_unique<LineDriver>(line, options);
}

}  // namespace takt::io::profibus

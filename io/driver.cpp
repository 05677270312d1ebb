#include "io/driver.hpp"

#include <algorithm>
#include <utility>

#include "io/bus_report.hpp"

namespace takt::io {
namespace {

static_assert(std::atomic<std::uint64_t>::is_always_lock_free);

bool is_operating(std::uint64_t period) { return period % 2 == 1; }

}  // namespace

std::string_view to_string(LineMode mode) {
  constexpr std::array<std::string_view, 4> names{"OFFLINE", "STOP", "CLEAR", "OPERATE"};
  return names.at(static_cast<std::size_t>(mode));
}

std::string DeviceEvent::text() const {
  const char* const offline = was_online && !state.switched_off ? "lost" : "offline";
  std::string line = state.name + ": " + (state.online ? "online" : offline);
  if (!state.problem.empty()) {
    line += ": " + state.problem;
  }
  if (!state.hint.empty()) {
    line += "; " + state.hint;
  }
  return line;
}

const ByteRange* find_overlap(std::span<const ByteRange> ranges, std::span<const ByteRange> others) {
  const auto found = std::ranges::find_first_of(others, ranges, &ByteRange::overlaps);
  return found == others.end() ? nullptr : &*found;
}

std::vector<ByteRange> ranges_of(std::span<const Device> devices, std::vector<ByteRange> Device::*area) {
  std::vector<ByteRange> ranges;
  for (const Device& device : devices) {
    ranges.insert(ranges.end(), (device.*area).begin(), (device.*area).end());
  }
  return ranges;
}

Driver::Driver(std::vector<Device> devices)
    : devices_(std::move(devices)),
      inputs_(ranges_of(devices_, &Device::inputs), devices_.size() * sizeof(DeviceNote)),
      outputs_(ranges_of(devices_, &Device::outputs)),
      counters_(devices_.size() + 1),
      losses_(devices_.size()) {
  for (const Device& device : devices_) {
    states_.push_back({device.name});
  }
}

void Driver::read_inputs(std::span<std::uint8_t> input_area, std::span<DeviceNote> notes) const noexcept {
  inputs_.fetch(input_area, std::as_writable_bytes(notes));
}

// `period_` is sequentially consistent throughout: a `make_safe` that has returned is seen by every later fetch.
void Driver::write_outputs(std::span<const std::uint8_t> output_area, std::uint64_t order) noexcept {
  outputs_.publish(output_area, period_.load(), order);
}

void Driver::operate() noexcept { period_.fetch_or(1); }

void Driver::make_safe() noexcept {
  std::uint64_t period = period_.load();
  while (is_operating(period) && !period_.compare_exchange_weak(period, period + 1)) {
  }
}

void Driver::publish_inputs(std::span<const std::uint8_t> input_area, std::span<const DeviceNote> notes) noexcept {
  inputs_.publish(input_area, 0, 0, std::as_bytes(notes));
}

std::optional<std::uint64_t> Driver::fetch_outputs(std::span<std::uint8_t> output_area) noexcept {
  const std::uint64_t stamp = outputs_.fetch(output_area);
  return is_operating(stamp) && stamp == period_.load() ? std::optional(stamp) : std::nullopt;
}

void Driver::offer_jobs(const std::function<bool(Ticket, const Job&)>& begin) {
  jobs_.offer([this, &begin](Ticket ticket, const Job& job, std::uint64_t period) {
    if (job.device >= devices_.size()) {
      finish(ticket, {JobStatus::unknown_device});
    } else if (is_operating(period) && period != period_) {
      finish(ticket, {JobStatus::cancelled});
    } else if (job.service == Service::describe) {
      // No lock, as only this thread changes the states.
      const std::string& problem = states_[job.device].problem;
      finish(ticket, {.data = Payload({reinterpret_cast<const std::uint8_t*>(problem.data()), problem.size()})});
    } else {
      return begin(ticket, job);
    }
    return true;
  });
}

LineState Driver::line_state() const {
  const std::scoped_lock lock(mutex_);
  return line_;
}

void Driver::report(LineState line) {
  const std::scoped_lock lock(mutex_);
  line_ = std::move(line);
}

std::vector<DeviceState> Driver::states() const {
  const std::scoped_lock lock(mutex_);
  return states_;
}

void Driver::describe(std::vector<BusDescription> buses) {
  buses_ = std::make_shared<const std::vector<BusDescription>>(std::move(buses));
}

// Relaxed, as the figures are only for show and there is one writer.
void Driver::set_counters(std::size_t device, const Counters& totals) noexcept {
  for (std::size_t kind = 0; kind < counter_kinds.size(); ++kind) {
    counters_[device][kind].store(totals.*counter_kinds[kind].value, std::memory_order_relaxed);
  }
}

Counters Driver::counters(std::size_t index) const {
  Counters totals;
  for (std::size_t kind = 0; kind < counter_kinds.size(); ++kind) {
    totals.*counter_kinds[kind].value = counters_[index][kind].load(std::memory_order_relaxed);
  }
  return totals;
}

std::vector<BusReport> Driver::survey(std::span<std::uint8_t> input_area, std::span<std::uint8_t> output_area) const {
  if (!buses_) {
    return {};
  }
  std::vector<DeviceNote> notes(devices_.size());
  read_inputs(input_area, notes);
  const std::uint64_t stamp = outputs_.fetch(output_area);
  const bool is_safe = !is_operating(stamp) || stamp != period_.load();
  // The driver's thread may have to wait for this lock, so it is held only for copying.
  std::unique_lock lock(mutex_);
  const LineState line = line_;
  std::vector<DeviceState> states = states_;
  const std::vector<std::uint64_t> losses = losses_;
  lock.unlock();

  std::vector<BusReport> reports;
  std::size_t device = 0;
  for (const BusDescription& bus : *buses_) {
    BusReport& report = reports.emplace_back(BusReport{bus.kind, bus.name, bus.baud});
    if (!line.name.empty()) {
      report.mode = line.mode;
      report.masters = line.masters;
    } else if (!bus.stations.empty()) {
      report.mode = notes.at(device).mode;
    }
    report.counters = bus.has_own_counters ? std::optional(counters(devices_.size())) : std::nullopt;
    for (const StationDescription& station : bus.stations) {
      const bool is_held_safe =
          is_safe || states.at(device).switched_off || (station.obeys_clear && notes[device].mode == LineMode::clear);
      report.stations.push_back({station, devices_[device], std::move(states[device]), notes[device].condition,
                                 counters(device), is_held_safe});
      report.stations.back().counters.losses = losses[device++];
    }
    report.outputs_safe = std::ranges::all_of(report.stations, &StationReport::outputs_safe);
  }
  return reports;
}

std::vector<DeviceEvent> Driver::take_events() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(events_, {});
}

void Driver::report(std::size_t device, DeviceState state) {
  state.name = devices_[device].name;
  const std::scoped_lock lock(mutex_);
  if (state == states_[device]) {
    return;
  }
  if (events_.size() == max_events) {
    events_.erase(events_.begin());
  }
  losses_[device] += states_[device].online && !state.online && !state.switched_off ? 1 : 0;
  events_.push_back({state, states_[device].online});
  states_[device] = std::move(state);
}

}  // namespace takt::io

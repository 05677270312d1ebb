#include "io/profibus/dp/master.hpp"

#include <algorithm>
#include <utility>

namespace takt::io::profibus::dp {
namespace {

using namespace std::chrono_literals;

/// A broadcast is not acknowledged, so the mode is repeated for the slaves that missed it.
constexpr auto announcement_period = 250ms;

/// How long a master may wait to be invited into the ring before that is worth a message.
constexpr auto joining_allowance = 4s;

/// FMS has its values in the same areas.
std::size_t extent(const LineConfiguration& line, std::vector<ByteRange> Device::*area) {
  std::size_t size = 0;
  for (const ByteRange& range : ranges_of(devices_of(line), area)) {
    size = std::max<std::size_t>(size, range.size > 0 ? range.end() : 0);
  }
  return size;
}

std::vector<SlaveLink> links_of(const LineConfiguration& line, std::span<std::uint8_t> input_area) {
  std::vector<SlaveLink> links;
  links.reserve(line.slaves.size());
  for (const SlaveConfiguration& slave : line.slaves) {
    links.emplace_back(slave, line,
                       input_area.subspan(slave.inputs.size > 0 ? slave.inputs.start : 0, slave.inputs.size));
  }
  return links;
}

Problem problem_of(fdl::Obstacle obstacle) {
  switch (obstacle) {
    case fdl::Obstacle::none:
    case fdl::Obstacle::not_invited: break;
    case fdl::Obstacle::garbage: return Problem::line_garbled;
    case fdl::Obstacle::address_clash: return Problem::address_clash;
  }
  return Problem::no_token;
}

}  // namespace

Master::Master(const LineConfiguration& line, JobRunner::Finish finish)
    : input_area_(extent(line, &Device::inputs)),
      output_area_(extent(line, &Device::outputs)),
      links_(links_of(line, input_area_)),
      jobs_(line, links_, std::move(finish)),
      token_patience_(line.bus.time_out(line.address) + joining_allowance),
      auto_clear_(line.auto_clear),
      absent_since_(links_.size()),
      counters_(links_.size()) {}

DeviceNote Master::note(std::size_t slave) const {
  return {condition_of(status(slave)), mode(), links_[slave].diagnosis_count()};
}

LineMode Master::mode() const {
  if (!is_in_ring_) {
    return LineMode::offline;
  }
  if (has_shut_down() || std::ranges::all_of(links_, &SlaveLink::is_off)) {
    return LineMode::stop;
  }
  return is_operating() ? LineMode::operate : LineMode::clear;
}

void Master::operate() {
  if (stage_ == Stage::running && !std::exchange(wants_operation_, true)) {
    std::ranges::fill(absent_since_, std::nullopt);
    announce_at_.reset();
    ++revision_;
  }
}

void Master::clear() {
  if (std::exchange(wants_operation_, false)) {
    auto_cleared_by_.reset();
    jobs_.cancel_unsent();
    enter_clear();
  }
}

void Master::enter_clear() {
  // The program that starts next may know nothing of Sync and Freeze.
  for (SlaveLink& link : links_) {
    link.modes().release();
  }
  announce_at_.reset();
  ++revision_;
}

void Master::shut_down() {
  if (stage_ == Stage::running) {
    clear();
    jobs_.cancel_all();
    const bool owes_nothing = !is_in_ring_ && std::ranges::none_of(links_, &SlaveLink::has_live_outputs);
    stage_ = owes_nothing ? Stage::ended : Stage::withdrawing_outputs;
    cycle_ = {};
    announce_at_.reset();
  }
}

bool Master::begin(Ticket ticket, const Job& job) {
  ++revision_;
  return stage_ == Stage::running && jobs_.begin(ticket, job);
}

void Master::supervise(const fdl::Station& station, serial::Instant now) {
  revision_ += std::exchange(is_in_ring_, station.is_in_ring()) != station.is_in_ring() ? 1 : 0;
  const std::chrono::nanoseconds waited = station.time_without_token(now);
  const Problem problem = problem_of(station.obstacle());
  for (std::size_t index = 0; waited > 0ns && index < links_.size(); ++index) {
    SlaveLink& link = links_[index];
    // By then its watchdog has run out, so its inputs are no longer to be believed.
    const bool is_overdue =
        waited > (link.status().online || link.has_live_outputs() ? link.slave().watchdog : token_patience_);
    if ((is_overdue || problem == Problem::address_clash) && link.status().problem != problem && !link.is_off()) {
      link.lose(problem);
      jobs_.review(index);
      ++revision_;
    }
  }
  if (stage_ != Stage::running && waited > 0ns && std::ranges::all_of(links_, [&](const SlaveLink& link) {
        return waited > std::min<std::chrono::nanoseconds>(link.slave().watchdog, token_patience_);
      })) {
    stage_ = Stage::ended;
  }
  watch_absences(now);
}

void Master::watch_absences(serial::Instant now) {
  for (std::size_t index = 0; auto_clear_ && is_operating() && index < links_.size(); ++index) {
    const SlaveStatus& status = links_[index].status();
    std::optional<serial::Instant>& since = absent_since_[index];
    since =
        status.online || status.problem == Problem::switched_off ? std::nullopt : std::optional(since.value_or(now));
    if (since && now - *since >= *auto_clear_) {
      auto_cleared_by_ = index;
      enter_clear();
    }
  }
}

void Master::lose_port() {
  for (std::size_t index = 0; index < links_.size(); ++index) {
    links_[index].lose(Problem::port_failed);
    jobs_.review(index);
  }
  is_in_ring_ = false;
  announce_at_.reset();
  ++revision_;
}

void Master::begin_visit(serial::Instant /*now*/) {
  job_had_its_turn_ = false;
  // A cycle that the hold time has cut short goes on.
  if (cycle_.has_ended && stage_ == Stage::running) {
    cycle_ = {.probes_left = links_.size(), .has_ended = false};
  }
}

std::optional<fdl::Request> Master::next_request(fdl::Priority priority, serial::Instant now) {
  if (stage_ != Stage::running) {
    return next_of_shut_down(now);
  }
  if (priority == fdl::Priority::high) {
    return next_of_cycle(now);
  }
  // One record request in a cycle, so that the cycle stays nearly as long as it is without.
  const std::optional<fdl::Request> request =
      std::exchange(job_had_its_turn_, true) ? std::nullopt : jobs_.next_request(now);
  asked_ = request ? Asked::job : asked_;
  return request;
}

std::optional<fdl::Request> Master::next_of_cycle(serial::Instant now) {
  if (links_.empty()) {
    return std::nullopt;
  }
  // A mere repeat never follows a broadcast: on a line so noisy that each takes a whole period, no slave would be asked
  // again, and none found lost.
  if (!announce_at_ || (asked_ != Asked::broadcast && now >= *announce_at_)) {
    return announce_mode(now);
  }
  if (cycle_.has_ended) {
    return std::nullopt;
  }
  while (cycle_.next < links_.size()) {
    const std::size_t index = cycle_.next++;
    if (!links_[index].is_missing() && now >= links_[index].due_at()) {
      return ask(index, now);
    }
  }
  if (const std::optional<Control> control = jobs_.take_control()) {
    return broadcast(*control);
  }
  if (const std::optional<std::size_t> index = next_probe(now)) {
    return ask(*index, now);
  }
  cycle_.has_ended = true;
  return now >= *announce_at_ ? std::optional(announce_mode(now)) : std::nullopt;
}

std::optional<std::size_t> Master::next_probe(serial::Instant now) {
  for (; cycle_.probes_left > 0; --cycle_.probes_left) {
    // A slave that may hear, and hold outputs, does not wait for its turn.
    if (!links_[last_probed_].is_withdrawal_due()) {
      last_probed_ = (last_probed_ + 1) % links_.size();
    }
    if (links_[last_probed_].is_missing() && now >= links_[last_probed_].due_at()) {
      --cycle_.probes_left;
      return last_probed_;
    }
  }
  return std::nullopt;
}

fdl::Request Master::ask(std::size_t slave, serial::Instant now) {
  asked_ = Asked::link;
  asked_slave_ = slave;
  fdl::Request request = links_[slave].next_request(is_operating() ? std::optional(output_area()) : std::nullopt, now);
  // Two losses in one cycle mean a cut cable. To repeat for every slave behind it would starve those before it.
  request.once = cycle_.losses >= 2;
  return request;
}

std::optional<fdl::Request> Master::next_of_shut_down(serial::Instant now) {
  if (stage_ != Stage::withdrawing_outputs) {
    revision_ += std::exchange(stage_, Stage::ended) != Stage::ended ? 1 : 0;
    return std::nullopt;
  }
  if (!announce_at_) {
    return announce_mode(now);
  }
  for (; cycle_.next < links_.size(); ++cycle_.next) {
    if (links_[cycle_.next].has_live_outputs()) {
      asked_ = Asked::link;
      asked_slave_ = cycle_.next++;
      return links_[asked_slave_].withdraw_outputs();
    }
  }
  // Once more, for a slave that has missed both the first broadcast and its own request.
  stage_ = Stage::ending;
  return announce_mode(now);
}

fdl::Request Master::announce_mode(serial::Instant now) {
  announce_at_ = now + announcement_period;
  return broadcast({});
}

fdl::Request Master::broadcast(Control control) {
  control_ = {static_cast<std::uint8_t>(control.command | (is_operating() ? command::operate : command::clear)),
              control.groups};
  asked_ = Asked::broadcast;
  return {fdl::broadcast_address, fdl::Function::sdn_high, sap::global_control, sap::master, control_};
}

void Master::conclude(const fdl::Outcome& outcome, serial::Instant now) {
  if (asked_ == Asked::job) {
    counters_[jobs_.last_asked()] += outcome.tally;
    jobs_.conclude(outcome, now);
  } else if (asked_ == Asked::broadcast) {
    jobs_.conclude_control(!outcome.failure);
    announce_at_ = outcome.failure ? std::nullopt : announce_at_;
  } else {
    SlaveLink& link = links_[asked_slave_];
    counters_[asked_slave_] += outcome.tally;
    const bool was_online = link.status().online;
    link.conclude(outcome, now);
    if (link.is_missing()) {
      cycle_.losses += was_online ? 1 : 0;
      cycle_.probes_left = 0;
    }
    // Some slaves keep their outputs off until they have been told the mode.
    if (link.has_just_started()) {
      announce_at_.reset();
    }
    jobs_.review(asked_slave_);
    ++revision_;
  }
}

serial::Instant Master::next_work() const {
  if (stage_ != Stage::running) {
    return has_shut_down() ? serial::Instant::max() : serial::Instant();
  }
  if (links_.empty()) {
    return serial::Instant::max();
  }
  serial::Instant earliest = jobs_.has_request() ? serial::Instant() : announce_at_.value_or(serial::Instant());
  for (const SlaveLink& link : links_) {
    earliest = std::min(earliest, link.due_at());
  }
  return earliest;
}

}  // namespace takt::io::profibus::dp

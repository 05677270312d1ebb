#include "io/profibus/dp/master.hpp"

#include <algorithm>
#include <array>

namespace takt::io::profibus::dp {
namespace {

/// A broadcast is not acknowledged, so the mode is repeated for the slaves that missed it.
constexpr std::chrono::milliseconds announcement_period{250};

std::size_t extent(const LineConfiguration& line, ByteRange SlaveConfiguration::*area) {
  std::size_t size = 0;
  for (const SlaveConfiguration& slave : line.slaves) {
    if ((slave.*area).size > 0) {
      size = std::max<std::size_t>(size, (slave.*area).end());
    }
  }
  return size;
}

}  // namespace

Master::Master(const LineConfiguration& line)
    : initiator_(line.address, line.bus),
      input_area_(extent(line, &SlaveConfiguration::inputs)),
      output_area_(extent(line, &SlaveConfiguration::outputs)) {
  links_.reserve(line.slaves.size());
  for (const SlaveConfiguration& slave : line.slaves) {
    links_.emplace_back(slave, line.address);
  }
}

void Master::set_mode(Mode mode) {
  if (stage_ == Stage::running && mode != mode_) {
    mode_ = mode;
    announce_at_.reset();
  }
}

void Master::shut_down() {
  if (stage_ == Stage::running) {
    stage_ = Stage::withdrawing_outputs;
    mode_ = Mode::clear;
    next_in_turn_ = 0;
    announce_at_.reset();
  }
}

serial::Action Master::poll(serial::Instant now) {
  if (const serial::Action repeat = initiator_.poll(now); !repeat.send.empty()) {
    return repeat;
  }
  if (const std::optional<fdl::Outcome> outcome = initiator_.take_outcome()) {
    conclude(*outcome, now);
  }
  if (!initiator_.is_busy() && now >= initiator_.free_at()) {
    start_next_request(now);
    if (!initiator_.is_busy()) {
      return {{}, next_work()};
    }
  }
  return initiator_.poll(now);
}

void Master::conclude(const fdl::Outcome& outcome, serial::Instant now) {
  if (!asked_) {
    return;
  }
  SlaveLink& link = links_[*asked_];
  link.conclude(outcome, input_area_, now);
  // Some slaves keep their outputs off until they have been told the mode.
  if (link.has_just_started()) {
    announce_at_.reset();
  }
}

void Master::start_next_request(serial::Instant now) {
  if (stage_ >= Stage::ending) {
    stage_ = Stage::ended;
    return;
  }
  // A mere repeat never follows a broadcast: on a line so noisy that each takes a whole period, no slave would be asked
  // again, and none found lost.
  if (!announce_at_ || (asked_ && now >= *announce_at_)) {
    announce_mode(now);
    return;
  }
  if (stage_ == Stage::withdrawing_outputs) {
    withdraw_next_outputs(now);
    return;
  }
  for (std::size_t passed = 0; passed < links_.size(); ++passed) {
    const std::size_t index = (next_in_turn_ + passed) % links_.size();
    if (now >= links_[index].due_at()) {
      initiator_.start(
          links_[index].next_request(mode_ == Mode::operate ? std::optional(output_area()) : std::nullopt, now));
      asked_ = index;
      next_in_turn_ = index + 1;
      return;
    }
  }
  if (now >= *announce_at_) {
    announce_mode(now);
  }
}

void Master::withdraw_next_outputs(serial::Instant now) {
  for (; next_in_turn_ < links_.size(); ++next_in_turn_) {
    if (links_[next_in_turn_].has_live_outputs()) {
      initiator_.start(links_[next_in_turn_].withdraw_outputs());
      asked_ = next_in_turn_++;
      return;
    }
  }
  // Once more, for a slave that has missed both the first broadcast and its own request.
  announce_mode(now);
  stage_ = Stage::ending;
}

void Master::announce_mode(serial::Instant now) {
  const std::array<std::uint8_t, 2> data{mode_ == Mode::operate ? command::operate : command::clear, 0};
  initiator_.start({fdl::broadcast_address, fdl::Function::sdn_high, sap::global_control, sap::master, data});
  asked_.reset();
  announce_at_ = now + announcement_period;
}

serial::Instant Master::next_work() const {
  if (stage_ == Stage::ended) {
    return serial::Instant::max();
  }
  serial::Instant earliest = *announce_at_;
  for (const SlaveLink& link : links_) {
    earliest = std::min(earliest, link.due_at());
  }
  return earliest;
}

}  // namespace takt::io::profibus::dp

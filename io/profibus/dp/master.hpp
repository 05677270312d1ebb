#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/profibus/configuration.hpp"
#include "io/profibus/dp/slave_link.hpp"
#include "io/profibus/fdl/initiator.hpp"
#include "io/serial/action.hpp"

namespace takt::io::profibus::dp {

enum class Mode : std::uint8_t {
  /// Starts the slaves and reads their inputs, but holds their outputs safe.
  clear,
  operate
};

/// A class 1 master that has its line to itself, as a pure state machine: bytes and the time go in, bytes and a
/// deadline come out. It gives each slave one request in turn, and allocates nothing once it is constructed.
class Master {
 public:
  /// The line must be valid. The master starts in Clear.
  explicit Master(const LineConfiguration& line);

  /// %I and %Q, as far as the slaves reach. Outputs are read at the moment that a request is sent.
  std::span<const std::uint8_t> input_area() const { return input_area_; }
  std::span<std::uint8_t> output_area() { return output_area_; }

  const SlaveStatus& status(std::size_t slave) const { return links_[slave].status(); }

  /// Takes effect when the request under way has ended.
  void set_mode(Mode mode);

  /// Goes to Clear for good, and takes the outputs away from every slave that may have some. Keep polling until
  /// `has_shut_down`, which takes at most one request for each slave.
  void shut_down();
  bool has_shut_down() const { return stage_ == Stage::ended; }

  void receive(std::span<const std::uint8_t> bytes, serial::Instant now) { initiator_.receive(bytes, now); }
  void receive_damage(serial::Instant now) { initiator_.receive_damage(now); }

  /// Inputs and statuses change only here.
  serial::Action poll(serial::Instant now);

 private:
  enum class Stage : std::uint8_t { running, withdrawing_outputs, ending, ended };

  void conclude(const fdl::Outcome& outcome, serial::Instant now);
  void start_next_request(serial::Instant now);
  void withdraw_next_outputs(serial::Instant now);
  void announce_mode(serial::Instant now);
  serial::Instant next_work() const;

  fdl::Initiator initiator_;
  std::vector<SlaveLink> links_;
  std::vector<std::uint8_t> input_area_;
  std::vector<std::uint8_t> output_area_;
  Mode mode_ = Mode::clear;
  Stage stage_ = Stage::running;
  /// Whose request is under way; none for a broadcast.
  std::optional<std::size_t> asked_;
  std::size_t next_in_turn_ = 0;
  /// When the mode is next broadcast; none stands for at once.
  std::optional<serial::Instant> announce_at_;
};

}  // namespace takt::io::profibus::dp

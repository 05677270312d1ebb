#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/modbus/poll_cycle.hpp"
#include "io/modbus/unit_status.hpp"

namespace takt::io::modbus {

/// A client's polls of one unit: which is next, and what follows from its outcome.
class UnitLink {
 public:
  struct Turn {
    std::size_t poll;
    serial::Instant due_at;
    /// It takes the program's outputs away, and waits for nothing but the line.
    bool is_urgent;
  };

  /// All must outlive it.
  UnitLink(const Unit& unit, const ClientConfiguration& client, std::span<std::uint8_t> input_area);

  std::uint8_t number() const { return unit_.number; }
  const UnitStatus& status() const { return status_; }
  DeviceNote note(LineMode mode) const {
    return {condition_of(status_), mode, changes_, static_cast<std::uint8_t>(last_exception_)};
  }
  bool is_dead() const { return is_dead_; }
  bool is_repeating(std::size_t poll) const { return repeating_ == poll; }
  bool has_polls() const { return !cycles_.empty(); }
  bool is_off() const { return is_off_; }
  bool owes_safe_outputs() const;

  void set_outputs(std::optional<std::span<const std::uint8_t>> output_area, serial::Instant now);
  void switch_to(bool on, serial::Instant now);
  /// From now on it only takes its outputs away, and gives that up at the first failure.
  void shut_down(serial::Instant now);
  void set_link(bool is_up);

  std::optional<Turn> next_turn() const;
  void next_request(std::size_t poll, Bytes& pdu, serial::Instant now) { cycles_[poll].next_request(pdu, now); }
  /// The reply fits the request, or is empty for a broadcast. `poll` is none for a job.
  void take_reply(std::optional<std::size_t> poll, ByteView reply, serial::Instant now);
  void take_failure(std::optional<std::size_t> poll, Problem heard, serial::Instant now);

 private:
  bool is_ending() const { return is_off_ || is_shutting_down_; }
  bool may_repeat(std::size_t poll, serial::Instant now);
  void die(const UnitStatus& status, serial::Instant now);
  void review();
  void set_status(const UnitStatus& status);

  const Unit& unit_;
  const ClientConfiguration& client_;
  std::vector<PollCycle> cycles_;
  UnitStatus status_;
  std::uint8_t changes_ = 0;
  Exception last_exception_{};

  bool is_link_up_ = false;
  bool is_off_;
  bool is_shutting_down_ = false;
  bool has_answered_ = false;
  bool is_dead_ = false;
  /// The poll whose request is being repeated, and how often it has been.
  std::optional<std::size_t> repeating_;
  unsigned repeats_ = 0;
  serial::Instant not_before_;
  std::chrono::nanoseconds backoff_{0};
};

}  // namespace takt::io::modbus

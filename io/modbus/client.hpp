#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "io/modbus/framing.hpp"
#include "io/modbus/unit_link.hpp"

namespace takt::io::modbus {

/// A client on one connection or serial line, as a pure state machine: bytes and the time go in, bytes and a deadline
/// come out. It has one request open at a time, and takes the one that has been due for longest.
class Client {
 public:
  using Finish = std::function<void(Ticket, const JobResult&)>;

  /// The configuration must be valid. It and `input_area` must outlive the client. The link is down, and the outputs
  /// are safe.
  Client(const ClientConfiguration& configuration, std::span<std::uint8_t> input_area, Finish finish);

  std::span<const UnitLink> units() const { return units_; }
  const Counters& counters(std::size_t unit) const { return counters_[unit]; }

  /// None while the outputs must be safe.
  void set_outputs(std::optional<std::span<const std::uint8_t>> output_area, serial::Instant now);
  /// False if the job has to wait. Else it ends exactly once, perhaps at once.
  bool begin(Ticket ticket, std::size_t unit, const Job& job, serial::Instant now);

  /// Takes the outputs away from every unit that may have some. Keep polling until `has_shut_down`.
  void shut_down(serial::Instant now);
  bool has_shut_down() const;

  void set_link(bool is_up, serial::Instant now);
  /// The link is gone, but the units stay as they are until `set_link` says whether a new one has come.
  void suspend(serial::Instant now);
  /// Whether a TCP connection is of no more use: its bytes make no sense, or nothing at all answers on it.
  bool wants_new_link() const { return wants_new_link_; }

  bool is_waiting() const { return open_.has_value(); }
  /// Whether a request has been answered since the link came up.
  bool has_been_answered() const { return has_been_answered_; }

  void receive(ByteView bytes, serial::Instant now);
  void receive_damage(serial::Instant now);
  /// Pass on all bytes that have arrived before calling this.
  serial::Action poll(serial::Instant now);

 private:
  struct OpenJob {
    Ticket ticket;
    std::size_t unit;
    std::uint8_t number;
    Payload request;
    serial::Instant since;
  };

  /// The request under way: of a poll, or else of `job`.
  struct Transaction {
    std::size_t unit;
    std::uint8_t number;
    std::optional<std::size_t> poll;
    Ticket job = Ticket::none;
    serial::Instant sent_at;
    serial::Instant deadline;
    std::size_t bytes_heard = 0;
    Problem heard = Problem::silence;
  };

  /// Without transaction numbers, only time tells a late reply from the next one.
  struct Lateness {
    std::optional<serial::Instant> unanswered_since;
    serial::Instant quiet_until;
  };

  bool has_transaction_numbers() const { return configuration_.link.framing == Framing::tcp; }
  std::optional<JobStatus> obstacle_to(const OpenJob& job) const;
  serial::Action start_next(serial::Instant now);
  serial::Action send(Transaction transaction, serial::Instant now);
  void hear(const Message& message, serial::Instant now);
  void take_reply(ByteView reply, serial::Instant now);
  void time_out(serial::Instant now);
  void end_jobs(JobStatus status);
  void end_switching();

  const ClientConfiguration& configuration_;
  Finish finish_;
  std::vector<UnitLink> units_;
  std::vector<Counters> counters_;
  /// For each unit, the job that waits for it to be off.
  std::vector<Ticket> switching_;
  std::deque<OpenJob> jobs_;
  std::array<Lateness, 256> lateness_{};
  Deframer deframer_;

  /// None while an attempt to connect will tell.
  std::optional<bool> is_link_up_;
  bool wants_new_link_ = false;
  bool has_been_answered_ = false;
  bool is_operating_ = false;
  bool is_shutting_down_ = false;
  std::optional<Transaction> open_;
  std::uint16_t transaction_number_ = 0;
  Bytes request_;
  Bytes frame_;
  serial::Instant free_at_;
  /// Bytes on the line put off `free_at_`, but not beyond this.
  serial::Instant patience_ends_;
};

}  // namespace takt::io::modbus

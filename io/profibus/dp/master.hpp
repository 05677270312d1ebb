#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/profibus/configuration.hpp"
#include "io/profibus/dp/job_runner.hpp"
#include "io/profibus/dp/slave_link.hpp"
#include "io/profibus/fdl/station.hpp"

namespace takt::io::profibus::dp {

/// A class 1 master, as the user of an fdl::Station. In each visit of the token it gives every slave one request, and
/// it allocates nothing once it is constructed.
class Master final : public fdl::User {
 public:
  /// The line must be valid. The outputs are safe.
  Master(const LineConfiguration& line, JobRunner::Finish finish);
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  /// %I and %Q, as far as the line's devices reach. Outputs are read at the moment that a request is sent.
  std::span<const std::uint8_t> input_area() const { return input_area_; }
  std::span<std::uint8_t> input_area() { return input_area_; }
  std::span<std::uint8_t> output_area() { return output_area_; }

  const SlaveStatus& status(std::size_t slave) const { return links_[slave].status(); }
  DeviceNote note(std::size_t slave) const;
  const Counters& counters(std::size_t slave) const { return counters_[slave]; }
  LineMode mode() const;
  /// The slave whose absence keeps the master in Clear, until it is next told `clear`.
  std::optional<std::size_t> auto_cleared_by() const { return auto_cleared_by_; }
  /// Changes whenever any of the above may have.
  std::uint64_t revision() const { return revision_; }

  /// Each takes effect when the request under way has ended.
  void operate();
  void clear();

  /// Goes to Clear for good, and takes the outputs away from every slave that may have some. That takes at most one
  /// request for each, and then the master is in Stop.
  void shut_down();
  bool has_shut_down() const { return stage_ == Stage::ended; }

  /// As `JobRunner::begin`.
  bool begin(Ticket ticket, const Job& job);

  /// After each poll of the station: gives up slaves that it has been kept from for too long.
  void supervise(const fdl::Station& station, serial::Instant now);
  /// The station is gone. A new one can follow.
  void lose_port();

  void begin_visit(serial::Instant now) override;
  std::optional<fdl::Request> next_request(fdl::Priority priority, serial::Instant now) override;
  void conclude(const fdl::Outcome& outcome, serial::Instant now) override;
  serial::Instant next_work() const override;

 private:
  enum class Stage : std::uint8_t { running, withdrawing_outputs, ending, ended };
  enum class Asked : std::uint8_t { nothing, broadcast, link, job };

  /// One request for each slave that answers, and then for those that are missing until one fails to answer again.
  struct Cycle {
    std::size_t next = 0;
    std::size_t probes_left = 0;
    /// Slaves that have gone missing in it.
    unsigned losses = 0;
    bool has_ended = true;
  };

  bool is_operating() const { return wants_operation_ && !auto_cleared_by_; }
  void enter_clear();
  void watch_absences(serial::Instant now);
  std::optional<fdl::Request> next_of_cycle(serial::Instant now);
  std::optional<std::size_t> next_probe(serial::Instant now);
  std::optional<fdl::Request> next_of_shut_down(serial::Instant now);
  fdl::Request ask(std::size_t slave, serial::Instant now);
  fdl::Request announce_mode(serial::Instant now);
  fdl::Request broadcast(Control control);

  std::vector<std::uint8_t> input_area_;
  std::vector<std::uint8_t> output_area_;
  std::vector<SlaveLink> links_;
  JobRunner jobs_;
  std::chrono::nanoseconds token_patience_;
  std::optional<std::chrono::milliseconds> auto_clear_;
  /// For each slave, since when it has been wanted and not online while operating.
  std::vector<std::optional<serial::Instant>> absent_since_;
  std::vector<Counters> counters_;

  bool is_in_ring_ = false;
  bool wants_operation_ = false;
  std::optional<std::size_t> auto_cleared_by_;
  Stage stage_ = Stage::running;
  std::uint64_t revision_ = 0;

  Cycle cycle_;
  std::size_t last_probed_ = 0;
  bool job_had_its_turn_ = false;
  Asked asked_ = Asked::nothing;
  std::size_t asked_slave_ = 0;
  std::array<std::uint8_t, 2> control_{};
  /// When the mode is next broadcast; none stands for at once.
  std::optional<serial::Instant> announce_at_;
};

}  // namespace takt::io::profibus::dp

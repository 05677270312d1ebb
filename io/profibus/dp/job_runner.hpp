#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "io/jobs.hpp"
#include "io/profibus/dp/record_channel.hpp"
#include "io/profibus/dp/slave_link.hpp"

namespace takt::io::profibus::dp {

/// The two bytes of Global_Control.
struct Control {
  std::uint8_t command = 0;
  std::uint8_t groups = 0;

  bool reaches(const SlaveConfiguration& slave) const { return groups == 0 || (groups & slave.groups) != 0; }
};

/// Why a job for Sync or Freeze cannot be carried out with these slaves, if it cannot.
std::optional<JobStatus> obstacle_to_control(const Job& job, std::span<const SlaveConfiguration> slaves);

/// Carries out a program's jobs for a master. Each job that it has begun ends exactly once.
class JobRunner {
 public:
  using Finish = std::function<void(Ticket, const JobResult&)>;

  /// The links must outlive it.
  JobRunner(const LineConfiguration& line, std::span<SlaveLink> links, Finish finish);

  /// False if the job has to wait for an earlier one. Else it may have ended already.
  bool begin(Ticket ticket, const Job& job);

  /// Ends the jobs that no slave has heard of, or all.
  void cancel_unsent();
  void cancel_all();

  /// After any change of a link.
  void review(std::size_t slave);

  bool has_request() const { return open_records_ > 0 || (control_ && is_control_due()); }

  /// For records, one slave after the other.
  std::optional<fdl::Request> next_request(serial::Instant now);
  /// The slave that the last of those requests was for.
  std::size_t last_asked() const { return last_asked_; }
  void conclude(const fdl::Outcome& outcome, serial::Instant now);

  /// A Sync or Freeze command, once each slave of its groups has been sent outputs that are no older than the job. The
  /// job ends when each has then answered again, so that frozen inputs have arrived.
  std::optional<Control> take_control();
  /// After any broadcast.
  void conclude_control(bool was_sent);

 private:
  struct SlaveJobs {
    RecordChannel records;
    Ticket record = Ticket::none;
    Ticket switching_off = Ticket::none;
    /// The count of exchanges that the control job waits for.
    std::optional<std::uint64_t> awaited;
  };

  struct ControlJob {
    enum class Phase : std::uint8_t { delivering_outputs, sending, fetching_inputs };
    Ticket ticket;
    Control control;
    Phase phase = Phase::delivering_outputs;
  };

  /// Each gives the status of a job that has ended at once.
  std::optional<JobStatus> begin_control(Ticket ticket, const Job& job);
  std::optional<JobStatus> begin_record(Ticket ticket, const Job& job);
  void end_record(std::size_t slave, const JobResult& result);
  void end_control(JobStatus status);
  void await_exchanges(std::uint64_t count);
  bool awaits_exchanges() const;
  bool is_control_due() const {
    return control_->phase == ControlJob::Phase::delivering_outputs && !awaits_exchanges();
  }

  std::vector<SlaveConfiguration> configurations_;
  std::span<SlaveLink> links_;
  Finish finish_;
  std::vector<SlaveJobs> slaves_;
  std::size_t open_records_ = 0;
  std::size_t last_asked_ = 0;
  /// That of the job whose request is under way.
  Ticket asking_ = Ticket::none;
  std::optional<ControlJob> control_;
};

}  // namespace takt::io::profibus::dp

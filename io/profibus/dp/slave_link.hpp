#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/profibus/configuration.hpp"
#include "io/profibus/dp/slave_status.hpp"
#include "io/profibus/dp/telegrams.hpp"
#include "io/profibus/fdl/initiator.hpp"

namespace takt::io::profibus::dp {

/// A class 1 master's dealings with one slave: which request is next, and what follows from its outcome.
class SlaveLink {
 public:
  SlaveLink(SlaveConfiguration slave, fdl::StationAddress master);

  const SlaveStatus& status() const { return status_; }

  /// The earliest time for the next request.
  serial::Instant due_at() const { return due_at_; }

  /// Whether start-up is through, and the first Data_Exchange is next.
  bool has_just_started() const { return step_ == Step::exchange && !status_.online; }

  /// Whether the slave may still drive outputs that came from the program.
  bool has_live_outputs() const { return live_outputs_; }

  /// `output_area` is none while the outputs must be safe. The request's data are valid until the next call.
  fdl::Request next_request(std::optional<std::span<const std::uint8_t>> output_area, serial::Instant now);

  /// In place of `next_request`: hands the slave safe outputs, whatever state it is thought to be in.
  fdl::Request withdraw_outputs();

  /// Takes the outcome of the last request, and brings the slave's bytes of `input_area` up to date.
  void conclude(const fdl::Outcome& outcome, std::span<std::uint8_t> input_area, serial::Instant now);

 private:
  enum class Step : std::uint8_t { find, set_parameters, check_configuration, await_ready, exchange, read_diagnosis };

  bool awaits_diagnosis() const { return step_ == Step::find || step_ == Step::await_ready; }
  fdl::Request service(fdl::Sap sap, std::span<const std::uint8_t> data) const;
  fdl::Request data_exchange(std::optional<std::span<const std::uint8_t>> output_area);
  void take_reply(const fdl::Outcome& outcome, std::span<std::uint8_t> inputs, serial::Instant now);
  void take_inputs(const fdl::Outcome& outcome, std::span<std::uint8_t> inputs);
  void take_diagnosis(std::span<const std::uint8_t> data, serial::Instant now);
  void judge_readiness(const Diagnosis& diagnosis, serial::Instant now);
  void go_offline(Step next, Problem problem, unsigned found = 0);
  void go_online();

  SlaveConfiguration slave_;
  fdl::StationAddress master_;
  std::vector<std::uint8_t> parameters_;
  std::vector<std::uint8_t> identifiers_;
  std::vector<std::uint8_t> outputs_;

  Step step_ = Step::find;
  SlaveStatus status_;
  serial::Instant due_at_;
  /// Since when the slave has been answering without getting ready.
  std::optional<serial::Instant> unready_since_;
  bool device_fault_ = false;
  std::vector<std::uint8_t> fault_details_;
  bool live_outputs_ = false;
  bool sent_safe_outputs_ = false;
  bool withdrawal_due_ = false;
  bool withdrawing_ = false;
};

}  // namespace takt::io::profibus::dp

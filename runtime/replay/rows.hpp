#pragma once

#include <optional>
#include <span>

#include "runtime/replay/log_reader.hpp"
#include "runtime/replay/replay.hpp"
#include "runtime/simulation/csv_trace.hpp"
#include "runtime/simulation/vcd_trace.hpp"

namespace takt::runtime {

/// Prints the scans of a replay that its options choose.
class Rows {
 public:
  /// All must outlive it. It reads the whole log, and throws InputError or Inconsistency before anything is written.
  Rows(const ReplaySubject& subject, const ReplayOptions& options, OutputStream& csv);

  std::size_t left_out() const { return choice_.left_out; }

  /// Each scan of the recording is given to one of the two, in their order, until one has faulted.
  void print(const RecordedScan& scan, std::span<const std::byte> state, bool has_faulted);
  void skip(const RecordedScan& scan) { chosen_left_ -= is_chosen(scan) ? 1 : 0; }

  void finish();

 private:
  bool is_chosen(const RecordedScan& scan) const;
  std::uint64_t count_chosen(const ReplaySubject& subject) const;

  const ReplayOptions& options_;
  const Recording& recording_;
  OutputStream& csv_;
  std::optional<std::size_t> task_;
  WatchChoice choice_;
  std::uint64_t chosen_left_;
  std::optional<VcdTrace> waves_;
  CsvTrace table_;
  /// Scans are in the order of their ends, but the times of a dump must not go back.
  std::int64_t latest_ = 0;
};

/// Whether the scan is that of the recording's fault. Other tasks' scans that did not end were merely broken off with
/// it.
bool is_culprit(const Recording& recording, const RecordedScan& scan);

}  // namespace takt::runtime

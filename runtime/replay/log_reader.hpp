#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "iec_lib/contract/system_access.hpp"
#include "runtime/recorder/log_format.hpp"
#include "runtime/recorder/recording.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// Its bytes point into the log.
struct RecordedScan {
  struct Change {
    /// In the image, as log_format.hpp counts it.
    std::uint32_t offset;
    std::string_view bytes;
  };
  struct Reading {
    iec_lib::ClockTap::Clock clock;
    std::int64_t value;
  };
  struct Request {
    std::uint64_t digest;
    std::int64_t ticket;
  };
  struct Answer {
    std::uint64_t digest;
    std::uint8_t status;
    std::uint32_t detail;
    std::string_view data;
  };

  std::uint8_t task = 0;
  std::uint64_t number = 0;
  std::int64_t clock = 0;
  /// How long the task's scan before it took.
  std::int64_t last_scan = 0;
  /// Since that scan, or for the task's first in a segment since all was zero; and what this one did.
  std::vector<Change> inputs;
  std::vector<Change> outputs;
  std::vector<Reading> readings;
  std::vector<Request> requests;
  std::vector<Answer> answers;
  Outcome outcome = Outcome::ended;
  std::uint64_t digest = 0;
};

struct RecordedWrite : Store {};
struct RecordedForce : Store {};
struct RecordedUnforce {};

using RecordedEvent = std::variant<RecordedScan, RecordedWrite, RecordedForce, RecordedUnforce>;

/// Reads a segment's log. Whatever it gives lies within the recorded program's state, image and tasks.
class LogReader {
 public:
  /// Both must outlive it and its events.
  LogReader(const Recording& recording, const Segment& segment) : recording_(recording), rest_(segment.log) {}

  /// Nothing at the end. Throws Inconsistency.
  std::optional<RecordedEvent> next();

 private:
  class Entry;

  Entry take_entry();
  RecordedScan read_scan(Entry& first);
  Store read_store(Entry& entry) const;

  const Recording& recording_;
  std::string_view rest_;
};

}  // namespace takt::runtime

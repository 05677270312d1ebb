#include "runtime/replay/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

std::optional<std::size_t> find_task(const ReplaySubject& subject, const std::optional<std::string>& name) {
  if (!name) {
    return std::nullopt;
  }
  const std::vector<iec_lib::TaskDescription>& tasks = subject.recording.bundle.program.description.tasks;
  std::string all;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    if (text::same_name(tasks[index].name, *name)) {
      return index;
    }
    all += fmt::format("{}'{}'", all.empty() ? "" : ", ", tasks[index].name);
  }
  throw text::InputError(
      {text::Code::bad_bundle, {subject.file}, fmt::format("there is no task '{}'", *name), "it has " + all});
}

}  // namespace

bool is_culprit(const Recording& recording, const RecordedScan& scan) {
  return scan.outcome != Outcome::ended && recording.fault &&
         recording.fault->task == recording.bundle.program.description.tasks[scan.task].name;
}

Rows::Rows(const ReplaySubject& subject, const ReplayOptions& options, OutputStream& csv)
    : options_(options),
      recording_(subject.recording),
      csv_(csv),
      task_(find_task(subject, options.task)),
      choice_(choose_watched(subject.program.program.description, options.watch, false)),
      chosen_left_(count_chosen(subject)),
      waves_(options.vcd ? std::make_optional<VcdTrace>(subject.program.program.description, choice_.watched,
                                                        *options.vcd, true)
                         : std::nullopt),
      table_(subject.program.program.description, choice_.watched, csv,
             subject.program.program.description.tasks.size() > 1) {}

bool Rows::is_chosen(const RecordedScan& scan) const {
  return scan.number >= options_.from && scan.number <= options_.to && task_.value_or(scan.task) == scan.task &&
         (scan.outcome == Outcome::ended || is_culprit(recording_, scan));
}

std::uint64_t Rows::count_chosen(const ReplaySubject& subject) const {
  std::uint64_t count = 0;
  std::uint64_t lowest = UINT64_MAX;
  std::uint64_t highest = 0;
  bool has_faulted = false;
  for (const Segment& segment : recording_.flight.segments) {
    LogReader reader(recording_, segment);
    while (const std::optional<RecordedEvent> event = reader.next()) {
      const auto* const scan = std::get_if<RecordedScan>(&*event);
      if (scan == nullptr || has_faulted) {
        continue;
      }
      has_faulted = is_culprit(recording_, *scan);
      count += is_chosen(*scan) ? 1 : 0;
      if (task_.value_or(scan->task) == scan->task) {
        lowest = std::min(lowest, scan->number);
        highest = std::max(highest, scan->number);
      }
    }
  }
  if (count == 0) {
    throw text::InputError({text::Code::bad_bundle,
                            {subject.file},
                            "this recording has no such scan",
                            highest == 0 ? "" : fmt::format("it has the scans from {} to {}", lowest, highest)});
  }
  return count;
}

void Rows::print(const RecordedScan& scan, std::span<const std::byte> state, bool has_faulted) {
  if (!is_chosen(scan)) {
    return;
  }
  if (--chosen_left_ == 0 || has_faulted || !options_.last_only) {
    table_.record(scan.number, scan.clock, state, recording_.bundle.program.description.tasks[scan.task].name);
  }
  latest_ = std::max(latest_, scan.clock);
  if (waves_) {
    waves_->record(latest_, state);
  }
}

void Rows::finish() {
  if (waves_) {
    waves_->finish(latest_);
  }
  csv_.flush();
}

}  // namespace takt::runtime

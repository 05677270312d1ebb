#include "runtime/replay/log_reader.hpp"

#include <utility>

#include "iec_lib/contract/device_access.hpp"
#include "runtime/bundle/consistency.hpp"

namespace takt::runtime {
namespace {

void expect(bool holds) {
  if (!holds) {
    throw Inconsistency("an entry of its log is wrong");
  }
}

std::string_view take_bytes(std::string_view& from, std::size_t size) {
  expect(size <= from.size());
  return std::exchange(from, from.substr(size)).substr(0, size);
}

template <typename Number>
Number take_number(std::string_view& from) {
  Number number{};
  take_bytes(from, sizeof number).copy(reinterpret_cast<char*>(&number), sizeof number);
  return number;
}

}  // namespace

class LogReader::Entry {
 public:
  template <typename Number>
  Number take() {
    return take_number<Number>(rest);
  }

  RecordedScan::Change take_change(std::size_t lowest, std::size_t end) {
    const RecordedScan::Change change{take<std::uint32_t>(), rest};
    expect(change.offset >= lowest && change.offset + change.bytes.size() <= end);
    return change;
  }

  EntryKind kind;
  std::string_view rest;
};

LogReader::Entry LogReader::take_entry() {
  const auto kind = take_number<EntryKind>(rest_);
  return {kind, take_bytes(rest_, take_number<std::uint32_t>(rest_))};
}

RecordedScan LogReader::read_scan(Entry& first) {
  RecordedScan scan{first.take<std::uint8_t>(), first.take<std::uint64_t>(), first.take<std::int64_t>(),
                    first.take<std::int64_t>()};
  expect(scan.task < recording_.bundle.program.description.tasks.size() && scan.clock >= 0 && scan.last_scan >= 0);
  const std::size_t image_end = image_size + recording_.flight.legend.devices.size() * note_size;
  for (;;) {
    switch (Entry entry = take_entry(); entry.kind) {
      case EntryKind::inputs: scan.inputs.push_back(entry.take_change(0, image_end)); break;
      case EntryKind::outputs: scan.outputs.push_back(entry.take_change(iec_lib::area_size, image_size)); break;
      case EntryKind::clock:
        scan.readings.push_back({entry.take<iec_lib::ClockTap::Clock>(), entry.take<std::int64_t>()});
        expect(scan.readings.back().clock <= iec_lib::ClockTap::Clock::counter);
        break;
      case EntryKind::request:
        scan.requests.push_back({entry.take<std::uint64_t>(), entry.take<std::int64_t>()});
        break;
      case EntryKind::answer:
        scan.answers.push_back(
            {entry.take<std::uint64_t>(), entry.take<std::uint8_t>(), entry.take<std::uint32_t>(), entry.rest});
        expect(entry.rest.size() <= iec_lib::DeviceAccess::most_bytes);
        break;
      case EntryKind::end:
        scan.outcome = entry.take<Outcome>();
        scan.digest = entry.take<std::uint64_t>();
        expect(scan.outcome <= Outcome::broken_off);
        return scan;
      default: expect(false);
    }
  }
}

Store LogReader::read_store(Entry& entry) const {
  const std::size_t state_size = recording_.bundle.program.description.state_size;
  const auto offset = entry.take<std::uint32_t>();
  const auto bit = entry.take<std::uint8_t>();
  std::vector<std::uint32_t> marks;
  for (auto count = entry.take<std::uint32_t>(); count > 0; --count) {
    expect(marks.emplace_back(entry.take<std::uint32_t>()) < state_size);
  }
  expect(!entry.rest.empty() && offset + entry.rest.size() <= state_size &&
         (bit == no_bit || (bit < 8 && entry.rest.size() == 1)));
  return {{offset, bit == no_bit ? std::nullopt : std::optional(bit)},
          std::string(entry.rest),
          ChartMarks(std::move(marks))};
}

std::optional<RecordedEvent> LogReader::next() {
  if (rest_.empty()) {
    return std::nullopt;
  }
  switch (Entry entry = take_entry(); entry.kind) {
    case EntryKind::write: return RecordedWrite{read_store(entry)};
    case EntryKind::force: return RecordedForce{read_store(entry)};
    case EntryKind::unforce_all: return RecordedUnforce();
    default: expect(entry.kind == EntryKind::scan); return read_scan(entry);
  }
}

}  // namespace takt::runtime

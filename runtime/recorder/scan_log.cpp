#include "runtime/recorder/scan_log.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "runtime/recorder/digests.hpp"

namespace takt::runtime {
namespace {

/// Bytes are compared in steps of this size, which is more than an entry's head: so changes never take more room than
/// all the bytes in one entry.
constexpr std::size_t step = 16;

static_assert(sizeof(io::DeviceNote) == note_size);

}  // namespace

ScanLog::ScanLog(FlightRecorder& recorder, std::uint32_t task, Machine& machine, DeviceView& devices)
    : recorder_(recorder),
      task_(task),
      devices_(devices),
      state_(machine.state()),
      image_(machine.area(iec_lib::Area::input).data(), image_size),
      known_(image_size + devices.notes().size_bytes()),
      buffer_(recorder.plan().scan_size),
      log_(buffer_) {
  const Regions& regions = recorder.plan().legend.image;
  outputs_ = {std::ranges::lower_bound(regions, iec_lib::area_size, {}, &iec_lib::Region::offset), regions.end()};
  machine.set_devices(*this);
  machine.system().clocks = this;
}

void ScanLog::note_changes(EntryKind kind, std::uint32_t offset, std::span<const std::byte> now) noexcept {
  std::byte* const known = known_.data() + offset;
  const auto differs = [&](std::size_t at) {
    // With a constant size the comparison is done in place.
    return (now.size() - at >= step ? std::memcmp(&now[at], known + at, step)
                                    : std::memcmp(&now[at], known + at, now.size() - at)) != 0;
  };
  for (std::size_t at = 0; at < now.size(); at += step) {
    const std::size_t start = at;
    while (at < now.size() && differs(at)) {
      at += step;
    }
    if (at > start) {
      const std::span<const std::byte> changed = now.subspan(start, std::min(at, now.size()) - start);
      log_.add(kind, static_cast<std::uint32_t>(offset + start), changed);
      std::ranges::copy(changed, known + start);
    }
  }
}

void ScanLog::note_changes(EntryKind kind, std::span<const iec_lib::Region> regions) noexcept {
  for (const iec_lib::Region& region : regions) {
    note_changes(kind, region.offset, image_.subspan(region.offset, region.size));
  }
}

void ScanLog::begin(std::uint64_t scan, std::chrono::nanoseconds clock, std::chrono::nanoseconds last_scan) noexcept {
  scan_ = scan;
  log_ = LogWriter(buffer_);
  log_.add(EntryKind::scan, static_cast<std::uint8_t>(task_), scan, clock.count(), last_scan.count());
  if (std::exchange(segment_, recorder_.segment()) != recorder_.segment()) {
    // The whole image, as a pointer can reach bytes of it that nothing names.
    std::ranges::fill(known_, std::byte{});
    note_changes(EntryKind::inputs, 0, image_);
  } else {
    note_changes(EntryKind::inputs, recorder_.plan().legend.image);
  }
  note_changes(EntryKind::inputs, image_size, std::as_bytes(devices_.notes()));
}

void ScanLog::note_outputs() noexcept { note_changes(EntryKind::outputs, outputs_); }

bool ScanLog::end(Outcome outcome) noexcept {
  const std::vector<Regions>& slices = recorder_.plan().legend.slices[task_];
  log_.add(EntryKind::end, outcome, digest_of(slices[scan_ % slices.size()], state_));
  if (log_.has_overflowed()) {
    recorder_.lose_track();
  } else {
    recorder_.append(log_.written());
  }
  return recorder_.call_for_snapshot();
}

std::int64_t ScanLog::pass(Clock clock, std::int64_t reading) noexcept {
  log_.add(EntryKind::clock, clock, reading);
  return reading;
}

std::int64_t ScanLog::post(std::string_view device, const Request& request) noexcept {
  const std::int64_t ticket = devices_.post(device, request);
  log_.add(EntryKind::request, digest_of(device, request), ticket);
  return ticket;
}

ScanLog::Answer ScanLog::collect(std::string_view device, std::int64_t ticket,
                                 std::span<std::uint8_t, most_bytes> data) noexcept {
  const Answer answer = devices_.collect(device, ticket, data);
  // Most calls find the job still busy, so that is what no entry means.
  if (answer.status != static_cast<std::uint8_t>(io::JobStatus::busy)) {
    log_.add(EntryKind::answer, digest_of(device, ticket), answer.status, answer.detail, data.first(answer.size));
  }
  return answer;
}

}  // namespace takt::runtime

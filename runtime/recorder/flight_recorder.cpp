#include "runtime/recorder/flight_recorder.hpp"

#include <algorithm>
#include <cstring>

#include "runtime/monotonic_clock.hpp"
#include "runtime/recorder/log_format.hpp"

namespace takt::runtime {
namespace {

void add_stores(LogWriter& log, EntryKind kind, std::span<const Store> stores) noexcept {
  for (const Store& store : stores) {
    const std::span<const std::uint32_t> marks = store.marks.offsets();
    log.add(kind, store.location.offset, store.location.bit.value_or(no_bit), static_cast<std::uint32_t>(marks.size()),
            marks, store.bytes);
  }
}

}  // namespace

FlightRecorder::FlightRecorder(const iec_lib::ProgramDescription& description, RecordingPlan plan)
    : plan_(std::move(plan)),
      image_offset_(description.areas[static_cast<std::size_t>(iec_lib::Area::input)].offset),
      slots_(plan_.segments) {
  for (Slot& each : slots_) {
    each.snapshot.resize(description.state_size - image_size);
    each.log.resize(plan_.log_size);
  }
}

void FlightRecorder::append(std::string_view entries) noexcept {
  std::size_t at = cursor_;
  do {
    if (at + entries.size() > plan_.log_size) {
      lose_track();
      return;
    }
  } while (!cursor_.compare_exchange_weak(at, at + entries.size()));
  std::ranges::copy(entries, slot(end_ - 1).log.data() + at);
}

bool FlightRecorder::call_for_snapshot() noexcept {
  const std::chrono::nanoseconds age = monotonic_now() - last_snapshot_;
  const bool is_due = age >= plan_.period || (age >= plan_.pause && cursor_ > plan_.log_size / 4 * 3);
  return is_due && !wants_snapshot_.exchange(true);
}

void FlightRecorder::copy_state(std::span<const std::byte> state, std::string& snapshot) const noexcept {
  std::memcpy(snapshot.data(), state.data(), image_offset_);
  std::memcpy(&snapshot[image_offset_], state.data() + image_offset_ + image_size, snapshot.size() - image_offset_);
}

void FlightRecorder::take_snapshot(std::span<const std::byte> state) noexcept {
  wants_snapshot_ = false;
  if (end_ - first_ == slots_.size()) {
    if (first_ >= held_) {
      return;
    }
    ++first_;
  }
  if (end_ > first_) {
    slot(end_ - 1).used = used();
  }
  Slot& next = slot(end_++);
  next.follows = is_on_track();
  copy_state(state, next.snapshot);
  last_snapshot_ = monotonic_now();
  cursor_ = 0;
  append(forces_);
}

void FlightRecorder::clear() noexcept {
  first_ = end_;
  cursor_ = off_track;
}

void FlightRecorder::note_writes(std::span<const Store> stores) noexcept {
  if (stores.empty() || !is_on_track()) {
    return;
  }
  LogWriter log(std::span(slot(end_ - 1).log).subspan(used()));
  add_stores(log, EntryKind::write, stores);
  cursor_ += log.has_overflowed() ? off_track : log.written().size();
}

std::string FlightRecorder::entries_for_forces(std::span<const Store> forces) {
  constexpr std::size_t most_fields = 16;
  std::size_t size = entry_head_size;
  for (const Store& force : forces) {
    size += entry_head_size + most_fields + force.marks.offsets().size_bytes() + force.bytes.size();
  }
  std::string buffer(size, 0);
  LogWriter log(buffer);
  log.add(EntryKind::unforce_all);
  add_stores(log, EntryKind::force, forces);
  return std::string(log.written());
}

void FlightRecorder::swap_forces(std::string& entries) noexcept {
  forces_.swap(entries);
  append(forces_);
}

FlightRecorder::Reader::Reader(FlightRecorder& recorder) : recorder_(recorder) {
  closing_.snapshot.resize(recorder.slots_.front().snapshot.size());
}

FlightRecorder::Reader::~Reader() { recorder_.held_ = none_held; }

void FlightRecorder::Reader::hold(std::span<const std::byte> state) noexcept {
  first_ = recorder_.first_;
  end_ = recorder_.end_;
  newest_size_ = recorder_.used();
  recorder_.held_ = first_;
  closing_.follows = !state.empty() && recorder_.is_on_track();
  if (closing_.follows) {
    recorder_.copy_state(state, closing_.snapshot);
  }
}

Flight FlightRecorder::Reader::take() {
  Flight flight{recorder_.plan_.legend};
  for (std::uint64_t number = first_; number < end_; recorder_.held_ = ++number) {
    const Slot& slot = recorder_.slot(number);
    flight.segments.push_back({slot.follows && number > first_, slot.snapshot,
                               std::string(slot.log.data(), number + 1 == end_ ? newest_size_ : slot.used)});
  }
  if (closing_.follows) {
    flight.segments.push_back(std::move(closing_));
  }
  return flight;
}

}  // namespace takt::runtime

#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/recorder/plan.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// A ring of segments, the newest of which the tasks append to. All its memory is there from the start, so that only
/// the constructor, `entries_for_forces` and the Reader allocate.
class FlightRecorder {
 public:
  FlightRecorder(const iec_lib::ProgramDescription& description, RecordingPlan plan);

  const RecordingPlan& plan() const { return plan_; }

  /// These are for tasks inside their scans, and for boundaries.

  /// Changes with each snapshot.
  std::uint64_t segment() const { return end_; }
  void append(std::string_view entries) noexcept;
  /// Something has happened that the log lacks, so it ends here.
  void lose_track() noexcept { cursor_ |= off_track; }
  bool is_on_track() const { return (cursor_ & off_track) == 0; }
  /// True if a snapshot has become due, which the caller is then to tell the supervisor.
  bool call_for_snapshot() noexcept;

  /// For any thread.
  bool wants_snapshot() const { return wants_snapshot_; }

  /// The rest is only for boundaries.

  /// Starts a segment, unless a Reader still needs the oldest.
  void take_snapshot(std::span<const std::byte> state) noexcept;
  void clear() noexcept;
  void note_writes(std::span<const Store> stores) noexcept;
  static std::string entries_for_forces(std::span<const Store> forces);
  void swap_forces(std::string& entries) noexcept;

  /// Copies the segments while the tasks go on. One at a time.
  class Reader {
   public:
    explicit Reader(FlightRecorder& recorder);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader();

    /// At a boundary, where the flight is to end. The state is that which its last scan has led to, or empty.
    void hold(std::span<const std::byte> state) noexcept;
    Flight take();

   private:
    FlightRecorder& recorder_;
    std::uint64_t first_ = 0;
    std::uint64_t end_ = 0;
    std::size_t newest_size_ = 0;
    /// It counts only if it follows.
    Segment closing_;
  };

 private:
  /// Its log has the full size, of which `used` is set when the next one starts.
  struct Slot : Segment {
    std::size_t used = 0;
  };

  static constexpr std::size_t off_track = std::size_t{1} << 63U;
  static constexpr std::uint64_t none_held = UINT64_MAX;

  Slot& slot(std::uint64_t number) { return slots_[number % slots_.size()]; }
  std::size_t used() const { return cursor_ & ~off_track; }
  void copy_state(std::span<const std::byte> state, std::string& snapshot) const noexcept;

  RecordingPlan plan_;
  std::size_t image_offset_;
  std::vector<Slot> slots_;
  /// Each log starts with them.
  std::string forces_;
  /// The numbers of the oldest segment, and of the one after the newest.
  std::uint64_t first_ = 0;
  std::uint64_t end_ = 0;
  /// On the monotonic clock.
  std::chrono::nanoseconds last_snapshot_{};
  /// How much of the newest log is taken. The bytes are read only after a boundary, which orders them.
  std::atomic<std::size_t> cursor_ = off_track;
  std::atomic<bool> wants_snapshot_ = false;
  /// The oldest segment that a Reader has yet to copy.
  std::atomic<std::uint64_t> held_ = none_held;
};

}  // namespace takt::runtime

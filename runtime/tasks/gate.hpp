#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace takt::runtime {

inline constexpr std::size_t most_tasks = 60;

/// Knows which tasks are inside a scan, and brings about boundaries, at which none is. A task is named by its rank: 0
/// is the most urgent. It is one word, changed in sequentially consistent steps, so what a task did inside is seen at
/// the next boundary, and the reverse.
class Gate {
 public:
  /// While the gate is closed a task may still enter if a less urgent one is inside. So no task waits for a less
  /// urgent one, and the gate empties all the same, in the order that a single processor would give.
  bool try_enter(std::size_t rank) {
    std::uint64_t word = word_;
    do {
      if ((word & halted) != 0 || ((word & closed) != 0 && (word & tasks) >> rank == 0)) {
        return false;
      }
    } while (!word_.compare_exchange_weak(word, word | bit(rank)));
    return true;
  }

  /// True if that made a boundary.
  bool leave(std::size_t rank) {
    std::uint64_t word = word_;
    std::uint64_t left = 0;
    do {
      left = (word & ~bit(rank)) | ((word & closing) != 0 ? closed : 0);
    } while (!word_.compare_exchange_weak(word, left));
    return is_boundary(left);
  }

  /// A task that was turned away says so, and then tries once more before it sleeps.
  void queue(std::size_t rank) { queued_ |= bit(rank); }

  void close() { word_ |= closed; }
  void close_after_next_scan() { word_ |= closing; }
  /// Returns the tasks to wake, as bits by rank.
  std::uint64_t open() {
    word_ &= ~(closed | closing);
    return queued_.exchange(0);
  }

  /// No task enters until `resume`, whether the gate is open or not.
  void halt() { word_ |= halted; }
  void resume() { word_ &= ~halted; }
  bool is_halted() const { return (word_ & halted) != 0; }

  bool is_inside(std::size_t rank) const { return (word_ & bit(rank)) != 0; }
  bool is_boundary() const { return is_boundary(word_); }

  /// Halted, and no task is inside.
  bool is_at_rest() const { return (word_ & (halted | tasks)) == halted; }

  static constexpr std::uint64_t bit(std::size_t rank) { return std::uint64_t{1} << rank; }

 private:
  static constexpr std::uint64_t tasks = (std::uint64_t{1} << most_tasks) - 1;
  static constexpr std::uint64_t closing = tasks + 1;
  static constexpr std::uint64_t closed = closing << 1U;
  static constexpr std::uint64_t halted = closed << 1U;

  static bool is_boundary(std::uint64_t word) { return (word & tasks) == 0 && (word & (closed | halted)) != 0; }

  std::atomic<std::uint64_t> word_ = halted;
  std::atomic<std::uint64_t> queued_ = 0;
};

}  // namespace takt::runtime

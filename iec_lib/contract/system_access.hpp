#pragma once

#include <chrono>
#include <cstdint>

namespace takt::iec_lib {

class TestListener;
struct ProgramDescription;

/// No variable lies below this offset of the state block.
inline constexpr std::uint32_t lowest_pointer = 64;

/// Stands between a program and the computer's clocks, to record their readings or to give recorded ones.
class ClockTap {
 public:
  /// Recordings hold these numbers.
  enum class Clock : std::uint8_t { time_of_day = 0, counter = 1 };

  virtual ~ClockTap() = default;
  /// Gives what the program is to see.
  virtual std::int64_t pass(Clock clock, std::int64_t reading) noexcept = 0;
};

/// What native helpers know of the program and the machine. Generated code never looks inside, so it may change.
class SystemAccess {
 public:
  const ProgramDescription* program = nullptr;
  /// The index of the task that runs, or last ran, on this context.
  std::uint32_t task = 0;
  /// If not, the time of day follows from the program's clock.
  bool in_real_time = false;
  /// In real time, by the monotonic clock; zero outside the tasks.
  std::chrono::nanoseconds scan_start{};
  /// May be null.
  ClockTap* clocks = nullptr;
  /// Null except in `takt test`.
  TestListener* tests = nullptr;
};

}  // namespace takt::iec_lib

#pragma once

#include <array>
#include <cstdint>

/// A program written in C++ to the contract of compiled code, so that the runtime is tested without the compiler.
namespace takt::runtime::hand_made {

struct Pump {
  bool eno;
  bool running;
  std::int16_t speed;
  std::uint32_t tank;
};

struct Main {
  bool eno;
  bool flag;
  std::int8_t small;
  std::uint8_t percent;
  std::int16_t count;
  std::int16_t colour;
  std::uint64_t huge;
  float ratio;
  std::uint32_t pointer;
  double precise;
  std::int64_t delay;
  std::int64_t day;
  std::int64_t clock;
  std::int64_t stamp;
  std::array<char, 9> label;
  char letter;
  std::array<char16_t, 5> wide;
  std::array<std::int16_t, 6> grid;
  std::int16_t limit;
  std::array<Pump, 2> pumps;
};

struct State {
  std::array<std::uint8_t, 64> null;
  std::array<std::uint8_t, 65536> inputs;
  std::array<std::uint8_t, 65536> outputs;
  std::array<std::uint8_t, 16> memory;
  Main main;
  std::int32_t level;
  std::int32_t counter;
  bool trigger;
  /// The tasks `a`, `b` and `c` append their letter and the time in milliseconds.
  std::array<char, 200> log;
  /// The task `hold` stays in its scan while the first is set, and says so in the second.
  bool hold;
  bool holding;
  /// What must never happen, counted by the tasks.
  std::int32_t surprises;
  std::int64_t last_time;
};

/// The code copies this into `label`, so a test can make a second program by changing it in the file.
inline constexpr const char* first_label = "variantA";

}  // namespace takt::runtime::hand_made

#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace takt::io {

/// What has happened in the dealings with one device since its driver started.
struct Counters {
  std::uint64_t exchanges = 0;
  std::uint64_t retries = 0;
  std::uint64_t timeouts = 0;
  std::uint64_t damaged_frames = 0;
  std::uint64_t rejections = 0;
  std::uint64_t losses = 0;

  Counters& operator+=(const Counters& more);
  bool operator==(const Counters&) const = default;
};

struct CounterKind {
  /// Public: the API and the metrics use it.
  std::string_view name;
  std::uint64_t Counters::*value;
  std::string_view meaning;
};

inline constexpr std::array<CounterKind, 6> counter_kinds{{
    {"exchanges", &Counters::exchanges, "Requests that were answered, or sent if they have no answer."},
    {"retries", &Counters::retries, "Requests that were sent again."},
    {"timeouts", &Counters::timeouts, "Tries that got no answer in time."},
    {"damaged_frames", &Counters::damaged_frames, "Times that a damaged frame came in place of a good one."},
    {"rejections", &Counters::rejections, "Answers that were a refusal or an exception."},
    {"losses", &Counters::losses, "Times that a device went offline without being switched off."},
}};

inline Counters& Counters::operator+=(const Counters& more) {
  for (const CounterKind& kind : counter_kinds) {
    this->*kind.value += more.*kind.value;
  }
  return *this;
}

}  // namespace takt::io

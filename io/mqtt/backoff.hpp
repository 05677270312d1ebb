#pragma once

#include <algorithm>
#include <chrono>

namespace takt::io::mqtt {

/// How long to wait before the next connection.
class Backoff {
 public:
  using Duration = std::chrono::nanoseconds;

  explicit Backoff(Duration longest) : longest_(longest) {}

  /// `lasted` is zero for one that was not accepted. A short one counts as a failure, as two clients with one
  /// identifier throw each other out.
  Duration after(Duration lasted) {
    last_ = std::clamp(lasted >= std::max<Duration>(sound, 2 * longest_) ? first : 2 * last_, first, longest_);
    return last_;
  }

 private:
  static constexpr Duration first = std::chrono::milliseconds(100);
  static constexpr Duration sound = std::chrono::seconds(10);

  Duration longest_;
  Duration last_{};
};

}  // namespace takt::io::mqtt

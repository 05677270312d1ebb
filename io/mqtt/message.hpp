#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace takt::io::mqtt {

using Instant = std::chrono::steady_clock::time_point;

struct Message {
  std::string topic;
  std::string payload;
  std::uint8_t qos = 0;
  /// Outgoing, the broker is to keep it. Incoming, the broker has kept it, so it may be of any age.
  bool retain = false;
  /// When it was made, or when it arrived.
  Instant time;

  std::size_t size() const { return topic.size() + payload.size(); }
};

}  // namespace takt::io::mqtt

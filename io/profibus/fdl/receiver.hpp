#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/profibus/fdl/frame.hpp"

namespace takt::io::profibus::fdl {

/// Cuts a stream of bytes into frames by their lengths. The pauses between frames are of no use for that, because
/// adapters and the system deliver bytes in bursts of their own.
///
/// After noise it searches for the next frame with a right checksum. Until then it takes no token and no short
/// acknowledge, since any data byte can look like one.
class Receiver {
 public:
  Receiver() { bytes_.reserve(4 * max_frame_size); }

  void push(std::span<const std::uint8_t> bytes);

  /// A character had a parity or framing error, which spoils the frame that it belongs to.
  void push_damage();

  /// The frame's data are valid until the next call of another function.
  std::optional<Frame> next();

  /// The line has been idle: what is unfinished will stay so, and the next byte starts a frame.
  void restart();

  /// Whether it holds the start of a frame, or has met noise since the last good one.
  bool is_busy() const { return read_ < bytes_.size() || searching_; }

 private:
  std::vector<std::uint8_t> bytes_;
  std::size_t read_ = 0;
  bool searching_ = false;
};

}  // namespace takt::io::profibus::fdl

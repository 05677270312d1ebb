#pragma once

#include <cstdint>
#include <span>

namespace takt::io::serial {

struct Received {
  /// Whether a character had a parity or framing error, or the line a break. That came before `bytes`, and whatever
  /// arrived with it or before it in the same read is dropped.
  bool damage = false;
  std::span<const std::uint8_t> bytes;
};

/// Undoes the marking of PARMRK, in which FF FF is the byte FF, and FF 00 x is a damaged character. A mark may be
/// split between two reads.
class ErrorMarks {
 public:
  /// Works in place; the result points into `marked`.
  Received remove(std::span<std::uint8_t> marked) {
    bool damage = false;
    std::size_t size = 0;
    for (const std::uint8_t byte : marked) {
      if (state_ == State::plain && byte == 0xFF) {
        state_ = State::after_mark;
      } else if (state_ == State::after_mark && byte != 0xFF) {
        state_ = State::before_damaged;
      } else if (state_ == State::before_damaged) {
        state_ = State::plain;
        damage = true;
        size = 0;
      } else {
        state_ = State::plain;
        marked[size++] = byte;
      }
    }
    return {damage, marked.first(size)};
  }

 private:
  enum class State : std::uint8_t { plain, after_mark, before_damaged };

  State state_ = State::plain;
};

}  // namespace takt::io::serial

#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

#include "iec_lib/contract/address.hpp"

// The entries of a recording's logs. Stored recordings depend on every number and field; docs/formats.md lists them.
namespace takt::runtime {

/// An entry is this byte, the size of the rest in four bytes, its fields, and perhaps some bytes.
enum class EntryKind : std::uint8_t {
  scan = 1,
  inputs = 2,
  outputs = 3,
  clock = 4,
  request = 5,
  answer = 6,
  end = 7,
  write = 8,
  unforce_all = 9,
  force = 10,
};

enum class Outcome : std::uint8_t { ended = 0, failed_check = 1, broken_off = 2 };

inline constexpr std::size_t entry_head_size = 5;
inline constexpr std::uint8_t no_bit = 0xFF;

/// What a scan is given is counted as one image: %I, %Q, and then four bytes on each device.
inline constexpr std::uint32_t image_size = 2 * iec_lib::area_size;
inline constexpr std::uint32_t note_size = 4;

/// Appends entries to a buffer. It allocates nothing, and a signal may leave it at any moment.
class LogWriter {
 public:
  explicit LogWriter(std::span<char> buffer) : buffer_(buffer) {}

  /// Each field is a number, or a span of plain values.
  template <typename... Fields>
  void add(EntryKind kind, const Fields&... fields) noexcept {
    const std::size_t size = (0U + ... + bytes_of(fields).size());
    has_overflowed_ = has_overflowed_ || entry_head_size + size > buffer_.size() - used_;
    if (has_overflowed_) {
      return;
    }
    const auto stored_size = static_cast<std::uint32_t>(size);
    auto* next = reinterpret_cast<std::byte*>(&buffer_[used_]);
    for (const std::span<const std::byte> part : {bytes_of(kind), bytes_of(stored_size), bytes_of(fields)...}) {
      next = std::ranges::copy(part, next).out;
    }
    std::atomic_signal_fence(std::memory_order_release);
    used_ += entry_head_size + size;
  }

  std::string_view written() const { return {buffer_.data(), used_}; }
  bool has_overflowed() const { return has_overflowed_; }

 private:
  template <typename Field>
  static std::span<const std::byte> bytes_of(const Field& field) {
    if constexpr (std::is_arithmetic_v<Field> || std::is_enum_v<Field>) {
      return std::as_bytes(std::span(&field, 1));
    } else {
      return std::as_bytes(std::span(field));
    }
  }

  std::span<char> buffer_;
  std::size_t used_ = 0;
  bool has_overflowed_ = false;
};

}  // namespace takt::runtime

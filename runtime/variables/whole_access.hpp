#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "iec_lib/contract/symbol_table.hpp"

// Bits and values of 1, 2, 4 or 8 bytes, read and written in one piece while other tasks may be using them.
namespace takt::runtime {

/// Calls `job` with a zero of the unsigned type that has so many bytes.
template <typename Job>
auto with_word(std::uint32_t size, Job job) {
  switch (size) {
    case 1: return job(std::uint8_t{});
    case 2: return job(std::uint16_t{});
    case 4: return job(std::uint32_t{});
    default: return job(std::uint64_t{});
  }
}

/// Null where it is not aligned, which a variable that tasks share is only if its declaration says so.
template <typename Word>
Word* if_aligned(std::byte* place) {
  return reinterpret_cast<std::uintptr_t>(place) % sizeof(Word) == 0 ? reinterpret_cast<Word*>(place) : nullptr;
}

// Relaxed, as a value only has to arrive whole.

inline std::uint64_t load_whole(std::span<std::byte> state, const iec_lib::Location& from, std::uint32_t size) {
  const std::uint64_t value = with_word(size, [&]<typename Word>(Word word) -> std::uint64_t {
    if (Word* const aligned = if_aligned<Word>(&state[from.offset])) {
      return std::atomic_ref(*aligned).load(std::memory_order_relaxed);
    }
    std::memcpy(&word, &state[from.offset], sizeof word);
    return word;
  });
  return from.bit ? (value >> *from.bit) & 1U : value;
}

inline void store_whole(std::span<std::byte> state, const iec_lib::Location& to, std::uint32_t size,
                        std::uint64_t value) {
  if (to.bit) {
    // A bit must not undo another task's change of its neighbours.
    const std::atomic_ref byte(*if_aligned<std::uint8_t>(&state[to.offset]));
    const auto mask = static_cast<std::uint8_t>(1U << *to.bit);
    const bool is_set = (byte.load(std::memory_order_relaxed) & mask) != 0;
    if (value != 0 && !is_set) {
      byte.fetch_or(mask, std::memory_order_relaxed);
    } else if (value == 0 && is_set) {
      byte.fetch_and(static_cast<std::uint8_t>(~mask), std::memory_order_relaxed);
    }
    return;
  }
  with_word(size, [&]<typename Word>(Word word) {
    word = static_cast<Word>(value);
    if (Word* const aligned = if_aligned<Word>(&state[to.offset])) {
      std::atomic_ref(*aligned).store(word, std::memory_order_relaxed);
    } else {
      std::memcpy(&state[to.offset], &word, sizeof word);
    }
  });
}

}  // namespace takt::runtime

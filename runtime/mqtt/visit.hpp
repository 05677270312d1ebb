#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "io/driver.hpp"
#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/bits.hpp"

namespace takt::runtime::mqtt {

/// The program at one scan boundary.
struct Sample {
  /// Some regions of the state block, one after the other.
  std::vector<std::byte> bytes;
  std::chrono::system_clock::time_point time;
  /// Not before each cyclic task has ended a scan.
  bool is_running = false;
  bool is_faulted = false;
  /// The bits that forces hold in the byte at an offset of the state block. Empty if there are no forces.
  std::function<std::uint8_t(std::uint32_t)> forced;
  /// How the devices stood for the inputs in %I, and then for the last scan of each task.
  std::vector<std::vector<io::DeviceNote>> notes;

  bool is_forced(const BitRange& bits) const {
    for (std::uint64_t byte = bits.first / 8; forced && byte * 8 < bits.end; ++byte) {
      const std::uint64_t from = std::max(bits.first, byte * 8) - byte * 8;
      const std::uint64_t to = std::min(bits.end, byte * 8 + 8) - byte * 8;
      if ((forced(static_cast<std::uint32_t>(byte)) & ((1U << to) - (1U << from))) != 0) {
        return true;
      }
    }
    return false;
  }
};

/// What is done with the program in one turn at the controller: first the stores, and then the sample.
struct Visit {
  /// The program that the rest is meant for. If another runs, it is put here and nothing is done.
  std::shared_ptr<const Bundle> bundle;
  /// Not applied to a program that has faulted.
  std::vector<Store> stores;
  /// Without any, only the sample's `is_faulted` and `forced` are set.
  std::span<const iec_lib::Region> regions;
  Sample sample;
};

}  // namespace takt::runtime::mqtt

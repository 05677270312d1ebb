#pragma once

#include <cstdint>
#include <map>
#include <span>

#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// The bits of the state block that forces hold, whatever names they were given under.
class ForcedBits {
 public:
  struct Byte {
    std::uint8_t mask = 0;
    /// Zero outside the mask.
    std::uint8_t value = 0;
  };

  /// Where two overlap, the later wins.
  explicit ForcedBits(std::span<const Store> stores = {});

  Byte at(std::uint32_t offset) const;
  /// Whether any of the variable's own bits is held.
  bool touches(const Variable& variable) const;

 private:
  std::map<std::uint32_t, Byte> bytes_;
};

}  // namespace takt::runtime

#include "runtime/inspection/forced_bits.hpp"

namespace takt::runtime {
namespace {

unsigned mask_of(const iec_lib::Location& location) { return location.bit ? 1U << *location.bit : 0xFFU; }

}  // namespace

ForcedBits::ForcedBits(std::span<const Store> stores) {
  for (const Store& store : stores) {
    const unsigned mask = mask_of(store.location);
    std::uint32_t offset = store.location.offset;
    for (const char written : store.bytes) {
      const unsigned value = store.location.bit && written != 0 ? mask : static_cast<unsigned char>(written);
      Byte& byte = bytes_[offset++];
      byte = {static_cast<std::uint8_t>(byte.mask | mask), static_cast<std::uint8_t>((byte.value & ~mask) | value)};
    }
  }
}

ForcedBits::Byte ForcedBits::at(std::uint32_t offset) const {
  const auto found = bytes_.find(offset);
  return found == bytes_.end() ? Byte() : found->second;
}

bool ForcedBits::touches(const Variable& variable) const {
  const auto first = bytes_.lower_bound(variable.location.offset);
  return first != bytes_.end() && first->first - variable.location.offset < variable.type->size &&
         (first->second.mask & mask_of(variable.location)) != 0;
}

}  // namespace takt::runtime

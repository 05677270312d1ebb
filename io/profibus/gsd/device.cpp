#include "io/profibus/gsd/device.hpp"

#include <span>

namespace takt::io::profibus::gsd {

std::vector<std::uint8_t> ParameterBlock::defaults() const {
  std::vector<std::uint8_t> block = constants;
  for (const auto& [offset, parameter] : parameters) {
    const std::uint64_t mask = ((std::uint64_t{1} << parameter.bit_count) - 1) << parameter.first_bit;
    const std::uint64_t bits = (static_cast<std::uint64_t>(parameter.default_value) << parameter.first_bit) & mask;
    unsigned shift = 8U * parameter.size;
    for (std::uint8_t& byte : std::span(block).subspan(offset, parameter.size)) {
      shift -= 8;
      byte = static_cast<std::uint8_t>((byte & ~(mask >> shift)) | (bits >> shift));
    }
  }
  return block;
}

}  // namespace takt::io::profibus::gsd

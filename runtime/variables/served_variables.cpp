#include "runtime/variables/served_variables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "runtime/variables/variable_path.hpp"

namespace takt::runtime {

ServedVariables::ServedVariables(const Bundle& bundle) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  for (const io::ServedRegion& served : io::served_regions(bundle.io)) {
    const Variable variable = find_variable(description, served.variable);
    const iec_lib::Region region{variable.location.offset, served.size};
    const auto holds_it = [&](const iec_lib::Region& area) {
      return region.offset >= area.offset && std::uint64_t{region.offset} + region.size <= area.offset + area.size;
    };
    const std::uint32_t closing_zero = variable.type->kind == iec_lib::ValueKind::string ? 1 : 0;
    if (served.variable.starts_with('%') ? std::ranges::none_of(description.areas, holds_it)
                                         : variable.type->size != served.size + closing_zero) {
      throw VariableError(fmt::format("'{}' has another size than it is served with", served.variable));
    }
    regions_.push_back(region);
    marks_.emplace_back(variable);
  }
}

std::vector<Store> ServedVariables::stores(std::span<const std::uint8_t> copy,
                                           std::span<const std::uint8_t> written) const {
  std::vector<Store> stores;
  std::size_t at = 0;
  for (std::size_t index = 0; index < regions_.size() && !written.empty(); ++index) {
    const iec_lib::Region& region = regions_[index];
    for (std::uint32_t offset = region.offset; offset - region.offset < region.size; ++offset, ++at) {
      if (written[at] == 0xFF) {
        if (offset == region.offset || written[at - 1] != 0xFF) {
          stores.push_back({{offset}, {}, marks_[index]});
        }
        stores.back().bytes += static_cast<char>(copy[at]);
        continue;
      }
      for (std::uint8_t bit = 0; written[at] >> bit != 0; ++bit) {
        if (((written[at] >> bit) & 1) != 0) {
          stores.push_back({{offset, bit}, std::string(1, static_cast<char>((copy[at] >> bit) & 1)), marks_[index]});
        }
      }
    }
  }
  return stores;
}

void ServedVariables::read(std::span<const std::byte> state, std::span<std::uint8_t> copy) const noexcept {
  for (const iec_lib::Region& region : regions_) {
    std::memcpy(copy.data(), &state[region.offset], region.size);
    copy = copy.subspan(region.size);
  }
}

}  // namespace takt::runtime

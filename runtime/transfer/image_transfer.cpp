#include "runtime/transfer/image_transfer.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

namespace takt::runtime::transfer {
namespace {

using iec_lib::Area;
using iec_lib::LocatedVariable;

constexpr std::byte all_bits{0xFF};

/// A set of bits in one area of one program.
class AreaBits {
 public:
  AreaBits(const Survey& survey, Area area)
      : region_(survey.description().areas[static_cast<std::size_t>(area)]), bytes_(iec_lib::area_size) {}

  /// Leaves out what lies in other areas.
  void add(const Extent& extent) {
    const std::uint64_t start = extent.location.offset;
    const std::uint64_t end = std::min(start + extent.size, std::uint64_t{region_.offset} + region_.size);
    for (std::uint64_t offset = std::max<std::uint64_t>(start, region_.offset); offset < end; ++offset) {
      bytes_[offset - region_.offset] |= mask_of(extent.location);
    }
  }

  std::byte operator[](std::size_t index) const { return bytes_[index]; }

 private:
  iec_lib::Region region_;
  std::vector<std::byte> bytes_;
};

/// How a program uses an area, without its plant model.
struct Usage {
  Usage(Survey& survey, Area area) : named(survey, area), direct(survey, area) {
    const std::uint32_t start = survey.description().areas[static_cast<std::size_t>(area)].offset;
    for (const LocatedVariable& each : survey.description().symbols.located) {
      if (!each.simulation_only && survey.area_of(each.location) == area) {
        (each.name.empty() ? direct : named).add({each.location, survey.type(each.type).size});
        variables.emplace(
            std::tuple(each.location.offset - start, mask_of(each.location), survey.facts(each.type).shape), &each);
      }
    }
  }

  std::byte any(std::size_t index) const { return named[index] | direct[index]; }

  AreaBits named;
  AreaBits direct;
  /// By their bytes in the area, bits and shapes.
  std::multimap<std::tuple<std::uint32_t, std::byte, std::uint32_t>, const LocatedVariable*> variables;
};

}  // namespace

ImageTransfer::ImageTransfer(Survey& from, Survey& to, std::span<const Extent> vacated) {
  for (const Area area : {Area::input, Area::output, Area::memory}) {
    add_area(from, to, area, vacated);
  }
}

void ImageTransfer::add_area(Survey& from, Survey& to, Area area, std::span<const Extent> vacated) {
  const Usage before(from, area);
  const Usage after(to, area);
  AreaBits left(from, area);
  for (const Extent& extent : vacated) {
    left.add(extent);
  }
  AreaBits same_type(from, area);
  for (const auto& [key, variable] : before.variables) {
    const auto [index, mask, shape] = key;
    if (after.variables.contains(key)) {
      same_type.add({variable->location, from.type(variable->type).size});
    } else if (area == Area::output && variable->name.empty() && (after.any(index) & mask) == std::byte{} &&
               (dropped_outputs_.empty() || dropped_outputs_.back() != variable->address)) {
      dropped_outputs_.push_back(variable->address);
    }
  }

  const iec_lib::Region old_region = from.description().areas[static_cast<std::size_t>(area)];
  const iec_lib::Region new_region = to.description().areas[static_cast<std::size_t>(area)];
  for (std::uint32_t index = 0; index < std::min(old_region.size, new_region.size); ++index) {
    // An output that nothing drives any more must not stay on, and one that is still driven must not drop.
    const std::byte stays = area == Area::output
                                ? (before.any(index) & after.any(index)) | ~(before.any(index) | after.named[index])
                                : same_type[index] | ~after.named[index];
    const std::byte mask =
        area == Area::input ? all_bits : (stays & ~left[index]) | (before.direct[index] & after.any(index));
    if (index > 0 && stretches_.back().mask == mask) {
      ++stretches_.back().size;
    } else {
      stretches_.push_back({old_region.offset + index, new_region.offset + index, 1, mask});
    }
  }
}

void ImageTransfer::run(std::span<const std::byte> from, std::span<std::byte> to) const noexcept {
  for (const Stretch& stretch : stretches_) {
    if (stretch.mask == all_bits) {
      std::memcpy(&to[stretch.to], &from[stretch.from], stretch.size);
      continue;
    }
    for (std::uint32_t index = 0; index < stretch.size; ++index) {
      std::byte& target = to[stretch.to + index];
      target = (target & ~stretch.mask) | (from[stretch.from + index] & stretch.mask);
    }
  }
}

bool ImageTransfer::keeps(const iec_lib::Location& location) const {
  return std::ranges::any_of(stretches_, [&](const Stretch& stretch) {
    return location.offset >= stretch.to && location.offset - stretch.to < stretch.size &&
           (stretch.mask & mask_of(location)) != std::byte{};
  });
}

}  // namespace takt::runtime::transfer

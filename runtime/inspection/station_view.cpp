#include "runtime/inspection/station_view.hpp"

#include <algorithm>
#include <set>

namespace takt::runtime {
namespace {

using iec_lib::Area;

/// The first of the bytes, up to one more than `limit`. A device's ranges may come in any order, and share bytes.
std::set<std::uint32_t> first_bytes(const std::vector<io::ByteRange>& ranges, std::size_t limit) {
  std::set<std::uint32_t> numbers;
  for (const io::ByteRange& range : ranges) {
    for (std::uint32_t into = 0; into < range.size && into <= limit; ++into) {
      numbers.insert(range.start + into);
    }
  }
  return numbers;
}

/// What forces on a mapped variable make of one byte of the image.
ForcedBits::Byte forced_through(const Wire& wire, std::uint32_t byte, const ForcedBits& forced) {
  const iec_lib::Location& start = wire.variable.location;
  if (wire.mapping->width != 1) {
    return forced.at(static_cast<std::uint32_t>(start.offset + byte - wire.first_bit / 8));
  }
  ForcedBits::Byte result;
  for (unsigned bit = 0; bit < 8; ++bit) {
    if (const std::uint64_t element = std::uint64_t{byte} * 8 + bit - wire.first_bit; element < wire.bits) {
      const ForcedBits::Byte own = forced.at(static_cast<std::uint32_t>(start.offset + element));
      result.mask |= ((own.mask >> start.bit.value_or(0)) & 1U) << bit;
      result.value |= ((own.value >> start.bit.value_or(0)) & 1U) << bit;
    }
  }
  return result;
}

void apply(ForcedBits::Byte force, Area area, StationData::Byte& byte) {
  byte.forced |= force.mask;
  // The driver's outputs have been through the forces already.
  if (area == Area::input) {
    byte.value = static_cast<std::uint8_t>((byte.value.value_or(0) & ~force.mask) | force.value);
  }
}

std::optional<std::uint8_t> output_of(const Inspection& inspection, const io::StationReport& station,
                                      std::uint32_t number) {
  if (!station.outputs_safe) {
    return inspection.outputs[number];
  }
  const io::ByteRange byte{number, 1};
  const bool is_held = io::find_overlap({&byte, 1}, station.description.held_outputs) != nullptr;
  return is_held ? std::nullopt : std::optional<std::uint8_t>(0);
}

}  // namespace

StationData view_station(const Inspection& inspection, const io::StationReport& station, Area area, std::size_t limit) {
  const Catalogue& catalogue = *inspection.catalogue;
  const std::uint32_t start = catalogue.description().areas.at(static_cast<std::size_t>(area)).offset;
  StationData data;
  for (const std::uint32_t number :
       first_bytes(area == Area::input ? station.device.inputs : station.device.outputs, limit)) {
    if (data.is_truncated = data.bytes.size() == limit; data.is_truncated) {
      break;
    }
    data.bytes.push_back(
        {number, area == Area::input ? inspection.inputs[number] : output_of(inspection, station, number)});
    apply(inspection.forced->at(start + number), area, data.bytes.back());
  }

  for (const Wire& wire : catalogue.wiring().wires()) {
    const auto from = [&](std::uint64_t number) {
      return std::ranges::lower_bound(data.bytes, number, {}, &StationData::Byte::number);
    };
    const std::span<StationData::Byte> covered =
        wire.area == area ? std::span(from(wire.first_bit / 8), from((wire.first_bit + wire.bits + 7) / 8))
                          : std::span<StationData::Byte>();
    if (covered.empty()) {
      continue;
    }
    if (data.wires.size() < 8 * limit) {
      data.wires.push_back(&wire);
    } else {
      data.is_truncated = true;
    }
    if (wire.mapping != nullptr && inspection.forced->touches(wire.variable)) {
      for (StationData::Byte& byte : covered) {
        apply(forced_through(wire, byte.number, *inspection.forced), area, byte);
      }
    }
  }
  return data;
}

}  // namespace takt::runtime

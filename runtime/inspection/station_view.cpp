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

void add_wire(const Inspection& inspection, const Wire& wire, std::size_t most_wires, StationData& data) {
  const std::uint64_t first = wire.first_bit / 8;
  const std::uint64_t end = (wire.first_bit + wire.bits + 7) / 8;
  const std::span covered(std::ranges::lower_bound(data.bytes, first, {}, &StationData::Byte::number),
                          std::ranges::lower_bound(data.bytes, end, {}, &StationData::Byte::number));
  if (covered.empty()) {
    return;
  }
  const Variable& variable = wire.variable;
  if (wire.mapping != nullptr && inspection.forced->touches(variable)) {
    for (StationData::Byte& byte : covered) {
      apply(forced_through(wire, byte.number, *inspection.forced), wire.area, byte);
    }
  }
  if (data.wires.size() == most_wires) {
    data.is_truncated = true;
    return;
  }
  if (wire.mapping != nullptr || covered.size() == end - first || !is_composite(*variable.type)) {
    data.wires.push_back(wire);
    return;
  }
  const VariableTree& tree = inspection.catalogue->tree();
  Page page{0, tree.child_count(&variable)};
  if (variable.type->kind == iec_lib::ValueKind::array) {
    const std::uint32_t size = tree.description().symbols.types[variable.type->element].size;
    page.offset = (covered.front().number - first) / size;
    page.limit = (covered.back().number - first) / size - page.offset + 1;
  }
  for (const Variable& part : tree.children(&variable, page)) {
    if (const std::optional<Wire> inner = located_wire(tree.description(), part); inner && inner->area == wire.area) {
      add_wire(inspection, *inner, most_wires, data);
    }
  }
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
    if (wire.area == area) {
      add_wire(inspection, wire, 8 * limit, data);
    }
  }
  return data;
}

}  // namespace takt::runtime

#include "project/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/mqtt/configuration.hpp"
#include "project/source_search.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/tasks/process_image.hpp"

namespace takt::project {
namespace {

using iec_lib::Area;
using iec_lib::LocatedVariable;

bool covers(const runtime::ByteSet& covered, const io::ByteRange& bytes) {
  for (std::size_t byte = bytes.start; byte < bytes.end(); ++byte) {
    if (!covered[byte]) {
      return false;
    }
  }
  return true;
}

bool is_reached(const runtime::Bundle& bundle, const AutomaticPlace& place) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  const io::Flow flow = place.area == Area::input ? io::Flow::input : io::Flow::output;
  const auto by_address = [&](const LocatedVariable& located) {
    return !located.simulation_only && runtime::bytes_in(description, place.area, located).overlaps(place.bytes);
  };
  const auto by_name = [&](const io::Mapping& mapping) {
    return mapping.flow == flow && mapping.bytes().overlaps(place.bytes);
  };
  return std::ranges::any_of(description.symbols.located, by_address) ||
         std::ranges::any_of(bundle.io.mappings, by_name);
}

void check_area(const runtime::Bundle& bundle, Area area, std::span<const AutomaticPlace> automatic,
                text::Diagnostics& diagnostics) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  const runtime::ByteSet covered = runtime::covered_bytes(bundle.io, area);
  const char* const kind = area == Area::input ? "input" : "output";
  std::set<std::string_view> reported;
  bool any_uncovered = false;
  for (const LocatedVariable& located : description.symbols.located) {
    const io::ByteRange bytes = runtime::bytes_in(description, area, located);
    const auto met = std::ranges::find_if(
        automatic, [&](const AutomaticPlace& place) { return place.area == area && place.bytes.overlaps(bytes); });
    if (met != automatic.end() && !names_channel(located) && reported.insert(located.address).second) {
      diagnostics.push_back(
          {text::Code::bad_address, runtime::place_of(bundle, located.site),
           fmt::format("{} lies in the {}s of '{}', which are placed automatically and may move", located.address, kind,
                       met->device),
           fmt::format("use the channel's address, or give that device its '{}s' in {}", kind, project_file_name)});
    } else if (!located.simulation_only && !covers(covered, bytes) && reported.insert(located.address).second) {
      any_uncovered = true;
      diagnostics.push_back(
          {text::Code::uncovered_address, runtime::place_of(bundle, located.site),
           fmt::format("no device covers {}the {} {}", bytes.size > 1 ? "all of " : "", kind, located.address),
           fmt::format("check the address, and the devices' '{}s' in {}", kind, project_file_name)});
    }
  }
  for (const AutomaticPlace& place : automatic) {
    if (any_uncovered && place.area == area && place.if_forgotten && !is_reached(bundle, place)) {
      diagnostics.push_back(*place.if_forgotten);
    }
  }
}

}  // namespace

std::optional<std::uint32_t> highest_free_place(std::span<const io::ByteRange> taken, std::uint32_t size) {
  for (std::uint32_t end = io::area_size; end >= size;) {
    const io::ByteRange place{end - size, size};
    const auto obstacle = std::ranges::find_if(taken, [&](const io::ByteRange& each) { return each.overlaps(place); });
    if (obstacle == taken.end()) {
      return place.start;
    }
    end = obstacle->start;
  }
  return std::nullopt;
}

bool names_channel(const LocatedVariable& located) {
  const std::optional<iec_lib::Address> address = iec_lib::parse_address(located.address, {}).value;
  return address && address->channel;
}

void check_addresses(const runtime::Bundle& bundle, std::span<const AutomaticPlace> automatic,
                     text::Diagnostics& diagnostics) {
  // A broker alone says nothing of where the addresses should lead.
  if (io::devices_of(bundle.io).size() > bundle.io.mqtt.size()) {
    check_area(bundle, Area::input, automatic, diagnostics);
    check_area(bundle, Area::output, automatic, diagnostics);
  }
}

}  // namespace takt::project

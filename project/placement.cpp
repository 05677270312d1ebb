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

/// Bytes of an area that begin at a plain address, and how a message calls them.
struct Stretch {
  io::ByteRange bytes;
  std::string name;
};

std::vector<Stretch> stretches_in(const runtime::Bundle& bundle, Area area) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  std::vector<Stretch> stretches;
  for (const LocatedVariable& located : description.symbols.located) {
    if (const io::ByteRange bytes = runtime::bytes_in(description, area, located); bytes.size > 1) {
      stretches.push_back({bytes, "the variable at " + located.address});
    }
  }
  for (const io::Device& device : area == Area::memory ? std::vector<io::Device>() : io::devices_of(bundle.io)) {
    for (const io::ByteRange& bytes : area == Area::input ? device.inputs : device.outputs) {
      stretches.push_back({bytes, fmt::format("the device '{}'", device.name)});
    }
  }
  for (const io::ServedRegion& served : io::served_regions(bundle.io)) {
    const std::optional<iec_lib::Address> at = iec_lib::parse_address(served.variable, description.addressing).value;
    if (at && !at->channel && at->area == area) {
      const io::ByteRange bytes{at->byte, served.size};
      stretches.push_back({bytes, "what is served from " + served.variable});
    }
  }
  // Every table starts at a multiple of this.
  constexpr std::uint32_t page = 4096;
  std::erase_if(stretches, [](const Stretch& each) { return each.bytes.start % page + each.bytes.size <= page; });
  return stretches;
}

/// The separate tables lie one after the other, so what passes the end of its own meets the addresses of another width.
void check_tables(const runtime::Bundle& bundle, Area area, text::Diagnostics& diagnostics) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  const std::vector<Stretch> stretches = stretches_in(bundle, area);
  std::set<std::string_view> reported;
  for (const LocatedVariable& located : description.symbols.located) {
    const io::ByteRange bytes = runtime::bytes_in(description, area, located);
    if (bytes.size == 0 || names_channel(located)) {
      continue;
    }
    // The bits, whose table is the first, have no such address.
    const std::optional<iec_lib::Address> table =
        iec_lib::parse_address(located.address.substr(0, 3) + "0", description.addressing).value;
    const auto met = std::ranges::find_if(stretches, [&](const Stretch& each) {
      return table && each.bytes.start < table->byte && each.bytes.overlaps(bytes);
    });
    if (met != stretches.end() && reported.insert(located.address).second) {
      const std::string message =
          fmt::format("{} passes the end of its table, and overlaps {}", met->name, located.address);
      diagnostics.push_back({text::Code::bad_address, runtime::place_of(bundle, located.site), message,
                             "the separate tables end at X4095.7, B4095, W8191, D4095 and L2047"});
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
  if (bundle.program.description.addressing == iec_lib::Addressing::separate) {
    for (const Area area : {Area::input, Area::output, Area::memory}) {
      check_tables(bundle, area, diagnostics);
    }
  }
  // A broker alone says nothing of where the addresses should lead.
  if (io::devices_of(bundle.io).size() > bundle.io.mqtt.size()) {
    check_area(bundle, Area::input, automatic, diagnostics);
    check_area(bundle, Area::output, automatic, diagnostics);
  }
}

}  // namespace takt::project

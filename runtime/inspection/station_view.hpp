#pragma once

#include <optional>
#include <vector>

#include "runtime/inspection/inspection.hpp"

namespace takt::runtime {

/// The inputs or the outputs of a device, for showing them as lamps.
struct StationData {
  struct Byte {
    /// In the area.
    std::uint32_t number = 0;
    /// An input as the program sees it, or an output as the bus sends it; nothing if it sends none.
    std::optional<std::uint8_t> value;
    /// The bits that are forced, by address or through a variable that is mapped there.
    std::uint8_t forced = 0;
  };

  /// In ascending order.
  std::vector<Byte> bytes;
  /// The variables that lie in those bytes. An array or structure that reaches beyond them gives its parts.
  std::vector<Wire> wires;
  bool is_truncated = false;
};

/// `limit` is for the bytes, and a byte can have eight variables.
StationData view_station(const Inspection& inspection, const io::StationReport& station, iec_lib::Area area,
                         std::size_t limit);

}  // namespace takt::runtime

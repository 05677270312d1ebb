#pragma once

#include <string>
#include <vector>

#include "iec_lib/contract/address.hpp"

namespace takt::runtime {

using Regions = std::vector<iec_lib::Region>;

/// A snapshot, and all that happened from there to the next.
struct Segment {
  /// Whether the segment before it leads to this state, with nothing unrecorded in between.
  bool follows = false;
  /// The state block without %I and %Q, of which each task has its own.
  std::string snapshot;
  /// Entries, as in log_format.hpp.
  std::string log;
};

/// What is needed to read the logs.
struct Legend {
  /// The bytes of the image that a scan is given anew, in ascending order. Its task keeps the others.
  Regions image;
  /// In the order of their notes in the image.
  std::vector<std::string> devices;
  /// For each task, what its checksums cover: scan N has that of slice N modulo their number.
  std::vector<std::vector<Regions>> slices;
};

/// What a flight recorder holds, oldest first.
struct Flight {
  Legend legend;
  std::vector<Segment> segments;
};

}  // namespace takt::runtime

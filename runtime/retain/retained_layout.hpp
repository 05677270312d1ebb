#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// Whether the bytes lie in one of the regions, which are ordered by offset.
bool lies_in(const std::vector<iec_lib::Region>& regions, std::uint32_t offset, std::size_t size);

/// Where a program's retained variables lie.
struct RetainedLayout {
  explicit RetainedLayout(const iec_lib::ProgramDescription& description);

  /// A byte of which only some bits are retained.
  struct SharedByte {
    std::uint32_t offset = 0;
    /// Among the bytes of all regions.
    std::size_t position = 0;
    std::byte mask{};
  };

  /// Whether all of a value of `size` bytes, or the one bit, is retained.
  bool covers(const iec_lib::Location& location, std::size_t size) const;

  /// Both are ordered by offset. Regions do not touch.
  std::vector<iec_lib::Region> regions;
  std::vector<SharedByte> shared_bytes;
  /// Of all regions.
  std::size_t size = 0;
  bool has_references = false;
};

/// As much of the description as it takes to read the retained variables. That is all variables if a reference is
/// among them, since it can point to any.
iec_lib::ProgramDescription describe_retained(const iec_lib::ProgramDescription& description,
                                              const RetainedLayout& layout);

}  // namespace takt::runtime

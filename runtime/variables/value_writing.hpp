#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/variables/chart_marks.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// Checked bytes for one place in the state block. Preparing a store may fail and allocates; applying it does neither,
/// so it can happen between two scans.
struct Store {
  iec_lib::Location location;
  std::string bytes;
  ChartMarks marks;

  void apply(std::span<std::byte> state) const;
};

/// The store that would give the variable the bytes that it has now.
Store present_value(const Variable& variable, std::span<const std::byte> state);

/// Throws VariableError if no value at all can be written to the variable.
void require_writable(const Variable& variable);

/// The stores that give the variable the value, which is written as `format_value` writes it, or as any other IEC
/// literal of the type. A structure may name only some members. Nothing is wrapped or cut: a value that does not fit
/// throws VariableError.
std::vector<Store> parse_value(const iec_lib::ProgramDescription& description, const Variable& variable,
                               std::string_view written);

}  // namespace takt::runtime

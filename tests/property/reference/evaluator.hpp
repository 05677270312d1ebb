#pragma once

#include <optional>
#include <vector>

#include "tests/property/model/tree.hpp"
#include "tests/property/reference/conversions.hpp"

namespace takt::property {

struct Scan {
  std::vector<Input> inputs;
  std::optional<Fault> fault;
  /// The PROGRAM's variables at the end of the scan, or at its fault.
  std::vector<Value> state;
};

/// Runs the scans from the initial state and fills in their results. A fault ends only its own scan.
/// False if the loops take too many passes.
bool evaluate(const Program& program, std::vector<Scan>& scans);

/// The value, if it can be had without reading a variable, calling a function or faulting.
std::optional<Value> constant_value(const Expression& expression);

}  // namespace takt::property

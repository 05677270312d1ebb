#pragma once

#include <stdexcept>

#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// A bundle contradicts itself. `what()` says how.
class Inconsistency : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws Inconsistency unless every index in the description is valid and every variable lies inside the state block.
/// The rest of the runtime relies on that, and does not check again.
void check_consistency(const Bundle& bundle);

/// The part of that which is about the areas, the types and the variables.
void check_variables(const iec_lib::ProgramDescription& description);

}  // namespace takt::runtime

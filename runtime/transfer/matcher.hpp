#pragma once

#include <cstdint>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/transfer/plan.hpp"

namespace takt::runtime::transfer {

enum class Scope : std::uint8_t {
  whole_state,  ///< every variable, and the process image
  retained,     ///< what both programs retain; nothing is an obstacle, but values can be lost
};

/// Pairs the variables of two programs by path and type. Both descriptions must outlive the plan.
Plan match(const iec_lib::ProgramDescription& from, const iec_lib::ProgramDescription& to, Scope scope);

}  // namespace takt::runtime::transfer

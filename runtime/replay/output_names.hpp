#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// "NAME is X, and was recorded as Y", of the output that has this bit of the state block. `recorded` is a state block
/// too.
std::string describe_output(const Bundle& bundle, const iec_lib::Location& bit, std::span<const std::byte> state,
                            std::span<const std::byte> recorded);

/// The same of the variable that has this byte.
std::string describe_variable(const iec_lib::ProgramDescription& description, std::uint32_t offset,
                              std::span<const std::byte> state, std::span<const std::byte> recorded);

}  // namespace takt::runtime

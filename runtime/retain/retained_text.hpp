#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <string>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// The text form of the retained variables in a state block, which `parse_retained` reads. `left_out` is empty, or has
/// for each byte of the state block the bits that need no line.
std::string format_retained(const iec_lib::ProgramDescription& description, std::span<const std::byte> state,
                            std::chrono::nanoseconds clock, std::span<const std::byte> left_out = {});

}  // namespace takt::runtime

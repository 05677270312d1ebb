#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// The value as text: TRUE, decimal integers, IEC literals for times and strings, names for enumerations, `[1, 2]` for
/// an array, `(a := 1, b := 2)` for a structure or block, and `REF(path)` or NULL for a reference.
/// `state` need only hold the variable's own bytes, at its location.
std::string format_value(const iec_lib::ProgramDescription& description, const Variable& variable,
                         std::span<const std::byte> state);

/// The bytes of a variable of at most 8 bytes, extended with zeros.
std::uint64_t read_bits(const Variable& variable, std::span<const std::byte> state);

}  // namespace takt::runtime

#pragma once

#include <cstdint>

#include "tests/property/model/types.hpp"

namespace takt::property {

/// Thrown where the program faults.
enum class Fault : std::uint8_t { division, index, subrange, mux, step };

/// Keeps the low bits. A time of day wraps at midnight instead.
Integer wrap(Integer value, const Type& type);

/// The remainder that is never negative.
Integer floor_modulo(Integer value, Integer modulus);

/// Rounds to the precision of REAL or LREAL.
double round_to(double value, const Type& type);

/// The nearest integer in the range, with ties to even; 0 for NaN.
Integer nearest(double value, const Range& range);

/// What `A_TO_B` does. An integer may be one that was computed in 32 bits and lies outside `from`.
Value convert(const Value& value, const Type& from, const Type& to);

/// What a variable of type `to` holds after it is given the value.
Value stored(const Value& value, const Type& from, const Type& to);

}  // namespace takt::property

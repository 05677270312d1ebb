#pragma once

#include <cstdint>
#include <string_view>

#include "iec_lib/parsed.hpp"
#include "iec_lib/values/short_text.hpp"

namespace takt::iec_lib {

/// Holds every value of every integer type.
__extension__ using WideInteger = __int128;

/// An optional sign, then decimal digits or `2#`, `8#` or `16#` and digits; with underscores. At most 64 bits of
/// magnitude.
Parsed<WideInteger> parse_integer(std::string_view written);

/// A decimal number with optional sign, point, exponent and underscores, rounded once to `Real` (float or double).
/// Also `NaN`, `Inf` and `-Inf`, as `format_real` writes them.
template <typename Real>
Parsed<Real> parse_real(std::string_view written);

/// The number that a text starts with, after any blanks, or 0. It may have a sign and a base, and wraps at 64 bits.
std::int64_t leading_integer(std::string_view text);

/// Likewise for a decimal number with optional point and exponent.
double leading_real(std::string_view text);

/// TRUE, FALSE, 1 or 0, in any letter case.
Parsed<bool> parse_boolean(std::string_view written);

ShortText format_integer(WideInteger value);

/// The shortest text that reads back as the same value, always with a point: `1.0`, `0.1`, `1.5E+20`.
template <typename Real>
ShortText format_real(Real value);

}  // namespace takt::iec_lib

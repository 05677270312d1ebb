#include "tests/property/generation/random.hpp"

#include <bit>
#include <cmath>
#include <limits>

#include "tests/property/reference/conversions.hpp"

namespace takt::property {

std::uint64_t Random::next() {
  std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EB;
  return bits ^ bits >> 31U;
}

Value Random::value(const Type& type) { return value(type, false); }
Value Random::literal(const Type& type) { return value(type, true); }

Value Random::value(const Type& type, bool finite) {
  Value result = initial_value({.type = &type});
  if (type.is_composite()) {
    for (std::size_t index = 0; index < result.parts.size(); ++index) {
      result.parts[index] = value(type.kind == Kind::array ? *type.element : *type.members[index].type, finite);
    }
  } else if (type.kind == Kind::real) {
    do {
      result.real = round_to(real(type), type);
    } while (finite && !std::isfinite(result.real));
  } else if (type.kind == Kind::string) {
    for (std::size_t length = below((type.capacity == 0 ? 4 : type.capacity) + 1); length > 0; --length) {
      result.text += unit(type);
    }
  } else if (type.kind == Kind::character) {
    result.integer = one_in(12) ? 0 : unit(type);
  } else if (type.is_time()) {
    const Integer step = type.kind == Kind::date ? day : pick<Integer>({1, 1, second / 1000, second, day});
    result.integer = step * integer({type.range.low / step, type.range.high / step});
  } else {
    result.integer = integer(type.range);
  }
  return result;
}

Integer Random::integer(const Range& range) {
  Integer number = 0;
  switch (below(8)) {
    case 0: number = range.low + pick({0, 0, 1, 2}); break;
    case 1: number = range.high - pick({0, 0, 1, 2}); break;
    case 2:
      number = Integer{1} << pick({3, 4, 5, 6, 7, 8, 15, 16, 24, 31, 32, 53, 63});
      number *= pick({1, 1, -1});
      number += between(-1, 1);
      break;
    case 3: return between(range.low, range.high);
    case 4: number = between(-1, 1); break;
    default: number = between(-3, 9); break;
  }
  return range.holds(number) ? number : between(range.low, range.high);
}

double Random::real(const Type& type) {
  using Single = std::numeric_limits<float>;
  using Double = std::numeric_limits<double>;
  const double sign = pick({1.0, 1.0, -1.0});
  switch (below(8)) {
    case 0:
      return sign * pick<double>({0.0, 0.0, Double::infinity(), Double::quiet_NaN(), Single::max(), Single::min(),
                                  Single::denorm_min(), Double::max(), Double::denorm_min()});
    case 1:
      return type.bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(next())) : std::bit_cast<double>(next());
    case 2:
    case 3: {
      // Around the limits of the integer types, and their ties.
      const auto whole = static_cast<double>(integer(named("ULINT").range));
      return sign * (whole + pick({0.0, 0.5, -0.5}));
    }
    case 4: return sign * static_cast<double>(below(100'000)) / 1000;
    default: return sign * static_cast<double>(below(12)) / 2;
  }
}

/// Few different ones, so that strings often match or spell a number. Some have the highest bit set.
char16_t Random::unit(const Type& type) {
  if (one_in(8)) {
    return type.bits == 8 ? pick<char16_t>({0x7F, 0x80, 0xC3, 0xFF})
                          : pick<char16_t>({0xE4, 0x100, 0x8000, 0xD83D, 0xDE00});
  }
  return one_in(8) ? pick({u'$', u'\'', u'"', u' ', u'-'}) : pick({u'a', u'a', u'b', u'1', u'1', u'7', u'0'});
}

}  // namespace takt::property

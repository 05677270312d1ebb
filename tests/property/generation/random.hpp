#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "tests/property/model/types.hpp"

namespace takt::property {

/// SplitMix64. The standard library's distributions differ between its versions, and a seed must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = next(); }

  std::uint64_t next();
  std::size_t below(std::size_t count) { return next() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  Integer between(Integer low, Integer high) { return low + next() % (high - low + 1); }

  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }
  template <typename T>
  T pick(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

  /// Mostly a small value, or one at a limit of the type or of a smaller one.
  Value value(const Type& type);

  /// The same without NaN and the infinities, which have no literals.
  Value literal(const Type& type);

 private:
  Value value(const Type& type, bool finite);
  Integer integer(const Range& range);
  double real(const Type& type);
  char16_t unit(const Type& type);

  std::uint64_t state_;
};

}  // namespace takt::property

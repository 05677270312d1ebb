#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <span>

#include "iec_lib/contract/bit_range.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

using iec_lib::BitRange;
using iec_lib::bits_at;

inline BitRange bits_of(const Variable& variable) { return bits_at(variable.location, variable.type->size); }
inline BitRange bits_of(const Store& store) { return bits_at(store.location, store.bytes.size()); }

class BitSet {
 public:
  bool empty() const { return ends_.empty(); }

  void add(BitRange bits) {
    for (auto met = first_reaching(bits.first); met != ends_.end() && met->first < bits.end; met = ends_.erase(met)) {
      bits = {std::min(bits.first, met->first), std::max(bits.end, met->second)};
    }
    ends_.emplace(bits.first, bits.end);
  }

  void add(std::span<const Store> stores) {
    std::ranges::for_each(stores, [this](const Store& store) { add(bits_of(store)); });
  }

  bool overlaps(const BitRange& bits) const {
    const auto met = first_reaching(bits.first);
    return met != ends_.end() && met->first < bits.end;
  }

 private:
  using Ends = std::map<std::uint64_t, std::uint64_t>;

  /// The first stretch that ends behind that bit.
  Ends::const_iterator first_reaching(std::uint64_t bit) const {
    const auto later = ends_.upper_bound(bit);
    return later != ends_.begin() && std::prev(later)->second > bit ? std::prev(later) : later;
  }

  /// By their first bits. None overlaps another.
  Ends ends_;
};

}  // namespace takt::runtime

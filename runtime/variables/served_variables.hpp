#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// The regions of the state that a bundle's servers offer.
class ServedVariables {
 public:
  /// Throws VariableError unless each is a variable of its size, or lies in its area.
  explicit ServedVariables(const Bundle& bundle);

  /// The two halves of an `io::VariableExchange`. The second is for a boundary, and allocates nothing.
  std::vector<Store> stores(std::span<const std::uint8_t> copy, std::span<const std::uint8_t> written) const;
  void read(std::span<const std::byte> state, std::span<std::uint8_t> copy) const noexcept;

 private:
  std::vector<iec_lib::Region> regions_;
  /// One for each region.
  std::vector<ChartMarks> marks_;
};

}  // namespace takt::runtime

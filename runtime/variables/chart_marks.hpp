#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// Tells a block's charts that one of their steps or memories was written, as iec_lib/contract/chart_sets.hpp promises.
/// For any other variable it does nothing.
class ChartMarks {
 public:
  ChartMarks() = default;
  explicit ChartMarks(const Variable& written);
  /// The bytes that `apply` clears.
  explicit ChartMarks(std::vector<std::uint32_t> offsets) : offsets_(std::move(offsets)) {}
  std::span<const std::uint32_t> offsets() const { return offsets_; }

  /// After the write. Other tasks may be running.
  void apply(std::span<std::byte> state) const noexcept;

 private:
  std::vector<std::uint32_t> offsets_;
};

}  // namespace takt::runtime

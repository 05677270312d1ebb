#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "runtime/transfer/survey.hpp"

namespace takt::runtime::transfer {

/// A variable in the state block.
struct Extent {
  iec_lib::Location location;
  std::uint32_t size = 0;
};

/// Carries %I, %Q and %M over by address. Variables with names follow by their paths, and have the last word.
class ImageTransfer {
 public:
  /// `vacated` are the old program's located variables that move, or change their types.
  ImageTransfer(Survey& from, Survey& to, std::span<const Extent> vacated);

  void run(std::span<const std::byte> from, std::span<std::byte> to) const noexcept;

  /// Whether the old value stays at that place of the new state block.
  bool keeps(const iec_lib::Location& location) const;

  /// The direct addresses in %Q that the old program used and the new one does not.
  const std::vector<std::string>& dropped_outputs() const { return dropped_outputs_; }

 private:
  struct Stretch {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    std::uint32_t size = 0;
    std::byte mask{};
  };

  void add_area(Survey& from, Survey& to, iec_lib::Area area, std::span<const Extent> vacated);

  std::vector<Stretch> stretches_;
  std::vector<std::string> dropped_outputs_;
};

}  // namespace takt::runtime::transfer

#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "runtime/tasks/process_image.hpp"

namespace takt::runtime {

/// The inputs and outputs that a program or a device uses, as a short line of text.
class ImageView {
 public:
  /// A small image is shown whole. Of a larger one, so many bytes: those that changed last.
  static constexpr std::size_t most_bytes = 4;

  explicit ImageView(const Bundle& bundle);

  /// Fills in whole areas.
  using Reader = std::function<void(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs)>;

  /// Takes the newest images.
  void refresh(const Reader& read);

  /// Whether any byte has changed since the last `text`.
  bool has_news() const;

  /// Such as "%IB0=0000_0001  %QB0=0100_0000", with bit 7 first.
  std::string text();

 private:
  struct Byte {
    iec_lib::Area area;
    std::uint32_t address;
    std::uint8_t value = 0;
    /// Counted in calls of `refresh`.
    std::uint64_t changed_at = 0;
  };

  std::vector<Byte> bytes_;
  std::vector<std::uint8_t> inputs_;
  std::vector<std::uint8_t> outputs_;
  std::uint64_t refreshes_ = 0;
  std::uint64_t shown_at_ = 0;
};

}  // namespace takt::runtime

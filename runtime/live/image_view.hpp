#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/tasks/process_image.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// The inputs and outputs that a program or a device uses, as a short line of text.
class ImageView {
 public:
  /// A small image is shown whole. Of a larger one, so many items: those that changed last.
  static constexpr std::size_t most_items = 4;

  /// The bundle must outlive it.
  explicit ImageView(const Bundle& bundle);

  /// Fills in whole areas.
  using Reader = std::function<void(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs)>;

  /// Takes the newest images.
  void refresh(const Reader& read);

  /// Whether any item has changed since the last `text`.
  bool has_news() const;

  /// Such as "%IB0=0000_0001  main.speed=1200", with bit 7 first.
  std::string text();

 private:
  /// A byte, or a mapped variable at its place in the area.
  struct Item {
    iec_lib::Area area;
    std::uint32_t address;
    std::optional<Variable> variable;
    std::uint64_t value = 0;
    /// Counted in calls of `refresh`.
    std::uint64_t changed_at = 0;
  };

  void add_items(const Bundle& bundle, iec_lib::Area area);
  std::span<const std::byte> image_of(const Item& item) const;

  const iec_lib::ProgramDescription& description_;
  std::vector<Item> items_;
  std::vector<std::uint8_t> inputs_;
  std::vector<std::uint8_t> outputs_;
  std::uint64_t refreshes_ = 0;
  std::uint64_t shown_at_ = 0;
};

}  // namespace takt::runtime

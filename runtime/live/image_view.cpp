#include "runtime/live/image_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "runtime/variables/mappable.hpp"
#include "runtime/variables/value_reading.hpp"

namespace takt::runtime {

using iec_lib::Area;

ImageView::ImageView(const Bundle& bundle)
    : description_(bundle.program.description), inputs_(iec_lib::area_size), outputs_(iec_lib::area_size) {
  add_items(bundle, Area::input);
  add_items(bundle, Area::output);
}

void ImageView::add_items(const Bundle& bundle, Area area) {
  ByteSet raw = covered_bytes(bundle.io, area);
  for (const io::Mapping& mapping : bundle.io.mappings) {
    Variable variable = resolve_mapping(description_, mapping);
    // The user may never have seen the address of such a variable.
    if ((mapping.flow == io::Flow::input) == (area == Area::input) && !is_composite(*variable.type) &&
        variable.type->kind != iec_lib::ValueKind::string) {
      variable.location = {mapping.byte, mapping.width == 1 ? std::optional(mapping.bit) : std::nullopt};
      items_.push_back({area, mapping.byte, variable});
      for (std::uint32_t byte = mapping.byte; byte < mapping.bytes().end(); ++byte) {
        raw.reset(byte);
      }
    }
  }
  raw |= used_bytes(description_, area);
  for (std::uint32_t address = 0; address < iec_lib::area_size; ++address) {
    if (raw[address]) {
      items_.push_back({area, address});
    }
  }
}

std::span<const std::byte> ImageView::image_of(const Item& item) const {
  return std::as_bytes(std::span(item.area == Area::input ? inputs_ : outputs_));
}

void ImageView::refresh(const Reader& read) {
  read(inputs_, outputs_);
  ++refreshes_;
  for (Item& item : items_) {
    const std::span<const std::byte> image = image_of(item);
    const std::uint64_t value =
        item.variable ? read_bits(*item.variable, image) : std::to_integer<unsigned>(image[item.address]);
    item.changed_at = std::exchange(item.value, value) != value ? refreshes_ : item.changed_at;
  }
}

bool ImageView::has_news() const {
  return std::ranges::any_of(items_, [&](const Item& item) { return item.changed_at > shown_at_; });
}

std::string ImageView::text() {
  std::vector<const Item*> shown;
  shown.reserve(items_.size());
  for (const Item& item : items_) {
    shown.push_back(&item);
  }
  std::ranges::stable_sort(shown, std::greater(), &Item::changed_at);
  const auto rest = shown.begin() + static_cast<std::ptrdiff_t>(std::min(shown.size(), most_items));
  const auto unseen = std::count_if(rest, shown.end(), [&](const Item* item) { return item->changed_at > shown_at_; });
  shown.erase(rest, shown.end());
  std::ranges::sort(shown);
  shown_at_ = refreshes_;

  std::string text;
  for (const Item* item : shown) {
    text += text.empty() ? "" : "  ";
    text += item->variable ? fmt::format("{}={}", item->variable->path,
                                         format_value(description_, *item->variable, image_of(*item)))
                           : fmt::format("%{}B{}={:04b}_{:04b}", item->area == Area::input ? 'I' : 'Q', item->address,
                                         item->value >> 4U, item->value & 15U);
  }
  return unseen > 0 ? fmt::format("{}  (+{})", text, unseen) : text;
}

}  // namespace takt::runtime

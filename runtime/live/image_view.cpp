#include "runtime/live/image_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace takt::runtime {
namespace {

using iec_lib::Area;

ByteSet bytes_of_interest(const Bundle& bundle, Area area) {
  return used_bytes(bundle.program.description, area) | covered_bytes(bundle.io, area);
}

}  // namespace

ImageView::ImageView(const Bundle& bundle) : inputs_(iec_lib::area_size), outputs_(iec_lib::area_size) {
  for (const Area area : {Area::input, Area::output}) {
    const ByteSet shown = bytes_of_interest(bundle, area);
    for (std::uint32_t address = 0; address < iec_lib::area_size; ++address) {
      if (shown[address]) {
        bytes_.push_back({area, address});
      }
    }
  }
}

void ImageView::refresh(const Reader& read) {
  read(inputs_, outputs_);
  ++refreshes_;
  for (Byte& byte : bytes_) {
    if (const std::uint8_t value = (byte.area == Area::input ? inputs_ : outputs_)[byte.address]; value != byte.value) {
      byte.value = value;
      byte.changed_at = refreshes_;
    }
  }
}

bool ImageView::has_news() const {
  return std::ranges::any_of(bytes_, [&](const Byte& byte) { return byte.changed_at > shown_at_; });
}

std::string ImageView::text() {
  std::vector<const Byte*> shown;
  shown.reserve(bytes_.size());
  for (const Byte& byte : bytes_) {
    shown.push_back(&byte);
  }
  std::ranges::stable_sort(shown, std::greater(), &Byte::changed_at);
  const auto rest = shown.begin() + static_cast<std::ptrdiff_t>(std::min(shown.size(), most_bytes));
  const auto unseen = std::count_if(rest, shown.end(), [&](const Byte* byte) { return byte->changed_at > shown_at_; });
  shown.erase(rest, shown.end());
  std::ranges::sort(shown);
  shown_at_ = refreshes_;

  std::string text;
  for (const Byte* byte : shown) {
    text += fmt::format("{}%{}B{}={:04b}_{:04b}", text.empty() ? "" : "  ", byte->area == Area::input ? 'I' : 'Q',
                        byte->address, byte->value >> 4U, byte->value & 15U);
  }
  return unseen > 0 ? fmt::format("{}  (+{})", text, unseen) : text;
}

}  // namespace takt::runtime

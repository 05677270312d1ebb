#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace takt::iec_lib {

/// The text of one number, date or duration, kept off the heap so that scans can use it.
class ShortText {
 public:
  static constexpr std::size_t capacity = 63;

  ShortText& operator+=(std::string_view more) {
    more = more.substr(0, capacity - size_);
    std::ranges::copy(more, characters_.begin() + size_);
    size_ += more.size();
    return *this;
  }

  std::string_view view() const { return {characters_.data(), size_}; }

 private:
  std::array<char, capacity> characters_{};
  std::size_t size_ = 0;
};

}  // namespace takt::iec_lib

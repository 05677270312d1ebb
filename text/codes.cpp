#include "text/codes.hpp"

#include <fmt/core.h>

#include <array>

namespace takt::text {

std::span<const Code> all_codes() {
#define TAKT_CODE(name, number) Code::name,
  static constexpr std::array codes{TAKT_DIAGNOSTICS(TAKT_CODE)};
#undef TAKT_CODE
  return codes;
}

bool is_warning(Code code) { return static_cast<int>(code) >= 900; }

std::string to_string(Code code) {
  return fmt::format("{}{:03}", is_warning(code) ? 'W' : 'E', static_cast<int>(code));
}

}  // namespace takt::text

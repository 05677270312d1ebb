#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace takt::runtime {

inline constexpr std::size_t checksum_size = 32;

/// The SHA-256 digest, as bytes.
std::string checksum(std::string_view bytes);

}  // namespace takt::runtime

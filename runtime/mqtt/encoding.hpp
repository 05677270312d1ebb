#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/mqtt/shape.hpp"

// Variables to JSON.
namespace takt::runtime::mqtt {

/// Where several hold, a message has the last of them.
enum class Quality : std::uint8_t { good, forced, offline, stopped, fault };

std::string_view to_string(Quality quality);

/// The text before each of the shape's leaves, and that after the last.
std::vector<std::string> punctuation_of(const Shape& shape);

/// An elementary value, so that it can be read back exactly. `state` is as for `format_value`.
std::string leaf_json(const iec_lib::ProgramDescription& description, const Variable& leaf,
                      std::span<const std::byte> state);

std::string payload_of(std::string_view value, std::chrono::system_clock::time_point time, Quality quality);

/// No payload of that shape is longer.
std::size_t longest_payload(const Shape& shape);

}  // namespace takt::runtime::mqtt

#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "io/profibus/configuration.hpp"

// The parts of `validate`, for those who put a configuration together. All throw SettingError.
namespace takt::io::profibus {

std::uint32_t checked_baud(std::int64_t baud);
fdl::StationAddress checked_address(std::int64_t address);
std::uint8_t checked_retries(std::int64_t retries);
std::chrono::milliseconds checked_watchdog(std::chrono::nanoseconds watchdog);

/// What can be checked without the rest of the line.
void validate(const SlaveConfiguration& slave);

/// Calls `work` with each index, and notes that index in a SettingError from it.
void for_each_slave(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace takt::io::profibus

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "iec_lib/contract/address.hpp"
#include "iec_lib/contract/device_access.hpp"

// The 64-bit XXH3 digests that recordings hold. None allocates.
namespace takt::runtime {

/// Each region's digest is the seed of the next one's.
std::uint64_t digest_of(std::span<const iec_lib::Region> regions, std::span<const std::byte> state) noexcept;

/// Of all that a block gives to a device.
std::uint64_t digest_of(std::string_view device, const iec_lib::DeviceAccess::Request& request) noexcept;

/// Of a job whose answer a block asks for.
std::uint64_t digest_of(std::string_view device, std::int64_t ticket) noexcept;

}  // namespace takt::runtime

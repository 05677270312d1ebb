#include "runtime/recorder/digests.hpp"

#include <xxhash.h>

namespace takt::runtime {

std::uint64_t digest_of(std::span<const iec_lib::Region> regions, std::span<const std::byte> state) noexcept {
  std::uint64_t digest = 0;
  for (const iec_lib::Region& region : regions) {
    digest = XXH3_64bits_withSeed(state.data() + region.offset, region.size, digest);
  }
  return digest;
}

std::uint64_t digest_of(std::string_view device, const iec_lib::DeviceAccess::Request& request) noexcept {
  const std::uint64_t digest =
      XXH3_64bits_withSeed(request.arguments.data(), sizeof request.arguments, digest_of(device, request.service));
  return request.data ? XXH3_64bits_withSeed(request.data->data(), request.data->size(), digest) : digest;
}

std::uint64_t digest_of(std::string_view device, std::int64_t ticket) noexcept {
  return XXH3_64bits_withSeed(device.data(), device.size(), static_cast<std::uint64_t>(ticket));
}

}  // namespace takt::runtime

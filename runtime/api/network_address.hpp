#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace takt::runtime {

struct NetworkAddress {
  /// A name, or an IP address without brackets.
  std::string host;
  std::uint16_t port = 0;
};

/// Reads `HOST:PORT`, with an IPv6 address in square brackets.
std::optional<NetworkAddress> parse_network_address(std::string_view written);

/// As `parse_network_address` reads it.
std::string to_string(const NetworkAddress& address);

bool is_ip_address(const std::string& host);

}  // namespace takt::runtime

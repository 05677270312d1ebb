#include "runtime/api/network_address.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace takt::runtime {

std::optional<NetworkAddress> parse_network_address(std::string_view written) {
  const std::size_t colon = written.rfind(':');
  if (colon == std::string_view::npos) {
    return std::nullopt;
  }
  std::string_view host = written.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) {
    host = host.substr(1, host.size() - 2);
  }
  const std::string_view marks = bracketed ? ".-_:%" : ".-_";
  const auto fits = [&](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || marks.find(letter) != std::string_view::npos;
  };
  NetworkAddress address{std::string(host)};
  const char* const end = written.data() + written.size();
  const auto [rest, error] = std::from_chars(written.data() + colon + 1, end, address.port);
  if (host.empty() || !std::ranges::all_of(host, fits) || error != std::errc() || rest != end) {
    return std::nullopt;
  }
  std::ranges::transform(address.host, address.host.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return address;
}

std::string to_string(const NetworkAddress& address) {
  const bool bracketed = address.host.find(':') != std::string::npos;
  return (bracketed ? "[" + address.host + "]" : address.host) + ":" + std::to_string(address.port);
}

bool is_ip_address(const std::string& host) {
  in6_addr bytes{};
  return inet_pton(AF_INET, host.c_str(), &bytes) == 1 || inet_pton(AF_INET6, host.c_str(), &bytes) == 1;
}

}  // namespace takt::runtime

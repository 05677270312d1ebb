#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace takt::runtime::api {

/// What a person carries from the controller to a client. Both parts are hexadecimal.
struct PairingCode {
  static constexpr std::size_t secret_size = 12;
  static constexpr std::size_t fingerprint_size = 16;

  /// Proves the client to the controller.
  std::string secret;
  /// The start of the certificate's fingerprint, which proves the controller before the secret is sent.
  std::string fingerprint;
};

/// In groups of eight digits.
std::string to_string(const PairingCode& code);

std::optional<PairingCode> parse_pairing_code(std::string_view written);

}  // namespace takt::runtime::api

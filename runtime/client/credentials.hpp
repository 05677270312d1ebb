#pragma once

#include <filesystem>
#include <string>

#include "runtime/api/network_address.hpp"

// All of these throw InputError.
namespace takt::runtime::client {

/// What a user has for one controller on the network. Each may be empty.
struct Credentials {
  std::string fingerprint;
  std::string token;
  /// A private Ed25519 key, in PEM.
  std::string signing_key;
};

/// In the user's configuration folder.
std::filesystem::path credentials_file(const NetworkAddress& controller);

/// What pairing has stored, overridden by TAKT_FINGERPRINT, TAKT_TOKEN and the file that TAKT_KEY names.
Credentials find_credentials(const NetworkAddress& controller);

/// Makes the file's folder, so that a pairing code is not spent on a token that cannot be kept.
void prepare_to_store(const NetworkAddress& controller);
void store_credentials(const NetworkAddress& controller, const Credentials& credentials);

}  // namespace takt::runtime::client

#pragma once

#include <filesystem>

#include "runtime/api/api_server.hpp"
#include "runtime/api/cryptography.hpp"

namespace takt::runtime::api {

struct StoredIdentity {
  TlsIdentity identity;
  std::string fingerprint;
  /// Where the certificate came from, for messages.
  std::filesystem::path file;
};

/// The user's certificate and key if `listen` names them, else the controller's own, which the first call makes.
/// Throws InputError.
StoredIdentity find_identity(const std::filesystem::path& state_folder, const ListenOptions& listen);

}  // namespace takt::runtime::api

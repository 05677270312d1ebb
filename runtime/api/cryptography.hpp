#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/crypto/signing.hpp"

struct x509_st;

// Digests are in lower-case hexadecimal; private keys and certificates are PEM.
namespace takt::runtime::api {

std::string random_hex(std::size_t bytes);
std::string sha256(std::string_view bytes);

/// Takes the same time wherever they differ.
bool same_secret(std::string_view left, std::string_view right);

inline constexpr std::size_t digest_size = 32;

struct TlsIdentity {
  /// It may be followed by its chain.
  std::string certificate;
  std::string key;
};

/// Self-signed, for these host names and IP addresses, and valid whatever a controller's clock says.
TlsIdentity make_tls_identity(std::span<const std::string> hosts);

/// The SHA-256 of a certificate.
std::string fingerprint(const x509_st& certificate);
/// Of the first certificate in the text, if it has one.
std::optional<std::string> fingerprint(std::string_view pem);

}  // namespace takt::runtime::api

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct x509_st;

// Digests, public keys and signatures are in lower-case hexadecimal; private keys and certificates are PEM.
namespace takt::runtime::api {

std::string random_hex(std::size_t bytes);
std::string sha256(std::string_view bytes);

/// Whether it is so many bytes in lower-case hexadecimal.
bool is_hex(std::string_view text, std::size_t bytes);

/// Takes the same time wherever they differ.
bool same_secret(std::string_view left, std::string_view right);

inline constexpr std::size_t digest_size = 32;
inline constexpr std::size_t public_key_size = 32;
inline constexpr std::size_t signature_size = 64;

/// Ed25519.
std::string make_signing_key();
/// Of an Ed25519 key in PEM, private and not encrypted, or public; else nothing.
std::optional<std::string> public_key_of(std::string_view pem);
/// Nothing unless `private_key` is a private Ed25519 key.
std::optional<std::string> sign(std::string_view private_key, std::string_view message);
bool verify(const std::string& public_key, const std::string& signature, std::string_view message);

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

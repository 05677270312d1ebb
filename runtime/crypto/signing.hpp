#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// Ed25519. Public keys and signatures are in lower-case hexadecimal; private keys are PEM.
namespace takt::runtime {

/// Whether it is so many bytes in lower-case hexadecimal.
bool is_hex(std::string_view text, std::size_t bytes);

inline constexpr std::size_t public_key_size = 32;
inline constexpr std::size_t signature_size = 64;

std::string make_signing_key();
/// Of an Ed25519 key in PEM, private and not encrypted, or public; else nothing.
std::optional<std::string> public_key_of(std::string_view pem);
/// Both give nothing unless `private_key` is a private Ed25519 key.
std::optional<std::string> public_pem_of(std::string_view private_key);
std::optional<std::string> sign(std::string_view private_key, std::string_view message);
bool verify(const std::string& public_key, const std::string& signature, std::string_view message);

}  // namespace takt::runtime

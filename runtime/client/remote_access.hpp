#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "runtime/api/role.hpp"

// Who may use the controller at `target`, which is as for `--plc`. Whatever fails throws InputError.
namespace takt::runtime::client {

/// Gives a pairing code.
std::string invite(const std::string& target, const std::string& name, api::Role role, std::chrono::nanoseconds life);

struct Pairing {
  std::string name;
  std::string role;
  /// Where the credentials are now.
  std::filesystem::path file;
};
Pairing pair(const std::string& target, const std::string& code);

struct NewToken {
  std::string token;
  /// Empty if the controller does not listen on the network.
  std::string fingerprint;
};
NewToken add_token(const std::string& target, const std::string& name, api::Role role);

/// The file holds an Ed25519 key in PEM. Only the public key is sent.
void add_key(const std::string& target, const std::string& name, const std::filesystem::path& file);

enum class Credential : std::uint8_t { token, key };

/// A line for each, with its name and its role or public key.
std::string list(const std::string& target, Credential kind);
void revoke(const std::string& target, Credential kind, const std::string& name);

}  // namespace takt::runtime::client

#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "runtime/api/role.hpp"

namespace takt::runtime::api {

/// The holder of a token.
struct Grant {
  std::string name;
  Role role = Role::view;
};

/// The tokens, trusted keys and open invitations of a controller. For any thread. A change is on disk before it counts;
/// it throws Rejection if it is wrong, and InputError if it cannot be stored.
class AccessList {
 public:
  /// A file that cannot be read lets nobody in, and is not overwritten.
  explicit AccessList(const std::filesystem::path& state_folder);

  /// Why the file could not be read.
  const std::optional<std::string>& problem() const { return problem_; }

  std::optional<Grant> find_token(std::string_view token) const;
  /// The name of a trusted key.
  std::optional<std::string> find_key(std::string_view public_key) const;

  std::vector<Grant> tokens() const;
  /// Public keys by name.
  std::map<std::string, std::string> keys() const;

  /// Gives the token, of which only the hash is kept.
  std::string add_token(const Grant& grant);
  /// Also an open invitation of that name, and the key that was paired with the token.
  void revoke_token(const std::string& name);
  void add_key(const std::string& name, const std::string& public_key);
  void revoke_key(const std::string& name);

  /// Gives a secret that `pair` takes once. It replaces an earlier invitation of that name, and ends with the process.
  std::string invite(const Grant& grant, std::chrono::nanoseconds life);

  struct Paired {
    Grant grant;
    std::string token;
  };
  /// Replaces the token and paired key of that name; only an engineer's key is trusted. Nothing if the secret is wrong,
  /// used or expired.
  std::optional<Paired> pair(std::string_view secret, const std::string& public_key);

 private:
  struct Token {
    Role role = Role::view;
    std::string hash;
  };
  struct Key {
    std::string public_key;
    bool paired = false;
  };
  struct Entries {
    std::map<std::string, Token> tokens;
    std::map<std::string, Key> keys;

    std::string issue(const Grant& grant);
    void trust(const std::string& name, const Key& key);
    void drop_paired_key(const std::string& name);
  };
  struct Invitation {
    Token token;
    std::chrono::nanoseconds end{};
  };

  void commit(Entries entries);

  std::filesystem::path file_;
  std::optional<std::string> problem_;
  /// Held through a change. `entries_` is written under both, so that a look-up never waits for the disk.
  std::mutex changing_;
  mutable std::mutex reading_;
  Entries entries_;
  std::map<std::string, Invitation> invitations_;
};

}  // namespace takt::runtime::api

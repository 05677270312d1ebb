#include "runtime/api/access_list.hpp"

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "runtime/api/cryptography.hpp"
#include "runtime/api/http.hpp"
#include "runtime/api/pairing_code.hpp"
#include "runtime/api/stored_json.hpp"
#include "runtime/monotonic_clock.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime::api {
namespace {

/// So many random bytes cannot be guessed, so a plain hash protects them and needs neither salt nor stretching.
constexpr std::size_t token_size = 32;
constexpr std::size_t max_name_length = 64;

void require_name(const std::string& name) {
  const auto fits = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '-' || letter == '_' || letter == '.';
  };
  if (name.empty() || name.size() > max_name_length || !std::ranges::all_of(name, fits)) {
    throw Rejection(400, "a name has 1 to 64 letters, digits, '-', '_' or '.'");
  }
}

}  // namespace

std::string AccessList::Entries::issue(const Grant& grant) {
  std::string token = "takt_" + random_hex(token_size);
  tokens[grant.name] = {grant.role, sha256(token)};
  return token;
}

void AccessList::Entries::trust(const std::string& name, const Key& key) {
  if (!is_hex(key.public_key, public_key_size)) {
    throw Rejection(400, "an Ed25519 public key has 64 hexadecimal digits, in lower case");
  }
  for (const auto& [other_name, other] : keys) {
    if (other_name == name || other.public_key == key.public_key) {
      throw Rejection(409, "there is already the key '" + other_name + "'", "revoke it first");
    }
  }
  keys.emplace(name, key);
}

void AccessList::Entries::drop_paired_key(const std::string& name) {
  std::erase_if(keys, [&](const auto& key) { return key.first == name && key.second.paired; });
}

AccessList::AccessList(const std::filesystem::path& state_folder) : file_(state_folder / "access.json") {
  try {
    read_stored(file_, "", [&](const Json& stored) {
      Entries entries;
      for (const Json& token : stored.at("tokens")) {
        entries.tokens[token.at("name")] = {parse_role(token.at("role").get<std::string>()).value(),
                                            token.at("sha256")};
      }
      for (const Json& key : stored.at("keys")) {
        entries.keys[key.at("name")] = {key.at("public_key"), key.at("paired")};
      }
      entries_ = std::move(entries);
    });
  } catch (const text::InputError& error) {
    problem_ = file_.string() + ": " + error.diagnostic().message +
               "; no token or key is accepted until it is restored or removed and the controller restarted";
  }
}

void AccessList::commit(Entries entries) {
  if (problem_) {
    throw Rejection(500, *problem_);
  }
  Json stored{{"tokens", Json::array()}, {"keys", Json::array()}};
  for (const auto& [name, token] : entries.tokens) {
    stored["tokens"].push_back({{"name", name}, {"role", to_string(token.role)}, {"sha256", token.hash}});
  }
  for (const auto& [name, key] : entries.keys) {
    stored["keys"].push_back({{"name", name}, {"public_key", key.public_key}, {"paired", key.paired}});
  }
  write_stored(file_, stored);
  const std::lock_guard lock(reading_);
  entries_ = std::move(entries);
}

std::optional<Grant> AccessList::find_token(std::string_view token) const {
  const std::string hash = sha256(token);
  const std::lock_guard lock(reading_);
  for (const auto& [name, known] : entries_.tokens) {
    if (same_secret(known.hash, hash)) {
      return Grant{name, known.role};
    }
  }
  return std::nullopt;
}

std::optional<std::string> AccessList::find_key(std::string_view public_key) const {
  for (const auto& [name, known] : keys()) {
    if (known == public_key) {
      return name;
    }
  }
  return std::nullopt;
}

std::vector<Grant> AccessList::tokens() const {
  const std::lock_guard lock(reading_);
  std::vector<Grant> grants;
  grants.reserve(entries_.tokens.size());
  for (const auto& [name, token] : entries_.tokens) {
    grants.push_back({name, token.role});
  }
  return grants;
}

std::map<std::string, std::string> AccessList::keys() const {
  const std::lock_guard lock(reading_);
  std::map<std::string, std::string> result;
  for (const auto& [name, key] : entries_.keys) {
    result.emplace(name, key.public_key);
  }
  return result;
}

std::string AccessList::add_token(const Grant& grant) {
  require_name(grant.name);
  const std::lock_guard lock(changing_);
  if (entries_.tokens.contains(grant.name)) {
    throw Rejection(409, "there is already the token '" + grant.name + "'", "revoke it first");
  }
  Entries entries = entries_;
  std::string token = entries.issue(grant);
  commit(std::move(entries));
  return token;
}

void AccessList::revoke_token(const std::string& name) {
  require_name(name);
  const std::lock_guard lock(changing_);
  Entries entries = entries_;
  if (entries.tokens.erase(name) + invitations_.erase(name) == 0) {
    throw Rejection(404, "there is no token '" + name + "'");
  }
  entries.drop_paired_key(name);
  commit(std::move(entries));
}

void AccessList::add_key(const std::string& name, const std::string& public_key) {
  require_name(name);
  const std::lock_guard lock(changing_);
  Entries entries = entries_;
  entries.trust(name, {public_key});
  commit(std::move(entries));
}

void AccessList::revoke_key(const std::string& name) {
  require_name(name);
  const std::lock_guard lock(changing_);
  Entries entries = entries_;
  if (entries.keys.erase(name) == 0) {
    throw Rejection(404, "there is no key '" + name + "'");
  }
  commit(std::move(entries));
}

std::string AccessList::invite(const Grant& grant, std::chrono::nanoseconds life) {
  require_name(grant.name);
  std::string secret = random_hex(PairingCode::secret_size);
  const std::lock_guard lock(changing_);
  invitations_[grant.name] = {{grant.role, sha256(secret)}, monotonic_now() + life};
  return secret;
}

std::optional<AccessList::Paired> AccessList::pair(std::string_view secret, const std::string& public_key) {
  const std::string hash = sha256(secret);
  const std::lock_guard lock(changing_);
  std::erase_if(invitations_, [now = monotonic_now()](const auto& each) { return each.second.end <= now; });
  const auto invitation =
      std::ranges::find_if(invitations_, [&](const auto& each) { return same_secret(each.second.token.hash, hash); });
  if (invitation == invitations_.end()) {
    return std::nullopt;
  }
  const Grant grant{invitation->first, invitation->second.token.role};
  Entries entries = entries_;
  Paired paired{grant, entries.issue(grant)};
  entries.drop_paired_key(grant.name);
  if (grant.role == Role::engineer) {
    entries.trust(grant.name, {public_key, true});
  }
  commit(std::move(entries));
  invitations_.erase(invitation);
  return paired;
}

}  // namespace takt::runtime::api

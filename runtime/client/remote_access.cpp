#include "runtime/client/remote_access.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "runtime/api/cryptography.hpp"
#include "runtime/api/pairing_code.hpp"
#include "runtime/client/session.hpp"
#include "text/decoding.hpp"

namespace takt::runtime::client {
namespace {

using api::Json;

std::string route_of(Credential kind) { return kind == Credential::token ? "tokens" : "keys"; }

std::string percent_encoded(const std::string& text) {
  std::string result;
  for (const unsigned char letter : text) {
    const bool plain = std::isalnum(letter) != 0 || letter == '-' || letter == '_' || letter == '.';
    result += plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
  }
  return result;
}

}  // namespace

std::string invite(const std::string& target, const std::string& name, api::Role role, std::chrono::nanoseconds life) {
  const Json fields{
      {"name", name}, {"role", to_string(role)}, {"seconds", std::chrono::duration<double>(life).count()}};
  std::string code;
  Session(target).command({"POST", "invitations", to_body(fields)},
                          [&](const Json& answer) { code = answer.at("code"); });
  return code;
}

Pairing pair(const std::string& target, const std::string& code) {
  const std::optional<NetworkAddress> address = network_target(target);
  if (!address) {
    fail("a pairing code is for a controller on the network", "give --plc https://HOST:PORT");
  }
  const std::optional<api::PairingCode> parts = api::parse_pairing_code(code);
  if (!parts) {
    fail("this is not a pairing code, which has seven groups of eight hexadecimal digits");
  }
  prepare_to_store(*address);
  const std::string key = runtime::make_signing_key();
  Session session(target, Credentials{.fingerprint = parts->fingerprint});
  Pairing pairing{.file = credentials_file(*address)};
  const Json fields{{"secret", parts->secret}, {"public_key", runtime::public_key_of(key).value()}};
  session.command({"POST", "pair", to_body(fields)}, [&](const Json& answer) {
    pairing.name = answer.at("name");
    pairing.role = answer.at("role");
    store_credentials(*address, {session.fingerprint(), answer.at("token"), key});
  });
  return pairing;
}

NewToken add_token(const std::string& target, const std::string& name, api::Role role) {
  NewToken made;
  Session(target).command({"POST", "tokens", to_body({{"name", name}, {"role", to_string(role)}})},
                          [&](const Json& answer) {
                            made = {answer.at("token"), answer.at("fingerprint")};
                          });
  return made;
}

void add_key(const std::string& target, const std::string& name, const std::filesystem::path& file) {
  const std::optional<std::string> key = runtime::public_key_of(text::read_bytes(file, text::max_text_file_size));
  if (!key) {
    throw text::InputError(
        {text::Code::request_failed,
         {file},
         "this file holds no Ed25519 key in PEM",
         "'openssl genpkey -algorithm ed25519' makes one, and 'openssl pkey -pubout' its public key"});
  }
  Session(target).command({"POST", "keys", to_body({{"name", name}, {"public_key", *key}})});
}

std::string list(const std::string& target, Credential kind) {
  std::string lines;
  Session(target).ask({"GET", route_of(kind)}, [&](const Json& answer) {
    for (const Json& each : answer.at(route_of(kind))) {
      const std::string detail = each.at(kind == Credential::token ? "role" : "public_key");
      lines += text::printable(each.at("name").get<std::string>() + " " + detail) + "\n";
    }
  });
  return lines;
}

void revoke(const std::string& target, Credential kind, const std::string& name) {
  Session(target).command({"DELETE", route_of(kind) + "?name=" + percent_encoded(name)});
}

}  // namespace takt::runtime::client

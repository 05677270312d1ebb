#include "runtime/client/session.hpp"

#include <nlohmann/json.hpp>

#include "runtime/api/cryptography.hpp"

namespace takt::runtime::client {
namespace {

constexpr const char* how_to_pair =
    "run 'takt pair --plc STATE_FOLDER --name NAME --role ROLE' on the controller, and then here the command that it "
    "shows";

/// Deeper than any answer. Copying and printing JSON are recursive.
constexpr int max_depth = 32;

bool is_shallow(const nlohmann::json& value, int depth = 0) {
  return !value.is_structured() || (depth < max_depth && std::ranges::all_of(value, [&](const auto& each) {
                                      return is_shallow(each, depth + 1);
                                    }));
}

}  // namespace

void fail(const std::string& message, const std::string& hint) {
  throw text::InputError({text::Code::request_failed, {}, message, hint});
}

std::optional<NetworkAddress> network_target(const std::string& target) {
  constexpr std::string_view scheme = "https://";
  if (target.find("://") == std::string::npos) {
    return std::nullopt;
  }
  if (target.starts_with(scheme)) {
    const std::string rest = target.substr(scheme.size(), target.find_last_not_of('/') + 1 - scheme.size());
    for (const std::string& written : {rest, rest + ":443"}) {
      if (auto address = parse_network_address(written)) {
        return address;
      }
    }
  }
  fail("'" + target + "' is not a controller's address", "write https://HOST:PORT, or the state folder");
}

Session::Session(std::string target, std::optional<Credentials> credentials)
    : target_(std::move(target)), address_(network_target(target_)) {
  if (!address_) {
    http_ = std::make_unique<HttpClient>(target_);
    return;
  }
  credentials_ = credentials ? *credentials : find_credentials(*address_);
  if (!credentials && credentials_.token.empty()) {
    fail("this user is not paired with " + target_ + ", and TAKT_TOKEN is not set", how_to_pair);
  }
  http_ = std::make_unique<HttpClient>(*address_, credentials_.fingerprint);
}

api::Headers Session::signature_of(const std::string& bundle) const {
  if (credentials_.signing_key.empty()) {
    return {};
  }
  const std::optional<std::string> signature = runtime::sign(credentials_.signing_key, bundle);
  if (!signature) {
    fail("the signing key is not a private Ed25519 key in PEM without a password",
         "'openssl genpkey -algorithm ed25519' makes one for TAKT_KEY");
  }
  return {{"takt-key", runtime::public_key_of(credentials_.signing_key).value()}, {"takt-signature", *signature}};
}

void Session::explain(const LinkError& error, bool repeatable) const {
  switch (error.kind) {
    case LinkError::Kind::absent:
      throw NoController({text::Code::request_failed,
                          {},
                          "no controller runs in the folder " + target_,
                          "--plc takes the folder of 'taktd --state', or https://HOST:PORT"});
    case LinkError::Kind::unreachable: fail("cannot reach the controller at " + target_ + ": " + error.what());
    case LinkError::Kind::untrusted:
      fail(target_ + " may not be the right controller: " + error.what(),
           credentials_.fingerprint.empty() ? "pair with it, or set TAKT_FINGERPRINT"
           : credentials_.token.empty()     ? "check the address, and the pairing code or TAKT_FINGERPRINT"
                                            : "check the address; if its certificate was replaced, pair again");
    case LinkError::Kind::broken: break;
  }
  fail("no answer from the controller at " + target_ + ": " + error.what(),
       repeatable ? "" : "it may have carried out the request; see 'takt status' and 'takt logs'");
}

api::Response Session::send(api::Request request, bool repeatable) {
  request.target.insert(0, "/api/v1/");
  if (!credentials_.token.empty()) {
    request.headers.emplace("authorization", "Bearer " + credentials_.token);
  }
  try {
    return http_->exchange(request, repeatable);
  } catch (const LinkError& error) {
    explain(error, repeatable);
  }
}

std::string Session::download(const std::string& target) {
  api::Response response = send({"GET", target}, true);
  if (response.status != 200) {
    interpret(response, {});
  }
  return std::move(response.body);
}

void Session::interpret(const api::Response& response, const Reader& read) const {
  const std::string strange = "the answer from " + target_ + ", with HTTP status " + std::to_string(response.status) +
                              ", is not a controller's";
  try {
    if (!is_shallow(nlohmann::json::parse(response.body))) {
      fail(strange);
    }
    const api::Json answer = api::Json::parse(response.body);
    if (response.status != 200) {
      fail(answer.at("error").at("message"), answer.at("error").at("hint"));
    }
    if (read) {
      read(answer);
    }
  } catch (const api::Json::exception&) {
    fail(strange);
  }
}

std::string to_body(const api::Json& fields) {
  try {
    return fields.dump();
  } catch (const api::Json::type_error&) {
    fail("a name or value is not UTF-8", "in a string, write such a byte as $ and two hexadecimal digits");
  }
}

}  // namespace takt::runtime::client

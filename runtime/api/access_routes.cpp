#include <fmt/core.h>

#include "runtime/api/call.hpp"
#include "runtime/api/pairing_code.hpp"
#include "runtime/api/routes.hpp"

namespace takt::runtime::api {
namespace {

constexpr double default_invitation_seconds = 600;
constexpr double max_invitation_seconds = 86'400;

void note(const Call& call, const std::string& message) {
  call.site.controller.journal().add(Severity::info, call.who, message);
}

Grant grant_of(const Fields& fields) {
  const std::optional<Role> role = parse_role(fields.text("role"));
  if (!role) {
    throw Rejection(400, "the role must be view, operate or engineer");
  }
  return {fields.text("name"), *role};
}

Json who_am_i(const Call& call) { return {{"name", call.caller.name}, {"role", to_string(call.caller.role)}}; }

Json list_tokens(const Call& call) {
  Json list = Json::array();
  for (const Grant& grant : call.site.access.tokens()) {
    list.push_back({{"name", grant.name}, {"role", to_string(grant.role)}});
  }
  return {{"tokens", list}};
}

Json add_token(const Call& call) {
  const Grant grant = grant_of(Fields(call.body, {"name", "role"}));
  const std::string token = call.site.access.add_token(grant);
  note(call, fmt::format("added the token {} with the role {}", grant.name, to_string(grant.role)));
  return {{"token", token}, {"fingerprint", call.site.fingerprint}};
}

Json revoke_token(const Call& call) {
  const std::string name = call.query.text("name").value_or("");
  call.site.access.revoke_token(name);
  note(call, "revoked the token " + name);
  return Json::object();
}

Json list_keys(const Call& call) {
  Json list = Json::array();
  for (const auto& [name, public_key] : call.site.access.keys()) {
    list.push_back({{"name", name}, {"public_key", public_key}});
  }
  return {{"keys", list}};
}

Json add_key(const Call& call) {
  const Fields fields(call.body, {"name", "public_key"});
  call.site.access.add_key(fields.text("name"), fields.text("public_key"));
  note(call, "added the key " + fields.text("name"));
  return Json::object();
}

Json revoke_key(const Call& call) {
  const std::string name = call.query.text("name").value_or("");
  call.site.access.revoke_key(name);
  note(call, "revoked the key " + name);
  return Json::object();
}

Json invite(const Call& call) {
  const Fields fields(call.body, {"name", "role", "seconds"});
  const Grant grant = grant_of(fields);
  const std::chrono::duration<double> life(fields.has("seconds") ? fields.number("seconds")
                                                                 : default_invitation_seconds);
  if (life.count() <= 0 || life.count() > max_invitation_seconds) {
    throw Rejection(400, "a pairing code lasts for up to one day");
  }
  if (call.site.fingerprint.empty()) {
    throw Rejection(409, "this controller does not listen on the network", "start it with --listen HOST:PORT");
  }
  const std::string secret = call.site.access.invite(grant, std::chrono::ceil<std::chrono::nanoseconds>(life));
  note(call, fmt::format("made a pairing code for {} with the role {}", grant.name, to_string(grant.role)));
  return {{"code", to_string(PairingCode{secret, call.site.fingerprint})}};
}

Json pair(const Call& call) {
  const Fields fields(call.body, {"secret", "public_key"});
  const auto paired = call.site.access.pair(fields.text("secret"), fields.text("public_key"));
  if (!paired) {
    throw Rejection(403, "the pairing code is wrong, used or expired", "make a new one on the controller");
  }
  const Grant& grant = paired->grant;
  note(call, fmt::format("paired as {} with the role {}", grant.name, to_string(grant.role)));
  return {{"name", grant.name}, {"role", to_string(grant.role)}, {"token", paired->token}};
}

}  // namespace

std::vector<Route> access_routes() {
  using enum Role;
  using enum Lane;
  return {
      {"GET", "/api/v1/whoami", view, prompt, who_am_i},
      // A stolen token must not be enough to get a key trusted.
      {"GET", "/api/v1/tokens", local, prompt, list_tokens},
      {"POST", "/api/v1/tokens", local, queued, add_token, Body::fields},
      {"DELETE", "/api/v1/tokens", local, queued, revoke_token, Body::none, {"name"}},
      {"GET", "/api/v1/keys", local, prompt, list_keys},
      {"POST", "/api/v1/keys", local, queued, add_key, Body::fields},
      {"DELETE", "/api/v1/keys", local, queued, revoke_key, Body::none, {"name"}},
      {"POST", "/api/v1/invitations", local, queued, invite, Body::fields},
      // Not queued, where strangers could take the places of those with a token.
      {"POST", "/api/v1/pair", anyone, prompt, pair, Body::fields},
  };
}

}  // namespace takt::runtime::api

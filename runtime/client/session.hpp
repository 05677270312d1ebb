#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "runtime/api/stored_json.hpp"
#include "runtime/client/credentials.hpp"
#include "runtime/client/http_client.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime::client {

/// No controller runs in the state folder.
class NoController : public text::InputError {
 public:
  using InputError::InputError;
};

[[noreturn]] void fail(const std::string& message, const std::string& hint = {});

/// The address of a target that is `https://HOST[:PORT]`; nothing for a state folder. Throws InputError.
std::optional<NetworkAddress> network_target(const std::string& target);

/// Requests to one controller. Whatever fails throws InputError.
class Session {
 public:
  /// `target` is as for `--plc`. Without credentials it takes the user's.
  explicit Session(std::string target, std::optional<Credentials> credentials = {});

  const std::string& target() const { return target_; }
  const std::string& fingerprint() const { return http_->fingerprint(); }

  /// It may throw what nlohmann JSON throws at an answer of another shape.
  using Reader = std::function<void(const api::Json&)>;

  /// A request that changes nothing. `request.target` is relative to /api/v1/.
  void ask(api::Request request, const Reader& read) { exchange(std::move(request), true, read); }
  void command(api::Request request, const Reader& read = {}) { exchange(std::move(request), false, read); }

  /// For an answer that is not JSON.
  std::string download(const std::string& target);

  /// What a request with this bundle needs. On the Unix socket that is nothing.
  api::Headers signature_of(const std::string& bundle) const;

 private:
  void exchange(api::Request request, bool repeatable, const Reader& read) {
    interpret(send(std::move(request), repeatable), read);
  }
  api::Response send(api::Request request, bool repeatable);
  void interpret(const api::Response& response, const Reader& read) const;
  [[noreturn]] void explain(const LinkError& error, bool repeatable) const;

  std::string target_;
  std::optional<NetworkAddress> address_;
  Credentials credentials_;
  std::unique_ptr<HttpClient> http_;
};

/// A request's body. Throws InputError at text that is not UTF-8, which must not arrive as something else.
std::string to_body(const api::Json& fields);

}  // namespace takt::runtime::client

#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "runtime/api/http.hpp"
#include "runtime/api/network_address.hpp"

namespace takt::runtime::client {

class LinkError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    absent,       ///< nothing listens there
    unreachable,  ///< no request was sent
    untrusted,    ///< nor was one, for the certificate is not the right one
    broken,       ///< the request may have arrived
  };
  LinkError(Kind what, const std::string& message) : std::runtime_error(message), kind(what) {}

  Kind kind;
};

/// HTTP/1.1 to one server. It knows nothing of routes, and connects when it has to.
class HttpClient {
 public:
  /// To the Unix socket in a state folder.
  explicit HttpClient(std::filesystem::path state_folder);
  /// HTTPS. The certificate's fingerprint must start with `pin`; if that is empty, the system must trust the
  /// certificate for this host.
  HttpClient(NetworkAddress address, std::string pin);
  ~HttpClient();

  /// A request that is not `repeatable` is sent once at most. Throws LinkError.
  api::Response exchange(const api::Request& request, bool repeatable);

  /// Of the certificate that the server showed last.
  const std::string& fingerprint() const { return fingerprint_; }

 private:
  class Link;

  std::filesystem::path folder_;
  NetworkAddress address_;
  std::string pin_;
  std::string fingerprint_;
  std::unique_ptr<Link> link_;
};

}  // namespace takt::runtime::client

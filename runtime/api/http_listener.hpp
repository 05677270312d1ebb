#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "io/file_descriptor.hpp"
#include "runtime/api/cryptography.hpp"
#include "runtime/api/http.hpp"
#include "runtime/api/network_address.hpp"

namespace takt::runtime::api {

/// Each listener has these to itself.
struct Limits {
  /// A further one takes the place of one that is not being answered, of the peer that has the most.
  std::size_t connections = 64;
  /// Requests in a lane. Both lanes together leave room for new connections.
  std::size_t waiting = 24;
  std::size_t head_size = std::size_t{16} << 10U;
  /// The bodies over `small_body` that are held at a time have at most `large_bodies` bytes together.
  std::size_t small_body = std::size_t{1} << 20U;
  std::size_t large_bodies = std::size_t{512} << 20U;
  /// For the handshake and a request's head, and for each pause in a body or an answer.
  std::chrono::milliseconds patience = std::chrono::seconds(10);
  /// For a whole body or answer.
  std::chrono::milliseconds transfer = std::chrono::minutes(10);
};

/// HTTP/1.1 on one listening socket. It knows nothing of routes.
class HttpListener {
 public:
  /// On a Unix socket that listens already.
  HttpListener(const io::FileDescriptor& socket, const Limits& limits = {});
  /// HTTPS. Throws InputError if it cannot have the address, and std::invalid_argument if the identity is unusable.
  HttpListener(const NetworkAddress& address, const TlsIdentity& identity, const Limits& limits = {});
  HttpListener(const HttpListener&) = delete;
  HttpListener& operator=(const HttpListener&) = delete;
  /// Waits for the answers that have been begun, and drops the rest.
  ~HttpListener();

  /// Of an HTTPS listener.
  std::uint16_t port() const;

  /// Starts the thread that accepts connections, which first runs `prepare`.
  void serve(Service service, std::function<void()> prepare = {});

 private:
  class Core;
  class Connection;
  std::unique_ptr<Core> core_;
};

}  // namespace takt::runtime::api

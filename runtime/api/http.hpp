#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>

// What the transports and the routes know of each other.
namespace takt::runtime::api {

/// Of a request that imports retained data.
inline constexpr std::size_t max_retained_text_size = std::size_t{64} << 20U;

/// By their names in lower case.
using Headers = std::map<std::string, std::string>;

struct Request {
  std::string method;
  /// The path and the query.
  std::string target;
  std::string body;
  Headers headers;
};

struct Response {
  unsigned status = 200;
  std::string body;
  Headers headers;
};

/// Ends a request with an HTTP status of 400 or more.
class Rejection : public std::runtime_error {
 public:
  Rejection(unsigned code, const std::string& message, std::string help = {}, Headers more = {})
      : std::runtime_error(message), status(code), hint(std::move(help)), headers(std::move(more)) {}

  unsigned status;
  std::string hint;
  Headers headers;
};

struct Peer {
  /// On the Unix socket.
  bool local = false;
  /// There the user's name, otherwise the IP address.
  std::string name;
};

/// Where a request is answered. No lane waits for another, and each listener has its own four.
enum class Lane : std::uint8_t {
  prompt,  ///< on the listener's thread, so it must not wait
  urgent,
  queued,
  browsing,  ///< for what may take some work, but waits for nothing
};

/// Leave for a request to send its body, and what to do then.
struct Admission {
  std::size_t body_limit = 0;
  Lane lane = Lane::queued;
  std::function<Response(const std::string& body)> answer;
};

struct Service {
  /// Gets a request without its body, on a listener's thread. It and the `answer` that it gives may throw Rejection.
  std::function<Admission(const Peer&, const Request&)> admit;
  std::function<Response(const Rejection&)> explain;
};

}  // namespace takt::runtime::api

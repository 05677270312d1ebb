#pragma once

#include <functional>
#include <list>
#include <memory>

#include "io/event_loop.hpp"
#include "io/modbus/framing.hpp"

namespace takt::io::modbus {

/// What answers the requests that a Listener takes. It is called on the loop's thread.
class Responder {
 public:
  virtual ~Responder() = default;

  /// False if the reply has to wait; `defer` is then called with the same request.
  virtual bool answer(const Message& request, Bytes& reply) = 0;
  /// `done` is to be called once, on any thread.
  virtual void defer(ByteView /*request*/, const std::function<void(Bytes reply)>& /*done*/) {}
  /// What has been added to the traffic.
  virtual void count(const Counters& /*more*/) {}
};

/// The server's end of connections and serial lines on an event loop. Each gets its replies in the order of its
/// requests.
class Listener {
 public:
  /// A server's limits, and the units that it answers as. Requests to others are ignored, or over Modbus TCP refused.
  struct Rules {
    UnitSet units;
    std::size_t max_clients = SIZE_MAX;
    std::chrono::nanoseconds idle_timeout = std::chrono::hours(24);
    std::vector<std::string> allowed;
  };

  /// Listens or opens the port. All must outlive it. Throws text::InputError (Code::port_unusable); a port that fails
  /// later is opened again when it is back.
  Listener(EventLoop& loop, Link link, Rules rules, Responder& responder);
  /// On the device end of a pseudo-terminal.
  Listener(EventLoop& loop, Link link, Rules rules, Responder& responder, FileDescriptor device_end);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  std::uint16_t tcp_port() const { return acceptor_->port(); }

 private:
  class Session;

  void accept(FileDescriptor socket, const std::string& peer);
  void open_port();
  void tidy_up();

  EventLoop& loop_;
  Link link_;
  Rules rules_;
  Responder& responder_;
  bool reopens_port_ = false;
  std::list<std::shared_ptr<Session>> sessions_;
  std::optional<Acceptor> acceptor_;
  Timer timer_{loop_, [this] { tidy_up(); }};
};

}  // namespace takt::io::modbus

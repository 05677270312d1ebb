#pragma once

#include <functional>
#include <optional>
#include <string>

#include "io/modbus/client.hpp"
#include "io/modbus/wire.hpp"

namespace takt::io::modbus {

/// A Client on an event loop, with a link that it opens again and again, ever more seldom.
class Connection {
 public:
  /// `on_change` is called whenever inputs or states may have changed. Throws text::InputError (Code::port_unusable) if
  /// a serial port cannot be used now.
  Connection(EventLoop& loop, const ClientConfiguration& configuration, std::span<std::uint8_t> input_area,
             Client::Finish finish, std::function<void()> on_change);

  const ClientConfiguration& configuration() const { return configuration_; }
  Client& client() { return client_; }
  bool is_up() const { return wire_.has_value(); }
  const std::string& link_error() const { return link_error_; }

  /// Puts off the first attempt to connect.
  void begin_at(serial::Instant time) { link_due_at_ = time; }
  /// Does what is due. Call it after any order to the client.
  void advance();

  /// With the link down, it is tried once more for the sake of the outputs.
  void shut_down();
  bool has_shut_down() const { return client_.has_shut_down() || (tries_left_ == 0U && !wire_ && !connector_); }

 private:
  void open(serial::Instant now);
  void attach(FileDescriptor descriptor);
  void fail(const std::string& reason);

  EventLoop& loop_;
  const ClientConfiguration& configuration_;
  Client client_;
  std::function<void()> on_change_;
  HostName host_{configuration_.link.host};
  std::optional<Connector> connector_;
  std::optional<Wire> wire_;
  std::string link_error_;
  /// While the link is down: when to try it again, or to give up the try.
  serial::Instant link_due_at_;
  serial::Instant up_since_;
  std::chrono::nanoseconds backoff_{0};
  /// Only while shutting down.
  std::optional<unsigned> tries_left_;
  serial::Instant timer_at_;
  Timer timer_;
};

}  // namespace takt::io::modbus

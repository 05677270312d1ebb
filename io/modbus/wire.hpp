#pragma once

#include <functional>
#include <memory>
#include <string>

#include "io/event_loop.hpp"
#include "io/modbus/configuration.hpp"
#include "io/modbus/pdu.hpp"
#include "io/serial/error_marks.hpp"

namespace takt::io::modbus {

/// An open connection or terminal on an event loop.
class Wire {
 public:
  enum class Kind : std::uint8_t {
    socket,
    /// From `serial::open_terminal`.
    port,
    /// Of a pseudo-terminal.
    device_end
  };
  /// Either handler may destroy the wire.
  struct Handlers {
    std::function<void(serial::Received)> on_received;
    std::function<void(const std::string& reason)> on_end;
  };

  Wire(EventLoop& loop, FileDescriptor descriptor, Kind kind, const Handlers& handlers);
  Wire(const Wire&) = delete;
  Wire& operator=(const Wire&) = delete;
  ~Wire();

  /// Never waits. A terminal that is full loses the frame, as a line may. False if a socket is, which makes it useless.
  bool write(ByteView frame);
  void set_reading(bool reading) { stream_.set_reading(reading); }

 private:
  Kind kind_;
  /// Its handler sees by this whether the wire is still there.
  std::shared_ptr<serial::ErrorMarks> marks_ = std::make_shared<serial::ErrorMarks>();
  Stream stream_;
};

}  // namespace takt::io::modbus

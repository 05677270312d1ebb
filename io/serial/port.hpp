#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <system_error>

#include "io/serial/action.hpp"
#include "io/serial/error_marks.hpp"
#include "io/serial/terminal.hpp"

namespace takt::io::serial {

/// Moves bytes through a terminal, for one thread. No call blocks beyond its deadline.
class Port {
 public:
  /// A serial port. Throws text::InputError (Code::port_unusable).
  Port(const std::string& path, const LineFormat& format);
  /// The device end of a pseudo-terminal.
  explicit Port(FileDescriptor device_end);
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  ~Port();

  /// Returns as soon as there is anything, and with nothing at the deadline. What has arrived is returned even if the
  /// deadline has passed. The bytes are valid until the next read.
  Received read(Instant deadline);

  /// If the port cannot take all bytes at once, they are lost along with all that it still holds: to a protocol a lost
  /// frame is routine, while one sent late carries stale values.
  void write(std::span<const std::uint8_t> bytes);

  /// Set for good once the port has failed, as when its adapter is unplugged.
  std::error_code error() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace takt::io::serial

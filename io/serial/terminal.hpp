#pragma once

#include <cstdint>
#include <string>

#include "io/file_descriptor.hpp"

// Opening and setting up terminals. Apart from Asio, because the kernel's termios2 header clashes with <termios.h>.
namespace takt::io::serial {

enum class Parity : std::uint8_t { none, even, odd };

enum class StopBits : std::uint8_t { one, two };

/// Who switches an RS-485 transceiver between sending and receiving.
enum class Direction : std::uint8_t {
  /// The hardware, or the kernel as it has been set up already.
  adapter,
  /// The kernel, with RTS on or off while sending.
  rts,
  inverted_rts
};

struct LineFormat {
  std::uint32_t baud = 19200;
  Parity parity = Parity::even;
  Direction direction = Direction::adapter;
  StopBits stop_bits = StopBits::one;
  /// 7 or 8.
  std::uint8_t data_bits = 8;

  bool operator==(const LineFormat&) const = default;
};

/// By how many thousandths a port may miss its rate, as each protocol's specification has it.
enum class RateTolerance : std::uint8_t { profibus = 3, modbus = 10 };

/// Opens a serial port for this process alone: raw, non-blocking, and with damaged characters marked (PARMRK). The
/// settings are read back. Throws text::InputError (Code::port_unusable).
FileDescriptor open_terminal(const std::string& path, const LineFormat& format,
                             RateTolerance tolerance = RateTolerance::profibus);

/// Ends the exclusive mode, which would outlast the descriptor if another process has had the port open all along.
void release_terminal(int descriptor);

/// Throws away what has been written but not yet sent.
void discard_output(int descriptor);

struct PseudoTerminal {
  /// The end for whoever plays the devices.
  FileDescriptor device_end;
  /// Held open so that the device end sees no hang-up while nobody has `path` open.
  FileDescriptor port_end;
  /// For `open_terminal`.
  std::string path;
};

/// Throws text::InputError (Code::port_unusable).
PseudoTerminal open_pseudo_terminal();

}  // namespace takt::io::serial

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/serial/terminal.hpp"

// The kernel's; its headers clash with <termios.h>.
// NOLINTBEGIN(readability-identifier-naming)
struct serial_rs485;
struct serial_struct;
struct termios2;
// NOLINTEND(readability-identifier-naming)

// What a port's driver is asked for, and whether its answer will do. A driver that cannot do what is asked reports
// success all the same, and leaves what it has done in the settings. No function here touches a port.
namespace takt::io::serial {

struct Shortcoming {
  std::string message;
  std::string hint;
};

/// Raw, without flow control, and with damaged characters marked.
termios2 terminal_settings(const LineFormat& format);

std::optional<Shortcoming> check_rate(const termios2& actual, std::uint32_t baud, RateTolerance tolerance);
/// The driver of a PC's UART reports the rate that was asked for, whatever its divisor makes of it.
std::optional<Shortcoming> check_divisor(const serial_struct& details, std::uint32_t baud, RateTolerance tolerance);
std::optional<Shortcoming> check_characters(const termios2& actual, const LineFormat& format);

/// For `Direction::rts` or `inverted_rts`. What `present` says of the board's terminator and receiver is kept.
serial_rs485 rs485_settings(const serial_rs485& present, Direction direction);
std::optional<Shortcoming> check_direction(const serial_rs485& actual, Direction direction);

}  // namespace takt::io::serial

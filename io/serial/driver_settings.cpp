#include "io/serial/driver_settings.hpp"

#include <asm/termbits.h>
#include <fmt/core.h>
#include <linux/serial.h>

#include <algorithm>
#include <cstdlib>

namespace takt::io::serial {
namespace {

std::optional<Shortcoming> compare_rates(std::int64_t actual, std::int64_t wanted, RateTolerance tolerance) {
  if (std::abs(actual - wanted) * 1000 <= wanted * static_cast<std::int64_t>(tolerance)) {
    return std::nullopt;
  }
  return Shortcoming{fmt::format("this serial port runs at {} bit/s when asked for {}", actual, wanted),
                     "choose a rate that its clock can make, or use another adapter"};
}

std::uint32_t rts_flag(Direction direction) {
  return direction == Direction::rts ? SER_RS485_RTS_ON_SEND : SER_RS485_RTS_AFTER_SEND;
}

}  // namespace

termios2 terminal_settings(const LineFormat& format) {
  termios2 settings{};
  settings.c_iflag = INPCK | PARMRK;
  settings.c_cflag = BOTHER | (format.data_bits == 7 ? CS7 : CS8) | CREAD | CLOCAL |
                     (format.parity == Parity::none ? 0U : PARENB) | (format.parity == Parity::odd ? PARODD : 0U) |
                     (format.stop_bits == StopBits::two ? CSTOPB : 0U);
  settings.c_cc[VMIN] = 1;
  settings.c_ispeed = format.baud;
  settings.c_ospeed = format.baud;
  return settings;
}

std::optional<Shortcoming> check_rate(const termios2& actual, std::uint32_t baud, RateTolerance tolerance) {
  return compare_rates(actual.c_ospeed, baud, tolerance);
}

std::optional<Shortcoming> check_divisor(const serial_struct& details, std::uint32_t baud, RateTolerance tolerance) {
  // UARTs with another clock may have fractional divisors, which the driver does not show.
  constexpr std::int64_t pc_base_rate = 115200;
  if (details.type < PORT_8250 || details.type > PORT_16550A || details.baud_base != pc_base_rate || baud == 0) {
    return std::nullopt;
  }
  return compare_rates(pc_base_rate / std::max<std::int64_t>((pc_base_rate + baud / 2) / baud, 1), baud, tolerance);
}

std::optional<Shortcoming> check_characters(const termios2& actual, const LineFormat& format) {
  const tcflag_t wrong = actual.c_cflag ^ terminal_settings(format).c_cflag;
  if ((wrong & (CSIZE | PARENB | PARODD | CMSPAR)) != 0) {
    return Shortcoming{fmt::format("this serial port cannot send {} data bits with the parity that is needed",
                                   format.data_bits == 7 ? "seven" : "eight"),
                       "use another adapter"};
  }
  if ((wrong & CSTOPB) != 0) {
    return Shortcoming{"this serial port cannot send the number of stop bits that is needed", "use another adapter"};
  }
  return std::nullopt;
}

serial_rs485 rs485_settings(const serial_rs485& present, Direction direction) {
  // The delays stay zero: they count in milliseconds, and a reply may start 11 bits after the request.
  serial_rs485 settings{};
  settings.flags =
      (present.flags & (SER_RS485_TERMINATE_BUS | SER_RS485_RX_DURING_TX)) | SER_RS485_ENABLED | rts_flag(direction);
  return settings;
}

std::optional<Shortcoming> check_direction(const serial_rs485& actual, Direction direction) {
  if ((actual.flags & SER_RS485_ENABLED) == 0) {
    return Shortcoming{"the driver of this serial port has no RS-485 mode, so it cannot switch a transceiver by RTS",
                       "most USB adapters switch by themselves: leave the rs485 setting at \"adapter\""};
  }
  if ((actual.flags & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND)) != rts_flag(direction)) {
    return Shortcoming{fmt::format("the driver of this serial port cannot keep RTS {} while it sends",
                                   direction == Direction::rts ? "on" : "off"),
                       "check which level the transceiver needs, or use another port"};
  }
  return std::nullopt;
}

}  // namespace takt::io::serial

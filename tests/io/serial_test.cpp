#include <asm/termbits.h>
#include <gmock/gmock.h>
#include <linux/serial.h>
#include <sys/ioctl.h>

#include "io/profibus/fdl/bus_parameters.hpp"
#include "io/serial/driver_settings.hpp"
#include "io/serial/port.hpp"
#include "tests/support/input_error.hpp"

namespace takt::io::serial {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string words(const std::optional<Shortcoming>& shortcoming) { return shortcoming ? shortcoming->message : "fine"; }

TEST(SerialPort, TakesEveryProfibusRateAndTwoStopBits) {
  const PseudoTerminal terminal = open_pseudo_terminal();
  for (const std::uint32_t baud : profibus::fdl::baud_rates) {
    const Port port(terminal.path, {.baud = baud, .stop_bits = StopBits::two});
    termios2 actual{};
    ASSERT_EQ(ioctl(terminal.port_end.number(), TCGETS2, &actual), 0);
    EXPECT_EQ(actual.c_ospeed, baud);
    EXPECT_EQ(actual.c_ispeed, baud);
    EXPECT_NE(actual.c_cflag & CSTOPB, 0);
  }
}

TEST(SerialPort, SaysSoIfItsDriverHasNoRs485Mode) {
  const PseudoTerminal terminal = open_pseudo_terminal();
  EXPECT_THAT(support::input_error_of([&] { Port(terminal.path, {.direction = Direction::rts}); }),
              HasSubstr("has no RS-485 mode"));
}

TEST(SerialPort, EndsTheExclusiveModeWhileAnotherStillHasItOpen) {
  const PseudoTerminal terminal = open_pseudo_terminal();
  {
    const Port port(terminal.path, {});
    ASSERT_EQ(ioctl(terminal.port_end.number(), TIOCEXCL), 0);
  }
  int exclusive = 1;
  ASSERT_EQ(ioctl(terminal.port_end.number(), TIOCGEXCL, &exclusive), 0);
  EXPECT_EQ(exclusive, 0);
}

TEST(SerialPort, KeepsWhatCameBeforeADamagedCharacter) {
  using namespace std::chrono_literals;
  PseudoTerminal terminal = open_pseudo_terminal();
  Port port(terminal.path, {});
  // With the marking off, the test can write the marks that a UART's errors would cause.
  termios2 settings = terminal_settings({});
  settings.c_iflag = 0;
  ASSERT_EQ(ioctl(terminal.port_end.number(), TCSETS2, &settings), 0);
  Port device(std::move(terminal.device_end));
  device.write(std::to_array<std::uint8_t>({0xE5, 0xFF, 0xFF, 0xFF, 0, 7, 1, 0xFF, 0, 0, 2}));

  constexpr int damage = -1;
  std::vector<int> heard;
  for (const Instant limit = Instant::clock::now() + 30s; heard.size() < 6 && Instant::clock::now() < limit;) {
    const Received received = port.read(limit);
    heard.insert(heard.end(), received.damage ? 1 : 0, damage);
    heard.insert(heard.end(), received.bytes.begin(), received.bytes.end());
  }
  EXPECT_THAT(heard, ElementsAre(0xE5, 0xFF, damage, 1, damage, 2));
}

TEST(PseudoTerminal, PassesBytesUnchangedToAProgramThatSetsNothing) {
  const PseudoTerminal terminal = open_pseudo_terminal();
  termios2 settings{};
  ASSERT_EQ(ioctl(terminal.port_end.number(), TCGETS2, &settings), 0);
  EXPECT_EQ(settings.c_iflag | settings.c_oflag | settings.c_lflag, 0);
}

TEST(DriverSettings, AskForRawCharactersOfTheFormat) {
  const termios2 even = terminal_settings({187500, Parity::even});
  EXPECT_EQ(even.c_cflag, BOTHER | CS8 | CREAD | CLOCAL | PARENB);
  EXPECT_EQ(even.c_iflag, INPCK | PARMRK);
  EXPECT_EQ(even.c_oflag | even.c_lflag, 0);
  EXPECT_EQ(terminal_settings({9600, Parity::odd}).c_cflag, even.c_cflag | PARODD);
  EXPECT_EQ(terminal_settings({.parity = Parity::none, .stop_bits = StopBits::two}).c_cflag,
            BOTHER | CS8 | CREAD | CLOCAL | CSTOPB);
}

TEST(DriverSettings, RefuseWhatADriverHasChanged) {
  EXPECT_EQ(words(check_rate({.c_ospeed = 45455}, 45450, RateTolerance::profibus)), "fine");
  EXPECT_EQ(words(check_rate({.c_ospeed = 9600}, 12'000'000, RateTolerance::profibus)),
            "this serial port runs at 9600 bit/s when asked for 12000000");
  EXPECT_NE(words(check_rate({.c_ospeed = 188'100}, 187'500, RateTolerance::profibus)), "fine");
  EXPECT_EQ(words(check_characters({.c_cflag = CS8 | PARENB}, {})), "fine");
  EXPECT_THAT(words(check_characters({.c_cflag = CS8}, {})), HasSubstr("parity"));
  EXPECT_THAT(words(check_characters({.c_cflag = CS8 | PARENB}, {.data_bits = 7})), HasSubstr("seven data bits"));
  EXPECT_THAT(words(check_characters({.c_cflag = CS8 | PARENB}, {.stop_bits = StopBits::two})), HasSubstr("stop bits"));
}

// Modbus over Serial Line V1.02, 3.2: a sender keeps its rate to 1 %.
TEST(DriverSettings, LetModbusMissItsRateByOnePercent) {
  EXPECT_EQ(words(check_rate({.c_ospeed = 116'352}, 115'200, RateTolerance::modbus)), "fine");
  EXPECT_EQ(words(check_rate({.c_ospeed = 114'048}, 115'200, RateTolerance::modbus)), "fine");
  EXPECT_NE(words(check_rate({.c_ospeed = 116'353}, 115'200, RateTolerance::modbus)), "fine");
  EXPECT_NE(words(check_rate({.c_ospeed = 114'047}, 115'200, RateTolerance::modbus)), "fine");
  const serial_struct uart{.type = PORT_16550A, .baud_base = 115200};
  EXPECT_EQ(words(check_divisor(uart, 57'200, RateTolerance::modbus)), "fine");
  EXPECT_NE(words(check_divisor(uart, 57'200, RateTolerance::profibus)), "fine");
}

TEST(DriverSettings, WorkOutTheTrueRateOfAPcsUart) {
  const serial_struct uart{.type = PORT_16550A, .baud_base = 115200};
  EXPECT_EQ(words(check_divisor(uart, 19200, RateTolerance::profibus)), "fine");
  EXPECT_THAT(words(check_divisor(uart, 45450, RateTolerance::profibus)), HasSubstr("runs at 38400 bit/s"));
  EXPECT_THAT(words(check_divisor(uart, 93750, RateTolerance::profibus)), HasSubstr("runs at 115200 bit/s"));
  EXPECT_THAT(words(check_divisor(uart, 500'000, RateTolerance::profibus)), HasSubstr("runs at 115200 bit/s"));
  EXPECT_EQ(words(check_divisor({.type = PORT_16550A, .baud_base = 1'562'500}, 93750, RateTolerance::profibus)),
            "fine");
}

TEST(DriverSettings, SwitchByRtsWithoutDelayAndKeepTheTerminator) {
  const serial_rs485 present{SER_RS485_RTS_AFTER_SEND | SER_RS485_TERMINATE_BUS, 1, 2};
  const serial_rs485 plain = rs485_settings(present, Direction::rts);
  EXPECT_EQ(plain.flags, SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND | SER_RS485_TERMINATE_BUS);
  EXPECT_EQ(plain.delay_rts_before_send + plain.delay_rts_after_send, 0);
  const serial_rs485 inverted = rs485_settings({}, Direction::inverted_rts);
  EXPECT_EQ(inverted.flags, SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND);

  EXPECT_EQ(words(check_direction(plain, Direction::rts)), "fine");
  EXPECT_EQ(words(check_direction(inverted, Direction::inverted_rts)), "fine");
  // The kernel puts the level that a driver can do in place of one that it cannot.
  EXPECT_THAT(words(check_direction(plain, Direction::inverted_rts)), HasSubstr("cannot keep RTS off"));
  EXPECT_THAT(words(check_direction({}, Direction::rts)), HasSubstr("no RS-485 mode"));
}

}  // namespace
}  // namespace takt::io::serial

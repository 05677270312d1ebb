#include "io/serial/terminal.hpp"

#include <asm/termbits.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "io/serial/driver_settings.hpp"
#include "text/diagnostic.hpp"

namespace takt::io::serial {
namespace {

constexpr int open_flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;

[[noreturn]] void fail(const std::string& path, std::string message, std::string hint = {}) {
  throw text::InputError({text::Code::port_unusable, {path}, std::move(message), std::move(hint)});
}

[[noreturn]] void fail_with(const std::string& path, int error) {
  switch (error) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      fail(path, "this serial port does not exist",
           "plug the adapter in and look for its name in /dev/serial/by-id, or use 'takt run --simulate'");
    case EACCES:
    case EPERM:
      fail(path, "no permission to open this serial port",
           "join the group that owns it, on Debian with 'sudo adduser $USER dialout', and log in again");
    case EBUSY:
    case EWOULDBLOCK:
      fail(path, "this serial port is in use",
           "another line or program has it open; 'fuser' on the port names the process");
    case ENOTTY:
    case EISDIR: fail(path, "this is not a serial port", "serial ports have names such as /dev/ttyUSB0 or /dev/ttyS0");
    default: fail(path, "cannot use this serial port: " + std::generic_category().message(error));
  }
}

unsigned major_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? major(status.st_rdev) : 0;
}

bool is_pseudo_terminal(int descriptor) {
  const unsigned number = major_of(descriptor);
  return number >= UNIX98_PTY_SLAVE_MAJOR && number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

termios2 settings_of(int descriptor, const std::string& path) {
  termios2 settings{};
  if (ioctl(descriptor, TCGETS2, &settings) != 0) {
    fail_with(path, errno == EINVAL ? ENOTTY : errno);
  }
  return settings;
}

void require(const std::string& path, std::optional<Shortcoming> shortcoming) {
  if (shortcoming) {
    fail(path, std::move(shortcoming->message), std::move(shortcoming->hint));
  }
}

void set_format(int descriptor, const std::string& path, const LineFormat& format, RateTolerance tolerance) {
  if (const termios2 wanted = terminal_settings(format); ioctl(descriptor, TCSETS2, &wanted) != 0) {
    fail(path, fmt::format("this serial port cannot be set to {} bit/s: {}", format.baud,
                           std::generic_category().message(errno)));
  }
  const termios2 actual = settings_of(descriptor, path);
  require(path, check_rate(actual, format.baud, tolerance));
  // A pseudo-terminal has no bits on a wire, and drops the parity setting.
  if (!is_pseudo_terminal(descriptor)) {
    require(path, check_characters(actual, format));
  }
}

/// The mode outlasts the descriptor, and so keeps the transceiver off the line.
void set_direction(int descriptor, const std::string& path, Direction direction) {
  if (direction == Direction::adapter) {
    return;
  }
  serial_rs485 mode{};
  ioctl(descriptor, TIOCGRS485, &mode);
  mode = rs485_settings(mode, direction);
  if (ioctl(descriptor, TIOCSRS485, &mode) != 0 || ioctl(descriptor, TIOCGRS485, &mode) != 0) {
    if (errno != ENOTTY && errno != EINVAL) {
      fail(path, "cannot put this serial port into RS-485 mode: " + std::generic_category().message(errno));
    }
    mode = {};
  }
  require(path, check_direction(mode, direction));
}

/// Many ports have no such details.
void tune_driver(int descriptor, const std::string& path, std::uint32_t baud, RateTolerance tolerance) {
  serial_struct details{};
  if (ioctl(descriptor, TIOCGSERIAL, &details) != 0) {
    return;
  }
  // USB drivers fill in a UART's type and clock that they do not have.
  if (major_of(descriptor) == TTY_MAJOR) {
    require(path, check_divisor(details, baud, tolerance));
  }
  // Without this, an FTDI adapter holds received bytes back for 16 ms.
  details.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
  ioctl(descriptor, TIOCSSERIAL, &details);
}

}  // namespace

FileDescriptor open_terminal(const std::string& path, const LineFormat& format, RateTolerance tolerance) {
  // Merely opening some other devices sets them off, so what is plainly no terminal is not opened.
  if (struct stat status{}; stat(path.c_str(), &status) == 0 && !S_ISCHR(status.st_mode)) {
    fail_with(path, ENOTTY);
  }
  FileDescriptor terminal(open(path.c_str(), open_flags));
  if (!terminal.is_open()) {
    fail_with(path, errno);
  }
  settings_of(terminal.number(), path);
  // The lock holds against root too, but only against programs that ask for it; exclusive mode is the other way round.
  // On a pseudo-terminal that mode would outlast this process.
  if (flock(terminal.number(), LOCK_EX | LOCK_NB) != 0) {
    fail_with(path, errno);
  }
  // First, since opening has raised RTS, and a transceiver that follows it jams the line.
  set_direction(terminal.number(), path, format.direction);
  set_format(terminal.number(), path, format, tolerance);
  tune_driver(terminal.number(), path, format.baud, tolerance);
  if (!is_pseudo_terminal(terminal.number())) {
    ioctl(terminal.number(), TIOCEXCL);
  }
  ioctl(terminal.number(), TCFLSH, TCIOFLUSH);
  return terminal;
}

void release_terminal(int descriptor) { ioctl(descriptor, TIOCNXCL); }

void discard_output(int descriptor) { ioctl(descriptor, TCFLSH, TCOFLUSH); }

PseudoTerminal open_pseudo_terminal() {
  const auto fail_to_create = [] {
    fail("/dev/ptmx", "cannot create a pseudo-terminal: " + std::generic_category().message(errno));
  };
  FileDescriptor device_end(posix_openpt(open_flags));
  std::array<char, 64> path{};
  if (!device_end.is_open() || grantpt(device_end.number()) != 0 || unlockpt(device_end.number()) != 0 ||
      ptsname_r(device_end.number(), path.data(), path.size()) != 0) {
    fail_to_create();
  }
  FileDescriptor port_end(open(path.data(), open_flags));
  if (!port_end.is_open()) {
    fail_to_create();
  }
  // A new terminal echoes. Marks would double each byte FF for a program that leaves the settings as they are.
  termios2 raw = terminal_settings({});
  raw.c_iflag = 0;
  if (ioctl(port_end.number(), TCSETS2, &raw) != 0) {
    fail_to_create();
  }
  return {std::move(device_end), std::move(port_end), path.data()};
}

}  // namespace takt::io::serial

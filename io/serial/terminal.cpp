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

#include "text/diagnostic.hpp"

namespace takt::io::serial {
namespace {

constexpr int open_flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
constexpr tcflag_t format_bits = CSIZE | CSTOPB | PARENB | PARODD | CMSPAR;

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

bool is_pseudo_terminal(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && major(status.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
         major(status.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

termios2 settings_of(int descriptor, const std::string& path) {
  termios2 settings{};
  if (ioctl(descriptor, TCGETS2, &settings) != 0) {
    fail_with(path, errno == EINVAL ? ENOTTY : errno);
  }
  return settings;
}

void set_format(int descriptor, const std::string& path, const LineFormat& format) {
  termios2 wanted{};
  wanted.c_iflag = INPCK | PARMRK;
  wanted.c_cflag = BOTHER | CS8 | CREAD | CLOCAL | (format.parity == Parity::none ? 0U : PARENB) |
                   (format.parity == Parity::odd ? PARODD : 0U);
  wanted.c_cc[VMIN] = 1;
  wanted.c_ispeed = format.baud;
  wanted.c_ospeed = format.baud;
  if (ioctl(descriptor, TCSETS2, &wanted) != 0) {
    fail(path, fmt::format("this serial port cannot be set to {} bit/s: {}", format.baud,
                           std::generic_category().message(errno)));
  }

  // A driver that cannot do what is asked reports success all the same, and leaves what it has done in the settings.
  const termios2 actual = settings_of(descriptor, path);
  constexpr std::int64_t tolerance_per_mille = 3;
  if (std::abs(std::int64_t{actual.c_ospeed} - format.baud) * 1000 > format.baud * tolerance_per_mille) {
    fail(path, fmt::format("this serial port runs at {} bit/s when asked for {}", actual.c_ospeed, format.baud),
         "choose a rate that its clock can make, or use another adapter");
  }
  // A pseudo-terminal has no bits on a wire, and drops the parity setting.
  if ((actual.c_cflag & format_bits) != (wanted.c_cflag & format_bits) && !is_pseudo_terminal(descriptor)) {
    fail(path, "this serial port cannot send eight data bits with the parity that is needed", "use another adapter");
  }
}

/// Without this, a common kind of USB adapter holds received bytes back for 16 ms. Many ports have no such setting.
void ask_for_low_latency(int descriptor) {
  serial_struct details{};
  if (ioctl(descriptor, TIOCGSERIAL, &details) == 0) {
    details.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
    ioctl(descriptor, TIOCSSERIAL, &details);
  }
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

Descriptor open_terminal(const std::string& path, const LineFormat& format) {
  // Merely opening some other devices sets them off, so what is plainly no terminal is not opened.
  if (struct stat status{}; stat(path.c_str(), &status) == 0 && !S_ISCHR(status.st_mode)) {
    fail_with(path, ENOTTY);
  }
  Descriptor terminal(open(path.c_str(), open_flags));
  if (terminal.number() < 0) {
    fail_with(path, errno);
  }
  settings_of(terminal.number(), path);
  // The lock holds against root too, but only against programs that ask for it; exclusive mode is the other way round.
  // On a pseudo-terminal that mode would outlast this process.
  if (flock(terminal.number(), LOCK_EX | LOCK_NB) != 0) {
    fail_with(path, errno);
  }
  if (!is_pseudo_terminal(terminal.number())) {
    ioctl(terminal.number(), TIOCEXCL);
  }
  set_format(terminal.number(), path, format);
  ask_for_low_latency(terminal.number());
  ioctl(terminal.number(), TCFLSH, TCIOFLUSH);
  return terminal;
}

void discard_output(int descriptor) { ioctl(descriptor, TCFLSH, TCOFLUSH); }

PseudoTerminal open_pseudo_terminal() {
  const auto fail_to_create = [] {
    fail("/dev/ptmx", "cannot create a pseudo-terminal: " + std::generic_category().message(errno));
  };
  Descriptor device_end(posix_openpt(open_flags));
  std::array<char, 64> path{};
  if (device_end.number() < 0 || grantpt(device_end.number()) != 0 || unlockpt(device_end.number()) != 0 ||
      ptsname_r(device_end.number(), path.data(), path.size()) != 0) {
    fail_to_create();
  }
  Descriptor port_end(open(path.data(), open_flags));
  if (port_end.number() < 0) {
    fail_to_create();
  }
  // A new terminal echoes.
  set_format(port_end.number(), path.data(), {});
  return {std::move(device_end), std::move(port_end), path.data()};
}

}  // namespace takt::io::serial

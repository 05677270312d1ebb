#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <new>

#include "cli/command_line.hpp"
#include "cli/terminal.hpp"

namespace {

/// Were a standard descriptor closed, a serial port could get its number, and messages would go out on the bus.
void fill_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) {
      open("/dev/null", O_RDWR);
    }
  }
}

}  // namespace

int main(int count, char** arguments) {
  using namespace takt;
  fill_standard_descriptors();
  // A script's background job starts with SIGINT ignored, but a PLC program in an endless loop must still yield to it.
  std::signal(SIGINT, SIG_DFL);
  try {
    return static_cast<int>(cli::run_command_line(count, arguments));
  } catch (const text::InputError& error) {
    cli::report(error.diagnostic());
  } catch (const std::bad_alloc&) {
    cli::report("takt: error: out of memory\n");
  } catch (const std::exception& error) {
    cli::report("takt: error: ");
    cli::report(error.what());
    cli::report("\n");
  }
  return static_cast<int>(cli::ExitStatus::failure);
}

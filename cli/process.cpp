#include "cli/process.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "runtime/output_file.hpp"

namespace takt::cli {
namespace {

/// Were a standard descriptor closed, a serial port could get its number, and messages would go out on the bus.
void fill_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) {
      open("/dev/null", O_RDWR);
    }
  }
}

bool wants_colour() {
  const char* const refusal = std::getenv("NO_COLOR");
  const char* const kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (refusal == nullptr || *refusal == 0) && kind != nullptr &&
         std::string_view(kind) != "dumb";
}

}  // namespace

void print(std::string_view text) {
  runtime::OutputStream output;
  output.write(text);
  output.flush();
}

void report(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void report(const text::Diagnostic& diagnostic) { report(text::render(diagnostic, wants_colour())); }

int run_process(std::string_view name, const std::function<ExitStatus()>& job) {
  fill_standard_descriptors();
  // A script's background job starts with SIGINT ignored, but a PLC program in an endless loop must still yield to it.
  std::signal(SIGINT, SIG_DFL);
  // A limit on the size of files then shows as a write that fails, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(job());
  } catch (const text::InputError& error) {
    report(error.diagnostic());
  } catch (const std::bad_alloc&) {
    report(name);
    report(": error: out of memory\n");
  } catch (const std::exception& error) {
    report(name);
    report(": error: ");
    report(error.what());
    report("\n");
  }
  return static_cast<int>(ExitStatus::failure);
}

}  // namespace takt::cli

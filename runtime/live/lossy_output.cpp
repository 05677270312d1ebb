#include "runtime/live/lossy_output.hpp"

#include <fcntl.h>
#include <poll.h>

#include <algorithm>
#include <climits>
#include <string>

#include "io/file_descriptor.hpp"

namespace takt::runtime {

bool offer(int descriptor, std::string_view text, std::chrono::milliseconds patience) {
  // A pipe that is ready takes PIPE_BUF bytes without blocking, but a terminal perhaps only one. It is opened anew, as
  // O_NONBLOCK on this descriptor would also hold for the shell.
  const std::string path = "/proc/self/fd/" + std::to_string(descriptor);
  const io::FileDescriptor terminal(
      isatty(descriptor) != 0 ? open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1);
  pollfd sink{terminal.is_open() ? terminal.number() : descriptor, POLLOUT};
  while (!text.empty() && poll(&sink, 1, static_cast<int>(patience.count())) == 1 && sink.revents == POLLOUT) {
    const ssize_t written = write(sink.fd, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (written <= 0) {
      break;
    }
    text.remove_prefix(static_cast<std::size_t>(written));
  }
  return text.empty();
}

}  // namespace takt::runtime

#include "commissioning/hub.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <tuple>

#include "io/file_descriptor.hpp"
#include "io/line_thread.hpp"

namespace takt::commissioning {

Hub::Hub(std::size_t terminals, bool echo) : echo_(echo) {
  while (terminals_.size() < terminals) {
    terminals_.push_back(io::serial::open_pseudo_terminal());
  }
  thread_ = io::start_line_thread("takt-hub", [this](const std::stop_token& stop) { run(stop); });
}

void Hub::run(const std::stop_token& stop) const {
  constexpr int longest_sleep_ms = 20;
  std::vector<pollfd> sources;
  sources.reserve(terminals_.size());
  for (const io::serial::PseudoTerminal& terminal : terminals_) {
    sources.push_back({terminal.device_end.number(), POLLIN});
  }
  while (!stop.stop_requested()) {
    poll(sources.data(), sources.size(), longest_sleep_ms);
    for (std::size_t index = 0; index < sources.size(); ++index) {
      if ((sources[index].revents & POLLIN) != 0) {
        spread(terminals_[index]);
      }
    }
  }
}

void Hub::spread(const io::serial::PseudoTerminal& from) const {
  std::array<char, 4096> buffer{};
  const ssize_t size = read(from.device_end.number(), buffer.data(), buffer.size());
  for (const io::serial::PseudoTerminal& to : terminals_) {
    if (size > 0 && (echo_ || &to != &from)) {
      // A terminal that nobody reads fills up and then misses bytes, like a station that is switched off.
      std::ignore = io::write_all(to.device_end.number(), {buffer.data(), static_cast<std::size_t>(size)});
    }
  }
}

}  // namespace takt::commissioning

#include "tests/api/raw_connection.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>

#include <array>
#include <stdexcept>

#include "runtime/api/local_socket.hpp"

namespace takt::runtime::api {

RawConnection::RawConnection(const std::filesystem::path& state_folder) : socket_(connect_in(state_folder)) {
  fcntl(socket_.number(), F_SETFL, 0);
}

RawConnection::RawConnection(std::uint16_t port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  if (connect(socket_.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    throw std::runtime_error("cannot connect");
  }
}

void RawConnection::send(std::string_view bytes) const {
  if (::send(socket_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL) != std::ssize(bytes)) {
    throw std::runtime_error("cannot send");
  }
}

bool RawConnection::receive() {
  pollfd source{socket_.number(), POLLIN};
  if (poll(&source, 1, 60'000) != 1) {
    return false;
  }
  std::array<char, 4096> chunk{};
  const ssize_t size = read(socket_.number(), chunk.data(), chunk.size());
  closed_ = size <= 0;
  received_.append(chunk.data(), closed_ ? 0 : size);
  return !closed_;
}

const std::string& RawConnection::receive_until(std::string_view text) {
  while (received_.find(text) == std::string::npos && receive()) {
  }
  return received_;
}

bool RawConnection::is_closed_by_server() {
  while (receive()) {
  }
  return closed_;
}

}  // namespace takt::runtime::api

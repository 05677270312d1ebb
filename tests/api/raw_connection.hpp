#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "io/file_descriptor.hpp"

namespace takt::runtime::api {

/// A client that sends just the bytes that it is given.
class RawConnection {
 public:
  explicit RawConnection(const std::filesystem::path& state_folder);
  /// On 127.0.0.1.
  explicit RawConnection(std::uint16_t port);

  void send(std::string_view bytes) const;

  /// All that has arrived once it holds `text`, the server has closed, or a minute has passed.
  const std::string& receive_until(std::string_view text);
  /// Waits for that.
  bool is_closed_by_server();

 private:
  bool receive();

  io::FileDescriptor socket_;
  std::string received_;
  bool closed_ = false;
};

}  // namespace takt::runtime::api

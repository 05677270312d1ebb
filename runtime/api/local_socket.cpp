#include "runtime/api/local_socket.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <system_error>

#include "text/diagnostic.hpp"

namespace takt::runtime::api {
namespace {

void require(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno, std::generic_category());
  }
}

/// `attach` is `bind` or `connect`.
io::FileDescriptor attached_socket(const std::filesystem::path& folder,
                                   int (*attach)(int, const sockaddr*, socklen_t)) {
  const io::FileDescriptor directory(open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  require(directory.is_open());
  sockaddr_un address{AF_UNIX};
  std::string path = folder / socket_name;
  if (path.size() >= sizeof address.sun_path) {
    path = "/proc/self/fd/" + std::to_string(directory.number()) + "/" + socket_name;
  }
  path.copy(address.sun_path, path.size());
  // Not blocking, or `connect` would wait for ever on a server that has stopped accepting.
  io::FileDescriptor result(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  require(result.is_open() && attach(result.number(), reinterpret_cast<sockaddr*>(&address), sizeof address) == 0);
  return result;
}

}  // namespace

io::FileDescriptor listen_in(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / socket_name;
  try {
    struct stat owner {};
    require(stat(folder.c_str(), &owner) == 0 && (unlink(path.c_str()) == 0 || errno == ENOENT));
    io::FileDescriptor result = attached_socket(folder, bind);
    // Who may write to the folder can replace the program anyway. Nobody can connect before `listen`.
    const bool shared = (owner.st_mode & S_IWGRP) != 0 && lchown(path.c_str(), -1, owner.st_gid) == 0;
    require(chmod(path.c_str(), shared ? 0660 : 0600) == 0 && listen(result.number(), SOMAXCONN) == 0);
    return result;
  } catch (const std::system_error& error) {
    throw text::InputError({text::Code::state_unusable, {path}, "cannot make this socket: " + error.code().message()});
  }
}

io::FileDescriptor connect_in(const std::filesystem::path& folder) { return attached_socket(folder, connect); }

}  // namespace takt::runtime::api

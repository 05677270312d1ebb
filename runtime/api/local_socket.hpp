#pragma once

#include <filesystem>

#include "io/file_descriptor.hpp"

// The Unix socket in a state folder, however long the folder's path is.
namespace takt::runtime::api {

inline constexpr const char* socket_name = "api.sock";

/// Replaces a stale socket, so the caller must hold the folder. The socket is for this user, and for the folder's group
/// if that may write to the folder. Throws InputError.
io::FileDescriptor listen_in(const std::filesystem::path& folder);

/// Throws std::system_error.
io::FileDescriptor connect_in(const std::filesystem::path& folder);

}  // namespace takt::runtime::api

#include "runtime/folders.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include "io/file_descriptor.hpp"

namespace takt::runtime {

std::error_code sync_folder(const std::filesystem::path& folder) {
  const io::FileDescriptor entries(open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  const bool is_done = entries.is_open() ? fsync(entries.number()) == 0 || errno == EINVAL : errno == EACCES;
  return is_done ? std::error_code() : std::error_code(errno, std::generic_category());
}

std::error_code make_folder(const std::filesystem::path& folder, mode_t mode) {
  std::error_code ignored;
  if (folder.empty() || is_directory(folder, ignored)) {
    return {};
  }
  const std::filesystem::path parent = folder.parent_path();
  if (folder.has_relative_path()) {
    // Both "a/" and "a/." are "a".
    const bool is_same = !folder.has_filename() || folder.filename() == ".";
    if (const std::error_code error = make_folder(parent, is_same ? mode : 0777); error || is_same) {
      return error;
    }
  }
  if (mkdir(folder.c_str(), mode) != 0 && errno != EEXIST) {
    return {errno, std::generic_category()};
  }
  return is_directory(folder, ignored) ? sync_folder(parent) : std::make_error_code(std::errc::not_a_directory);
}

}  // namespace takt::runtime

#pragma once

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>

#include "text/diagnostic.hpp"

namespace takt::runtime {

/// A new folder that only this user can enter. It is removed with all that it holds.
class TemporaryFolder {
 public:
  /// Throws InputError.
  TemporaryFolder() {
    std::error_code error;
    path_ = std::filesystem::temp_directory_path(error) / "takt-XXXXXX";
    if (!error && mkdtemp(path_.data()) == nullptr) {
      error.assign(errno, std::generic_category());
    }
    if (error) {
      throw text::InputError({text::Code::file_unwritable,
                              {},
                              "cannot make a temporary folder: " + error.message(),
                              "set TMPDIR to a folder that can be written"});
    }
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace takt::runtime

#include "runtime/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <optional>
#include <random>
#include <system_error>

#include "io/file_descriptor.hpp"
#include "runtime/folders.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime {
namespace {

[[noreturn]] void refuse(const std::string& name, int error = errno) {
  throw text::InputError(
      {text::Code::file_unwritable, {name}, "cannot write this file: " + std::generic_category().message(error)});
}

/// Without a `mode`, the umask decides.
void replace_file(const std::filesystem::path& path, std::string_view content, bool exists,
                  std::optional<mode_t> mode) {
  // A symbolic link stays one; the file behind it is replaced.
  std::error_code error;
  const std::filesystem::path target = exists ? std::filesystem::canonical(path, error) : path;
  if (error) {
    refuse(path, error.value());
  }
  const std::filesystem::path folder = target.has_parent_path() ? target.parent_path() : ".";
  const std::filesystem::path draft = folder / fmt::format(".takt-{:08x}.tmp", std::random_device()());
  io::FileDescriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode.value_or(0666)));
  if (!file.is_open()) {
    refuse(path);
  }
  if (mode) {
    // File systems without permissions refuse this, and lose nothing by it.
    fchmod(file.number(), *mode);
  }
  if (!io::write_all(file.number(), content) || fsync(file.number()) != 0 ||
      rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(draft.c_str());
    refuse(path, cause);
  }
  // It may hold the last descriptor that the process can have.
  file = io::FileDescriptor();
  if (error = sync_folder(folder); error) {
    refuse(path, error.value());
  }
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    OutputStream stream(path);
    stream.write(content);
    stream.close();
    return;
  }
  replace_file(path, content, exists, exists ? std::optional(old.st_mode & 0777) : std::nullopt);
}

void write_private_file(const std::filesystem::path& path, std::string_view content) {
  replace_file(path, content, access(path.c_str(), F_OK) == 0, 0600);
}

OutputStream::OutputStream() : name_("standard output"), file_(stdout, std::fflush) {}

OutputStream::OutputStream(const std::filesystem::path& path)
    : name_(path), file_(std::fopen(path.c_str(), "we"), std::fclose) {
  if (!file_) {
    refuse(name_);
  }
}

void OutputStream::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size()) {
    refuse(name_);
  }
}

void OutputStream::flush() {
  if (std::fflush(file_.get()) != 0) {
    refuse(name_);
  }
}

void OutputStream::close() {
  if (file_.get_deleter()(file_.release()) != 0) {
    refuse(name_);
  }
}

}  // namespace takt::runtime

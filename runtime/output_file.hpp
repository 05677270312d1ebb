#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace takt::runtime {

/// Writes a file so that, whenever the process or the power fails, it has either its old content or all of the new.
/// A device or pipe, which cannot be replaced, is simply written to. Throws InputError.
void write_file(const std::filesystem::path& path, std::string_view content);

/// The same for a secret: at no moment can another user open the file.
void write_private_file(const std::filesystem::path& path, std::string_view content);

/// Buffered output that grows while a job runs. Every failure throws InputError, so a full disk is never overlooked.
class OutputStream {
 public:
  /// Standard output.
  OutputStream();
  explicit OutputStream(const std::filesystem::path& path);

  void write(std::string_view text);
  void flush();
  /// Ends the output. A file system on a network may tell only now that it has no room.
  void close();

 private:
  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace takt::runtime

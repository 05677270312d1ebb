#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "text/diagnostic.hpp"

namespace takt::runtime {

struct FileParts {
  std::string_view manifest;
  std::string_view payload;
};

/// A file of a magic, a header, a manifest, a payload and a checksum. All but the two parts stay as they are in every
/// format, so that any release can tell a newer file from a damaged one. Every failure throws InputError.
struct FileKind {
  /// Eight bytes. As in PNG, those around the name do not survive a transfer that treats the file as text.
  std::string_view magic;
  std::string_view noun;
  /// The newest that this release reads, and the one that it writes.
  std::uint32_t format;
  std::size_t most_bytes;
  /// Hints.
  const char* if_other;
  const char* if_damaged;
  const char* if_newer;

  std::string seal(const FileParts& parts) const;
  FileParts open(std::string_view bytes, const std::string& file) const;
  [[noreturn]] void refuse_damaged(const std::string& file, std::string_view how) const;
};

}  // namespace takt::runtime

#include "runtime/bundle/file_kind.hpp"

#include <fmt/core.h>

#include <cstring>

#include "runtime/bundle/checksum.hpp"

namespace takt::runtime {
namespace {

/// Follows the magic.
struct Header {
  std::uint32_t format = 0;
  std::uint32_t manifest_size = 0;
  std::uint64_t file_size = 0;
};
static_assert(sizeof(Header) == 16);

constexpr std::size_t magic_size = 8;
constexpr std::size_t frame_size = magic_size + sizeof(Header) + checksum_size;

}  // namespace

std::string FileKind::seal(const FileParts& parts) const {
  const Header header{format, static_cast<std::uint32_t>(parts.manifest.size()),
                      frame_size + parts.manifest.size() + parts.payload.size()};
  if (header.file_size > most_bytes) {
    throw text::InputError({text::Code::limit_exceeded,
                            {},
                            fmt::format("the {} would be larger than the limit of {} bytes", noun, most_bytes)});
  }
  std::string bytes(magic);
  bytes.reserve(header.file_size);
  bytes.append(reinterpret_cast<const char*>(&header), sizeof header);
  bytes += parts.manifest;
  bytes += parts.payload;
  bytes += checksum(bytes);
  return bytes;
}

FileParts FileKind::open(std::string_view bytes, const std::string& file) const {
  const auto refusal = [&](const std::string& message, const char* hint) {
    return text::InputError({text::Code::bad_bundle, {file}, message, hint});
  };
  if (bytes.empty() || !magic.starts_with(bytes.substr(0, magic_size))) {
    throw refusal(fmt::format("this is not a Takt {}", noun), if_other);
  }
  if (bytes.size() < frame_size) {
    throw refusal(fmt::format("this {} is truncated: it has only {} bytes", noun, bytes.size()), if_damaged);
  }
  Header header;
  std::memcpy(&header, &bytes[magic_size], sizeof header);
  if (bytes.size() < header.file_size) {
    throw refusal(fmt::format("this {} is truncated: it has {} of {} bytes", noun, bytes.size(), header.file_size),
                  if_damaged);
  }
  if (!bytes.ends_with(checksum(bytes.substr(0, bytes.size() - checksum_size)))) {
    refuse_damaged(file, "its checksum is wrong");
  }
  if (header.format > format) {
    throw refusal(fmt::format("this {} is too new: it has format {}, and this version of Takt reads up to {}", noun,
                              header.format, format),
                  if_newer);
  }
  const std::string_view content = bytes.substr(magic_size + sizeof header, bytes.size() - frame_size);
  if (header.format == 0 || header.file_size != bytes.size() || header.manifest_size > content.size()) {
    refuse_damaged(file, "its header does not fit its content");
  }
  return {content.substr(0, header.manifest_size), content.substr(header.manifest_size)};
}

void FileKind::refuse_damaged(const std::string& file, std::string_view how) const {
  throw text::InputError(
      {text::Code::bad_bundle, {file}, fmt::format("this {} is damaged: {}", noun, how), if_damaged});
}

}  // namespace takt::runtime

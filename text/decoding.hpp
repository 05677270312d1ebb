#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "text/source_file.hpp"

namespace takt::text {

inline constexpr std::size_t max_text_file_size = std::size_t{16} << 20U;
inline constexpr std::string_view default_code_page = "windows-1252";

/// The bytes of a file. Throws InputError if it cannot be read or is longer than `limit`.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

/// Whether `decode` can use the code page of that name.
bool is_known_code_page(std::string_view name);

/// Decodes text as people save it: UTF-8, UTF-16 or UTF-32 by its mark, UTF-16 without one, else UTF-8 if it is valid,
/// else `code_page`. Line ends become line feeds and a closing Ctrl-Z is dropped. Throws InputError.
SourceFile decode(std::string name, std::string_view bytes, std::string_view code_page = default_code_page);

/// `read_bytes` and `decode` in one.
SourceFile read_text(const std::filesystem::path& path, std::string_view code_page = default_code_page,
                     std::size_t limit = max_text_file_size);

}  // namespace takt::text

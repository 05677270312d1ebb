#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "io/fieldbuses.hpp"
#include "text/source_file.hpp"

namespace takt::runtime {

/// The newest format that this release reads, and the one that it writes. docs/runtime.md describes it.
inline constexpr std::uint32_t bundle_format = 1;
inline constexpr std::size_t max_bundle_size = std::size_t{512} << 20U;

/// All that is needed to run a program.
struct Bundle {
  std::string name;
  iec_lib::CompiledProgram program;
  io::Configuration io;
  /// The first of `program.description.files`, in their order.
  std::vector<text::SourceFile> sources;
};

/// The content of a bundle file. Tests are not stored.
std::string encode_bundle(const Bundle& bundle);

/// Throws InputError, naming `file`, unless the bytes are a whole and consistent bundle that this release can run here.
Bundle decode_bundle(std::string_view bytes, const std::string& file);

Bundle read_bundle(const std::filesystem::path& path);

/// Whether the file has the ending of a bundle, or starts as one.
bool is_bundle(const std::filesystem::path& path);

}  // namespace takt::runtime

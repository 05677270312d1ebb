#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// Throws Inconsistency unless the bundle passes `check_consistency`, and has each variable that its buses name, with
/// a type that fits.
void check_bundle(const Bundle& bundle);

/// The content of a bundle file. Tests are not stored.
std::string encode_bundle(const Bundle& bundle);

/// Throws InputError, naming `file`, unless the bytes are a whole and consistent bundle that this release can run here.
Bundle decode_bundle(std::string_view bytes, const std::string& file);

/// The same for a bundle whose code is not going to run, and so may be for any machine.
Bundle decode_any_bundle(std::string_view bytes, const std::string& file);

Bundle read_bundle(const std::filesystem::path& path);

/// Whether the file has the ending of a bundle, or starts as one.
bool is_bundle(const std::filesystem::path& path);

}  // namespace takt::runtime

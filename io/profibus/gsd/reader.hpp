#pragma once

#include <filesystem>

#include "io/profibus/gsd/device.hpp"
#include "text/source_file.hpp"

namespace takt::io::profibus::gsd {

/// Reads the description of a DP slave. Keywords that Takt has no use for are passed over.
/// Throws text::InputError (Code::bad_gsd) with the place.
Device parse(const text::SourceFile& file);

/// Also throws for a file that cannot be read or decoded.
Device read(const std::filesystem::path& path);

}  // namespace takt::io::profibus::gsd

#pragma once

#include <filesystem>
#include <vector>

#include "project/setting.hpp"

namespace takt::project {

inline constexpr const char* project_file_name = "takt.toml";

/// .st, .il, .sfc or .iec, in any letter case.
bool has_source_ending(const std::filesystem::path& path);

/// A file itself, or the source files below a folder in the order of their names. Hidden entries are left out, and so
/// are folders with a takt.toml of their own. Throws InputError.
std::vector<std::filesystem::path> find_sources(const std::filesystem::path& path);

/// The file or folder that a setting names, counted from `folder`. Throws InputError if there is none.
std::filesystem::path existing_path(const Setting& setting, const std::filesystem::path& folder);

/// "did you mean", if a path that does not exist has a neighbour of a similar name; else nothing.
std::string similar_path_hint(const std::filesystem::path& missing);

}  // namespace takt::project

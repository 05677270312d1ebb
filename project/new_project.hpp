#pragma once

#include <filesystem>
#include <vector>

namespace takt::project {

/// Writes a small working project, and returns its files. The folder must be new or hold nothing but hidden entries,
/// such as .git; no file is ever overwritten. Throws InputError.
std::vector<std::filesystem::path> create_project(const std::filesystem::path& folder);

}  // namespace takt::project

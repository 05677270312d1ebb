#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>

namespace takt::runtime::api {

using Json = nlohmann::ordered_json;

/// Gives a stored object to `take`, which may throw std::exception at what it does not like. False if there is no such
/// file. Throws InputError, with `hint` if the file is damaged, and without any of its content.
bool read_stored(const std::filesystem::path& file, const std::string& hint,
                 const std::function<void(const Json&)>& take);

/// With a format version, atomically, and for this user's eyes only. Throws InputError.
void write_stored(const std::filesystem::path& file, const Json& object);

}  // namespace takt::runtime::api

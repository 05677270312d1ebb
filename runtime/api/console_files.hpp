#pragma once

#include <optional>
#include <string_view>

#include "runtime/api/http.hpp"

namespace takt::runtime::api {

/// Leave to fetch the file of the web console at this path, if there is one. The files are the same on every
/// controller and tell nothing about it, so they need no token.
std::optional<Admission> admit_to_console(std::string_view method, std::string_view path);

}  // namespace takt::runtime::api

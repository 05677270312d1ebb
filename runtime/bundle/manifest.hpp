#pragma once

#include <string>
#include <string_view>

#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// All of a bundle but its code, as JSON.
std::string write_manifest(const Bundle& bundle);

/// Checks the form only: throws Inconsistency, or InputError for the I/O configuration.
Bundle read_manifest(std::string_view manifest);

}  // namespace takt::runtime

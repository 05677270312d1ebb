#pragma once

#include <string>
#include <string_view>

#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// All of a bundle but its code, as JSON.
std::string write_manifest(const Bundle& bundle);

/// Checks the form only: throws Inconsistency, or InputError for the I/O configuration.
Bundle read_manifest(std::string_view manifest);

/// The program's description alone, in the form that it has in the manifest.
std::string write_description(const iec_lib::ProgramDescription& description);

/// Checks the form only: throws Inconsistency.
iec_lib::ProgramDescription read_description(std::string_view written);

}  // namespace takt::runtime

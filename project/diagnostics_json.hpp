#pragma once

#include <span>
#include <string>

#include "text/diagnostic.hpp"

namespace takt::project {

/// The output of `takt check --json`, which docs/commands.md describes.
std::string diagnostics_json(std::span<const text::Diagnostic> diagnostics);

}  // namespace takt::project

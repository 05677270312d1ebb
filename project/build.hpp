#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "project/project.hpp"
#include "runtime/bundle/bundle.hpp"

namespace takt::project {

struct Build {
  text::Diagnostics diagnostics;
  /// Present unless there are errors. With `Goal::check` it may lack code.
  std::optional<runtime::Bundle> bundle;
  std::vector<compiler::ChartDrawing> charts;
  /// The code page for further files that belong to the project.
  std::string encoding;
  /// Empty for a bundle that was read from a file.
  IoPlaces places;
};

/// Turns source files, a project or a bundle file into a bundle. Wrong input gives diagnostics, never an exception.
Build build(const Selection& selection, compiler::Goal goal);

/// Throws InputError if `output` is a file that the user wrote: a source, a setting, or `input`.
void require_harmless_output(const std::filesystem::path& output, const std::filesystem::path& input = {});

}  // namespace takt::project

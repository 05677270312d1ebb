#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "compiler/compiler.hpp"

namespace takt::project {

/// The chart of that name in any letter case or, with an empty name, the only one. Throws InputError.
const compiler::ChartDrawing& choose_chart(std::span<const compiler::ChartDrawing> charts, const std::string& name);

/// Writes SVG, drawn by Graphviz, if the file's name ends in .svg; else DOT. Throws InputError.
void write_chart(const compiler::ChartDrawing& chart, const std::filesystem::path& path);

}  // namespace takt::project

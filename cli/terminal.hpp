#pragma once

#include <string_view>

#include "project/build.hpp"

namespace takt::cli {

/// A result, on standard output. Throws InputError if it cannot be written.
void print(std::string_view text);

/// Anything else, on standard error.
void report(std::string_view text);
void report(const text::Diagnostic& diagnostic);

/// `project::build`, with its diagnostics reported.
project::Build build_and_report(const project::Selection& selection, compiler::Goal goal);

}  // namespace takt::cli

#pragma once

#include "compiler/analysis/context.hpp"
#include "compiler/compiler.hpp"

namespace takt::compiler::lowering {

/// Analyses, lowers and lays out the files into `context.program`, which is only complete if no error was reported.
std::vector<ChartDrawing> lower_program(analysis::Context& context, const std::vector<const syntax::File*>& files,
                                        const Request& request);

}  // namespace takt::compiler::lowering

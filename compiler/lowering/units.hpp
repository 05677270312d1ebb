#pragma once

#include "compiler/compiler.hpp"
#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// Fills in the routine of a function, block, program or test, and adds the drawing of its chart if it has one.
void lower_unit(analysis::Context& context, analysis::Unit& unit, std::vector<ChartDrawing>& drawings);

}  // namespace takt::compiler::lowering

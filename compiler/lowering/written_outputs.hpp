#pragma once

#include <vector>

#include "compiler/typed/program.hpp"

namespace takt::compiler::lowering {

/// Tells each task of a program that is laid out which values in %Q it must publish whole. `written` has, for each
/// task, the places there that its code stores in.
void list_written_outputs(typed::Program& program, const std::vector<std::vector<typed::ExprPtr>>& written);

}  // namespace takt::compiler::lowering

#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// A FOR loop around a body that is already lowered. The bounds and the step are read once, and the loop ends even if
/// the step would take the counter past its type's limit.
/// Returns whether the bounds are constant and allow only a few passes.
bool lower_counting_loop(Environment& env, const syntax::For& written, const Operand& counter, typed::Statements body,
                         typed::Statements& out);

}  // namespace takt::compiler::lowering

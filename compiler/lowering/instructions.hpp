#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// RET leaves these instructions.
typed::Statements lower_instructions(Environment& env, const syntax::InstructionList& list);

/// The current result after a list without jumps: a transition's condition, or an argument.
Operand evaluate_instructions(Environment& env, const syntax::InstructionList& list, Span span);

/// A body in either language.
typed::Statements lower_code(Environment& env, const syntax::Code& code);

}  // namespace takt::compiler::lowering

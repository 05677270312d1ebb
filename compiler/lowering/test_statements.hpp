#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// Lowers WAIT, ASSERT and their kin. Returns false if the call is to anything else, such as the user's own WAIT.
bool lower_test_statement(Environment& env, const syntax::Call& call, Span span, typed::Statements& out);

}  // namespace takt::compiler::lowering

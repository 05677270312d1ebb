#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// Tells a watchdog that the code is in the loop at `span`, of the running instance unless another is given.
typed::Statement mark(Environment& env, typed::ContextValue which, Span span, const ExprPtr& instance = nullptr);

/// The statements, after which the mark is as it was before them.
typed::Statements keeping_mark(Environment& env, typed::ContextValue which, typed::Statements statements);

}  // namespace takt::compiler::lowering

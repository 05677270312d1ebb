#pragma once

#include "compiler/analysis/context.hpp"

namespace takt::compiler::analysis {

/// Checks an initial value against its type. Null if it is wrong.
const typed::Initializer* analyse_initializer(Environment& env, const syntax::Expression& written, const Type* type);

/// The same, for a value that must be known before the first scan.
const typed::Initializer* analyse_constant_initializer(Environment& env, const syntax::Expression& written,
                                                       const Type* type);

/// Fills in `Variable::initial`, and checks what the variable may hold.
void resolve_initial_value(Context& context, Declared& declared);

/// Resolves the initial values of the type and of everything inside it.
void resolve_initial_value(Context& context, const Type& type);

/// The value of a place that lies in a constant, if that is known now; else the place itself.
ExprPtr fold_constant(const ExprPtr& place);

}  // namespace takt::compiler::analysis

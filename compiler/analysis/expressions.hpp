#pragma once

#include "compiler/analysis/operand.hpp"

namespace takt::compiler::analysis {

/// `hint` is the type that the place of use wants. It only decides what has no type of its own: the width of
/// `NOT 16#0F`, and which enumeration a name belongs to.
Operand analyse(Environment& env, const syntax::Expression& written, const Type* hint = nullptr);

/// Whether the expression cannot be analysed without a hint, so that the other operand should go first.
bool wants_hint(Environment& env, const syntax::Expression& written);

/// A BOOL value; null if it is wrong.
ExprPtr analyse_condition(Environment& env, const syntax::Expression& written);

/// `what` names the value in messages, as in "a bound".
std::optional<WideInteger> constant_integer(Environment& env, const syntax::Expression& written,
                                            typed::Interval allowed, std::string_view what, const Type* hint = nullptr);

}  // namespace takt::compiler::analysis

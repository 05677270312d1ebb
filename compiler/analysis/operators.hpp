#pragma once

#include "compiler/analysis/operand.hpp"

namespace takt::compiler::analysis {

/// `span` covers the whole operation.
Operand apply_operator(Environment& env, syntax::UnaryOperator op, const Operand& operand, Span span,
                       const Type* hint = nullptr);
Operand apply_operator(Environment& env, syntax::BinaryOperator op, const Operand& left, const Operand& right,
                       Span span);

/// The operand as bits of a definite width, which a literal takes from `hint`. Null, and reported, if it has none.
ExprPtr bit_pattern(Environment& env, const Operand& operand, std::string_view operation, const Type* hint);

/// The operand as REAL, LREAL or ANY_REAL, whichever is the smallest that holds it. Null, and reported, if none does.
ExprPtr real_value(Environment& env, const Operand& operand, std::string_view operation);

/// The value modulo one day, never negative.
ExprPtr time_of_day(const ExprPtr& nanoseconds);

}  // namespace takt::compiler::analysis

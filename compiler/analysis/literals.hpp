#pragma once

#include "compiler/analysis/operand.hpp"

namespace takt::compiler::analysis {

Operand analyse_literal(Environment& env, const syntax::Literal& literal, Span span);

/// The type's enumerator of that name, or an operand without a value; nothing is reported.
Operand find_enumerator(const Type* type, std::string_view name, Span span);

/// The same, but a miss is reported.
Operand analyse_enumerator(Environment& env, const Type* type, std::string_view name, Span span);

}  // namespace takt::compiler::analysis

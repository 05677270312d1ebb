#pragma once

#include "compiler/typed/code.hpp"
#include "compiler/typed/type_table.hpp"

/// Makes well-formed expressions, and folds those whose operands are constant. A span is needed only where the
/// expression can fault.
namespace takt::compiler::typed {

/// Works out the flags from the node's operands.
ExprPtr make(const Type* type, decltype(Expr::node) node, Span span = {});

/// A whole number as a value of any type but an aggregate.
ExprPtr number(const Type* type, WideInteger value);

ExprPtr use(const Variable* variable);
ExprPtr member(const ExprPtr& object, const Variable* member);
/// `type` is a reference or an open array.
ExprPtr address_of(const Type* type, const ExprPtr& place);

ExprPtr unary(UnaryOp op, const ExprPtr& operand);
ExprPtr convert(const ExprPtr& operand, const Type* type);
/// Not for comparisons.
ExprPtr binary(BinaryOp op, const ExprPtr& left, const ExprPtr& right, Span span = {});
ExprPtr compare(const TypeTable& types, BinaryOp op, const ExprPtr& left, const ExprPtr& right);
ExprPtr select(const ExprPtr& condition, const ExprPtr& if_true, const ExprPtr& if_false);
/// `effects` says whether the statements may change anything but temporaries.
ExprPtr sequence(Statements statements, const ExprPtr& value, bool effects = false);

Statement assign(const ExprPtr& target, const ExprPtr& value);
Statement when(const ExprPtr& condition, Statements body, Statements otherwise = {});
void append(Statements& to, Statements more);

/// The value of a constant that is held as an integer.
std::optional<WideInteger> integer_value(const ExprPtr& expression);

/// The place that this one is a member, element or part of, or null.
const Expr* container_of(const Expr& place);

/// The variable that a place lies in, or null for one reached through a reference.
const Variable* root_of(const Expr& place);

/// Whether the place is the same each time that it is evaluated in one call.
bool is_fixed(const Expr& place);

/// The place, or else the smallest around it, that `is_fixed`. It must lie in a variable.
const Expr& fixed_part(const Expr& place);

/// Whether the place may be less than whole bytes of its own, so that nothing can refer to it.
bool is_fragment(const Expr& place);

}  // namespace takt::compiler::typed

#pragma once

#include <optional>

#include "compiler/typed/code.hpp"

/// Operations on constants, with the results that generated code gives. Nothing comes back for one that would fault.
namespace takt::compiler::typed {

/// Keeps the low bits.
WideInteger wrap(WideInteger value, const Type& type);

std::optional<Constant> fold(UnaryOp op, const Type& from, const Type& to, const Constant& operand);

/// `type` is that of the left operand.
std::optional<Constant> fold(BinaryOp op, const Type& type, const Constant& left, const Constant& right);

}  // namespace takt::compiler::typed

#pragma once

#include <cstdint>
#include <string>

#include "compiler/syntax/expression.hpp"

namespace takt::compiler::lowering {

enum class Effect : std::uint8_t {
  load,
  store,
  set,
  reset,
  complement,
  combine,
  jump,
  call,
  leave,
  block_input,  ///< sets the input of the operator's name and calls the instance
  function,     ///< any name that is no operator
};

struct InstructionRule {
  std::string_view name;
  Effect effect = Effect::function;
  /// The modifiers N and C.
  bool negated = false;
  bool conditional = false;
  syntax::BinaryOperator op = {};
};

InstructionRule rule_of(const syntax::Instruction& instruction);

/// "did you mean ..." among the operators, or nothing.
std::string suggest_operator(std::string_view name);

}  // namespace takt::compiler::lowering

#include "compiler/lowering/instruction_set.hpp"

#include <algorithm>
#include <array>

#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using enum Effect;
using enum syntax::BinaryOperator;

constexpr InstructionRule combining(std::string_view name, syntax::BinaryOperator op, bool negated = false) {
  return {name, combine, negated, false, op};
}

// IEC 61131-3, tables 68 and 70.
constexpr std::array rules{
    InstructionRule{"LD", load},
    InstructionRule{"LDN", load, true},
    InstructionRule{"ST", store},
    InstructionRule{"STN", store, true},
    InstructionRule{"S", set},
    InstructionRule{"R", reset},
    InstructionRule{"NOT", complement},
    combining("AND", conjunction),
    combining("&", conjunction),
    combining("ANDN", conjunction, true),
    combining("&N", conjunction, true),
    combining("OR", disjunction),
    combining("ORN", disjunction, true),
    combining("XOR", exclusive_or),
    combining("XORN", exclusive_or, true),
    combining("ADD", add),
    combining("SUB", subtract),
    combining("MUL", multiply),
    combining("DIV", divide),
    combining("MOD", modulo),
    combining("GT", greater),
    combining("GE", greater_or_equal),
    combining("EQ", equal),
    combining("NE", unequal),
    combining("LE", less_or_equal),
    combining("LT", less),
    InstructionRule{"JMP", jump},
    InstructionRule{"JMPC", jump, false, true},
    InstructionRule{"JMPCN", jump, true, true},
    InstructionRule{"CAL", call},
    InstructionRule{"CALC", call, false, true},
    InstructionRule{"CALCN", call, true, true},
    InstructionRule{"RET", leave},
    InstructionRule{"RETC", leave, false, true},
    InstructionRule{"RETCN", leave, true, true},
    InstructionRule{"S1", block_input},
    InstructionRule{"R1", block_input},
    InstructionRule{"CLK", block_input},
    InstructionRule{"CU", block_input},
    InstructionRule{"CD", block_input},
    InstructionRule{"PV", block_input},
    InstructionRule{"IN", block_input},
    InstructionRule{"PT", block_input},
};

}  // namespace

InstructionRule rule_of(const syntax::Instruction& instruction) {
  const auto* rule = std::ranges::find_if(
      rules, [&](const InstructionRule& each) { return text::same_name(each.name, instruction.name.front().text); });
  if (rule == rules.end() || instruction.name.size() > 1) {
    return {};
  }
  // `ADD 1, 2` and `ADD(IN1 := ...)` call the function of that name.
  const bool has_inputs = instruction.form == syntax::Instruction::Form::formal || instruction.operands.size() > 1;
  return has_inputs && (rule->effect == combine || rule->effect == complement) ? InstructionRule{} : *rule;
}

std::string suggest_operator(std::string_view name) {
  text::Suggestion suggestion(name);
  for (const InstructionRule& rule : rules) {
    suggestion.consider(rule.name);
  }
  return suggestion.hint();
}

}  // namespace takt::compiler::lowering

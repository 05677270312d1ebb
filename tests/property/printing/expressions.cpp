#include <fmt/core.h>

#include <algorithm>

#include "tests/property/printing/printing.hpp"

namespace takt::property {
namespace {

bool is_operator(const Expression& node) {
  const Notation notation = notation_of(node.op);
  return !notation.symbol.empty() && node.operands.size() <= 2 && (notation.function.empty() || node.spelling % 8 != 7);
}

/// With parentheses unless it binds at least that tightly.
std::string operand_text(const Expression& node, int precedence) {
  const bool binds = !is_operator(node) || notation_of(node.op).precedence >= precedence;
  return binds ? print(node) : "(" + print(node) + ")";
}

std::string operator_text(const Expression& node) {
  const Notation notation = notation_of(node.op);
  const std::string left = operand_text(node.operands[0], notation.precedence);
  if (node.operands.size() == 1) {
    return std::string(notation.symbol) + left;
  }
  return fmt::format("{} {} {}", left, node.op == Op::conjunction && node.spelling % 3 == 2 ? "&" : notation.symbol,
                     operand_text(node.operands[1], notation.precedence + 1));
}

std::string operands_text(const Expression& node, std::size_t first) {
  std::string text;
  for (std::size_t index = first; index < node.operands.size(); ++index) {
    text += (index == first ? "" : ", ") + print(node.operands[index]);
  }
  return text;
}

/// Whether the call gives just the inputs and VAR_IN_OUT, all of them and in their order.
bool can_omit_names(const Expression& call) {
  std::vector<const Variable*> inputs;
  for (const Variable& variable : call.callee->variables) {
    if (variable.section == Section::input || variable.section == Section::in_out) {
      inputs.push_back(&variable);
    }
  }
  return inputs == call.parameters;
}

std::string call_text(const Expression& call) {
  const std::string& name = call.variable != nullptr ? call.variable->name : call.callee->name;
  if (call.spelling % 2 == 0 && can_omit_names(call)) {
    return fmt::format("{}({})", name, operands_text(call, 0));
  }
  std::string arguments;
  for (std::size_t index = 0; index < call.operands.size(); ++index) {
    const Variable& parameter = *call.parameters[index];
    arguments += fmt::format("{}{} {} {}", index == 0 ? "" : ", ", parameter.name,
                             parameter.section == Section::output ? "=>" : ":=", print(call.operands[index]));
  }
  return fmt::format("{}({})", name, arguments);
}

std::string part_text(const Expression& part) {
  const std::string size = part.type->bits > 1      ? "%" + part.type->name.substr(0, 1)
                           : part.spelling % 2 == 0 ? ""
                                                    : "%X";
  return fmt::format("{}.{}{}", print(part.operands[0]), size, part.value.integer);
}

/// A conversion may leave out its input's type if the operand says it.
bool names_input(const Expression& conversion) {
  const Expression& operand = conversion.operands[0];
  // A string of one unit that is constant may be taken for a character.
  const bool is_unclear = operand.untyped || (operand.type->kind == Kind::string && operand.op > Op::member);
  return conversion.input->is_elementary() &&
         (is_unclear || &operand.type->plain() != conversion.input || conversion.spelling % 3 != 0);
}

std::string function_name(const Expression& node) {
  if (node.op != Op::convert && node.op != Op::truncate) {
    return std::string(notation_of(node.op).function);
  }
  if (node.untyped) {
    return "TRUNC";
  }
  return fmt::format("{}{}_{}", names_input(node) ? node.input->name + "_" : "",
                     node.op == Op::convert ? "TO" : "TRUNC", node.type->name);
}

bool is_instruction_operand(const Expression& node) { return node.op < Op::call; }

bool may_fault(const Expression& node) {
  return node.op == Op::element || node.op == Op::character || node.op == Op::divide || node.op == Op::mux ||
         std::ranges::any_of(node.operands, may_fault);
}

/// The lines that follow the one that loads the leftmost operand.
std::optional<std::string> print_operations(const Expression& node, const Expression*& leftmost) {
  if (is_instruction_operand(node)) {
    leftmost = &node;
    return "";
  }
  const std::string name = function_name(node);
  const std::optional<std::string> before = name.empty() ? std::nullopt : print_operations(node.operands[0], leftmost);
  if (!before) {
    return std::nullopt;
  }
  if (std::all_of(node.operands.begin() + 1, node.operands.end(), is_instruction_operand)) {
    return fmt::format("{}  {} {}\n", *before, name, operands_text(node, 1));
  }
  if (node.operands.size() > 2 || node.op == Op::power || notation_of(node.op).symbol.empty()) {
    return std::nullopt;
  }
  const Expression& right = node.operands[1];
  // IL runs what ST would skip.
  if (node.op >= Op::conjunction && node.type->kind == Kind::boolean && may_fault(right)) {
    return std::nullopt;
  }
  const bool negated = node.op >= Op::conjunction && right.op == Op::complement && !right.untyped;
  const Expression* inner_leftmost = nullptr;
  const std::optional<std::string> inner = print_operations(negated ? right.operands[0] : right, inner_leftmost);
  if (!inner) {
    return std::nullopt;
  }
  return fmt::format("{}  {}{}({}{}\n{}  )\n", *before, name, negated ? "N" : "",
                     node.spelling % 2 == 0 ? " " : "\n  LD ", print(*inner_leftmost), *inner);
}

}  // namespace

std::string print(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  switch (expression.op) {
    case Op::literal: return print(expression.value, *expression.type, !expression.untyped, expression.spelling);
    case Op::variable: return expression.variable->name;
    case Op::element:
    case Op::character: return fmt::format("{}[{}]", print(operands[0]), operands_text(expression, 1));
    case Op::member: return print(operands[0]) + "." + expression.variable->name;
    case Op::part: return part_text(expression);
    case Op::call: return call_text(expression);
    case Op::through_text:
      return fmt::format("{0}_TO_{1}({1}_TO_{0}({2}))", expression.input->name, expression.type->name,
                         print(operands[0]));
    default:
      return is_operator(expression) ? operator_text(expression)
                                     : fmt::format("{}({})", function_name(expression), operands_text(expression, 0));
  }
}

std::optional<std::string> print_instructions(const Expression& expression) {
  const Expression* leftmost = nullptr;
  const std::optional<std::string> operations = print_operations(expression, leftmost);
  if (!operations) {
    return std::nullopt;
  }
  return fmt::format("  LD {}\n{}", print(*leftmost), *operations);
}

}  // namespace takt::property

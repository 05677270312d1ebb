#include "tests/property/reference/evaluator.hpp"

#include <algorithm>

#include "tests/property/reference/operations.hpp"

namespace takt::property {
namespace {

/// Enough for one loop over all values of an 8-bit counter in most scans.
constexpr int max_passes = 1500;

struct TooManyPasses {};
struct NotConstant {};

enum class Flow : std::uint8_t { onward, exit_loop, continue_loop, return_now };

bool has_call(const Expression& expression) {
  return expression.op == Op::call || std::ranges::any_of(expression.operands, has_call);
}

/// Leaves the target's parts at their addresses, as a VAR_IN_OUT may point at one.
void overwrite(Value& target, const Value& value) {
  target.integer = value.integer;
  target.real = value.real;
  target.text = value.text;
  for (std::size_t index = 0; index < value.parts.size(); ++index) {
    overwrite(target.parts[index], value.parts[index]);
  }
}

std::vector<Value> initial_values(const Unit& unit) {
  std::vector<Value> values;
  values.reserve(unit.variables.size());
  for (const Variable& variable : unit.variables) {
    values.push_back(initial_value(variable));
  }
  return values;
}

/// One call of a program, function or block.
class Frame {
 public:
  Frame(std::vector<Value>& variables, int& passes) : slots_(variables.size()), passes_(passes) {
    std::ranges::transform(variables, slots_.begin(), [](Value& variable) { return &variable; });
  }

  Flow run(const Statements& statements) {
    for (const Statement& statement : statements) {
      if (const Flow flow = run(statement); flow != Flow::onward) {
        return flow;
      }
    }
    return Flow::onward;
  }

  Value value_of(const Expression& node) {
    switch (node.op) {
      case Op::literal: return node.value;
      case Op::variable:
        return node.variable->section == Section::constant ? initial_value(*node.variable) : locate(node);
      case Op::element:
      case Op::member: return locate(node);
      case Op::part: return {wrap(value_of(node.operands[0]).integer >> offset_of(node), *node.type)};
      case Op::character: return {*character(node).second};
      case Op::call: return call(node);
      default: break;
    }
    std::vector<Value> values;
    values.reserve(node.operands.size());
    for (const Expression& operand : node.operands) {
      values.push_back(is_needed(node, values) || has_call(operand) ? value_of(operand) : Value{});
    }
    return operate(node, values);
  }

 private:
  /// Whether the result depends on the operand that follows those with these values.
  static bool is_needed(const Expression& node, const std::vector<Value>& earlier) {
    if (node.op == Op::sel || node.op == Op::mux) {
      return earlier.empty() || earlier[0].integer + 1 == earlier.size();
    }
    if (node.type->kind == Kind::boolean && (node.op == Op::conjunction || node.op == Op::disjunction)) {
      const Integer decisive = node.op == Op::disjunction ? 1 : 0;
      return std::ranges::none_of(earlier, [&](const Value& value) { return value.integer == decisive; });
    }
    return true;
  }

  static int offset_of(const Expression& part) { return static_cast<int>(part.value.integer) * part.type->bits; }

  bool holds(const Expression& condition) { return value_of(condition).integer != 0; }
  Value value_for(const Expression& node, const Type& type) { return stored(value_of(node), node.type->plain(), type); }

  std::size_t position(const Expression& index, const Range& bounds) {
    const Integer value = value_of(index).integer;
    return bounds.holds(value) ? static_cast<std::size_t>(value - bounds.low) : throw Fault{Fault::index};
  }

  Value& locate(const Expression& place) {
    if (place.op == Op::variable) {
      return slots_.empty() ? throw NotConstant{} : *slots_[place.variable->slot];
    }
    Value& whole = locate(place.operands[0]);
    if (place.op == Op::member) {
      return whole.parts[place.variable->slot];
    }
    std::size_t flat = 0;
    for (std::size_t index = 1; index < place.operands.size(); ++index) {
      const Range& bounds = place.operands[0].type->dimensions[index - 1];
      flat = flat * static_cast<std::size_t>(bounds.count()) + position(place.operands[index], bounds);
    }
    return whole.parts[flat];
  }

  /// The string, and the unit in it.
  std::pair<std::u16string*, char16_t*> character(const Expression& place) {
    std::u16string& text = locate(place.operands[0]).text;
    const Integer index = value_of(place.operands[1]).integer;
    if (!Range{1, text.size()}.holds(index)) {
      throw Fault{Fault::index};
    }
    return {&text, &text[static_cast<std::size_t>(index - 1)]};
  }

  void assign(const Expression& place, const Value& value) {
    if (place.op == Op::part) {
      Value& whole = locate(place.operands[0]);
      const Integer others = whole.integer & ~(place.type->range.high << offset_of(place));
      whole.integer = wrap(others | value.integer << offset_of(place), *place.operands[0].type);
    } else if (place.op == Op::character) {
      const auto [text, unit] = character(place);
      *unit = static_cast<char16_t>(value.integer);
      text->resize(std::min(text->size(), text->find(u'\0')));
    } else {
      overwrite(locate(place), value);
    }
  }

  Value call(const Expression& node) {
    if (slots_.empty()) {
      throw NotConstant{};
    }
    const bool is_function = node.callee->kind == UnitKind::function;
    std::vector<Value> locals = is_function ? initial_values(*node.callee) : std::vector<Value>{};
    std::vector<Value>& variables = is_function ? locals : slots_[node.variable->slot]->parts;
    Frame callee(variables, passes_);
    for (std::size_t index = 0; index < node.operands.size(); ++index) {
      const Variable& parameter = *node.parameters[index];
      if (parameter.section == Section::input) {
        overwrite(variables[parameter.slot], value_for(node.operands[index], *parameter.type));
      } else if (parameter.section == Section::in_out) {
        callee.slots_[parameter.slot] = &locate(node.operands[index]);
      }
    }
    callee.run(node.callee->body);
    for (std::size_t index = 0; index < node.operands.size(); ++index) {
      const Variable& parameter = *node.parameters[index];
      if (parameter.section == Section::output) {
        const Expression& target = node.operands[index];
        assign(target, stored(variables[parameter.slot], parameter.type->plain(), *target.type));
      }
    }
    return is_function ? variables[0] : Value{};
  }

  Flow run(const Statement& statement) {
    const std::vector<Expression>& expressions = statement.expressions;
    switch (statement.form) {
      case Form::assignment: assign(expressions[0], value_for(expressions[1], *expressions[0].type)); break;
      case Form::call: call(expressions[0]); break;
      case Form::if_then:
      case Form::case_of: {
        const std::size_t chosen = choose(statement);
        return chosen < statement.branches.size() ? run(statement.branches[chosen]) : Flow::onward;
      }
      case Form::for_loop: return count(statement);
      case Form::while_loop:
        while (holds(expressions[0])) {
          if (const std::optional<Flow> flow = pass(statement)) {
            return *flow;
          }
        }
        break;
      case Form::repeat_loop:
        do {
          if (const std::optional<Flow> flow = pass(statement)) {
            return *flow;
          }
        } while (!holds(expressions[0]));
        break;
      case Form::exit_loop: return Flow::exit_loop;
      case Form::continue_loop: return Flow::continue_loop;
      case Form::return_now: return Flow::return_now;
    }
    return Flow::onward;
  }

  std::size_t choose(const Statement& statement) {
    std::size_t branch = 0;
    if (statement.form == Form::if_then) {
      while (branch < statement.expressions.size() && !holds(statement.expressions[branch])) {
        ++branch;
      }
      return branch;
    }
    const Integer selector = value_of(statement.expressions[0]).integer;
    const auto matches = [&](const Range& label) { return label.holds(selector); };
    while (branch < statement.labels.size() && std::ranges::none_of(statement.labels[branch], matches)) {
      ++branch;
    }
    return branch;
  }

  /// Runs a loop's body once. If that ends the loop, says how things go on after it.
  std::optional<Flow> pass(const Statement& loop) {
    if (++passes_ > max_passes) {
      throw TooManyPasses{};
    }
    switch (run(loop.branches[0])) {
      case Flow::exit_loop: return Flow::onward;
      case Flow::return_now: return Flow::return_now;
      default: return std::nullopt;
    }
  }

  Flow count(const Statement& loop) {
    const Type& type = *loop.expressions[0].type;
    const Integer start = value_for(loop.expressions[1], type).integer;
    const Integer bound = value_for(loop.expressions[2], type).integer;
    const Integer step = loop.expressions.size() > 3 ? value_of(loop.expressions[3]).integer : 1;
    if (step == 0) {
      throw Fault{Fault::step};
    }
    Integer& counter = locate(loop.expressions[0]).integer;
    const auto is_reached = [&](Integer value) { return step > 0 ? value <= bound : value >= bound; };
    counter = start;
    for (Integer next = start; is_reached(next);) {
      if (const std::optional<Flow> flow = pass(loop)) {
        return *flow;
      }
      next = counter + step;
      if (is_reached(next) || !type.is_subrange()) {
        counter = wrap(next, type);
      }
    }
    return Flow::onward;
  }

  std::vector<Value*> slots_;
  int& passes_;
};

}  // namespace

bool evaluate(const Program& program, std::vector<Scan>& scans) {
  std::vector<Value> state = initial_values(program.units[0]);
  int passes = 0;
  for (Scan& scan : scans) {
    for (const Input& input : scan.inputs) {
      state[input.variable->slot] = input.value;
    }
    try {
      Frame(state, passes).run(program.units[0].body);
    } catch (const Fault& fault) {
      scan.fault = fault;
    } catch (const TooManyPasses&) {
      return false;
    }
    scan.state = state;
  }
  return true;
}

std::optional<Value> constant_value(const Expression& expression) {
  std::vector<Value> no_variables;
  int passes = 0;
  try {
    return Frame(no_variables, passes).value_of(expression);
  } catch (const NotConstant&) {
    return std::nullopt;
  } catch (const Fault&) {
    return std::nullopt;
  }
}

}  // namespace takt::property

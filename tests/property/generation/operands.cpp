#include <algorithm>
#include <cmath>

#include "tests/property/generation/generator.hpp"
#include "tests/property/reference/evaluator.hpp"

namespace takt::property {
namespace {

bool has_untyped_literals(const Type& type) {
  return type.is_integral() || type.kind == Kind::real || type.kind == Kind::character;
}

bool is_within_64_bits(const Expression& constant) {
  const std::optional<Value> value = constant_value(constant);
  return value && Range{named("LINT").range.low, named("ULINT").range.high}.holds(value->integer);
}

/// The type in which an operand meets a literal without a type that it may not hold, or null.
const Type* joined(const Type& operand, const Value& literal, bool is_real) {
  for (const Type* type : elementary_types()) {
    const bool keeps_sign = type->is_signed() == (operand.is_signed() || literal.integer < 0);
    const bool holds = type->kind == operand.kind && keeps_sign && type->range.holds(literal.integer);
    if (widens(operand, *type) && (is_real ? type->kind == Kind::real : holds)) {
      return type;
    }
  }
  return nullptr;
}

}  // namespace

Expression Generator::node(Op op, const Type& type, std::vector<Expression> operands) {
  return {
      .op = op, .type = &type, .operands = std::move(operands), .spelling = static_cast<std::uint32_t>(random_.next())};
}

Expression Generator::literal(const Type& type, Value value, bool untyped) {
  Expression result = node(Op::literal, type);
  result.value = std::move(value);
  result.untyped = untyped;
  return result;
}

Expression Generator::leaf(const Type& type, int depth) {
  if (type.is_composite() || (!constant_ && !random_.one_in(6))) {
    return access(type, Access::read, depth);
  }
  if (random_.one_in(6)) {
    const Variable& constant = declare(storage_for(type), Section::constant);
    return {.op = Op::variable, .type = constant.type, .variable = &constant};
  }
  return literal(type, random_.literal(type));
}

/// Something that takes its type from its use.
Expression Generator::untyped(const Type& use, int depth) {
  const auto plain_literal = [&] { return literal(use, random_.literal(use), true); };
  if (use.kind == Kind::character || depth < 0 || random_.one_in(2)) {
    return plain_literal();
  }
  Expression result;
  if (random_.one_in(2)) {
    result = exact(use);
  } else if (use.kind == Kind::real || (use.kind == Kind::bits && unit_.prefers_instructions) || random_.one_in(4)) {
    result = node(Op::sel, use, {typed(named("BOOL"), depth - 1), plain_literal(), plain_literal()});
  } else if (use.kind == Kind::bits) {
    result = random_.one_in(2)
                 ? node(Op::complement, use, {plain_literal()})
                 : node(random_.pick({Op::shl, Op::shr, Op::rol}), use, {plain_literal(), bit_count(depth - 1)});
  } else {
    const Type& text = elementary({Kind::string});
    result = random_.one_in(2) ? node(Op::len, use, {typed(text, depth - 1)})
                               : node(Op::find, use, meeting_in(text, 2, depth - 1));
  }
  result.untyped = true;
  return result;
}

/// Arithmetic on literals without a type. Only its result has to fit.
Expression Generator::exact(const Type& use) {
  const bool is_real = use.kind == Kind::real && !random_.one_in(3);
  const Type& type = is_real ? named("LREAL") : exact_integer();
  const Type& leftmost = is_real || use.is_integral() ? use : named("INT");
  while (true) {
    Expression result = literal(type, random_.literal(leftmost), true);
    for (int operations = random_.pick({1, 1, 2}); operations > 0 && is_within_64_bits(result); --operations) {
      const Op op = random_.pick({Op::add, Op::subtract, Op::multiply, Op::divide, is_real ? Op::add : Op::modulo});
      result = node(op, type, {std::move(result), literal(type, random_.literal(is_real ? use : named("INT")), true)});
      result.untyped = true;
      if (random_.one_in(4)) {
        std::swap(result.operands[0], result.operands[1]);
      }
    }
    const std::optional<Value> value = constant_value(result);
    if (value && (is_real ? std::isfinite(round_to(value->real, use)) : leftmost.range.holds(value->integer))) {
      return result;
    }
  }
}

/// Anything that may be given where that type is wanted.
Expression Generator::fitting(const Type& type, int depth) {
  if (type.kind == Kind::integer && depth > 0 && random_.one_in(30)) {
    const Type& real = elementary({Kind::real});
    Expression result = node(Op::truncate, type, {typed(real, depth - 1)});
    result.input = &real;
    result.untyped = true;
    return result;
  }
  return has_untyped_literals(type) && random_.one_in(8) ? untyped(type, depth) : typed(narrower(type), depth);
}

Expression Generator::value_for(const Type& variable_type, int depth) {
  if (variable_type.is_composite() && !unit_.prefers_instructions && random_.one_in(6)) {
    return literal(variable_type, random_.literal(variable_type));
  }
  return variable_type.is_subrange() ? within(variable_type.plain(), variable_type.range, depth)
                                     : fitting(variable_type.plain(), depth);
}

/// Operands whose common type is the given one.
std::vector<Expression> Generator::meeting_in(const Type& type, std::size_t count, int depth) {
  Types types(count);
  const Type* common = nullptr;
  while (common != &type) {
    std::ranges::generate(types, [&] { return &narrower(type); });
    common = types[0];
    for (const Type* other : types) {
      common = common != nullptr ? common_type(*common, *other) : nullptr;
    }
  }
  // The others must still say the type.
  const std::size_t without_type = has_untyped_literals(type) && random_.one_in(4) ? random_.below(count) : count;
  if (without_type < count) {
    types[(without_type + 1) % count] = &type;
  }
  std::vector<Expression> operands;
  for (std::size_t position = 0; position < count; ++position) {
    // IL has parentheses only for the second of two operands.
    const int levels = unit_.prefers_instructions && count > 2 && position > 0 ? -1 : depth;
    operands.push_back(position == without_type ? untyped(type, levels) : typed(*types[position], levels));
  }
  return operands;
}

/// Operands of which each meets the next in the given type.
std::vector<Expression> Generator::chain_in(const Type& type, bool may_be_longer, int depth) {
  if ((type.is_integral() || type.kind == Kind::real) && random_.one_in(4)) {
    const Type& smaller = narrower(type);
    const Value value = random_.literal(type);
    if (joined(smaller, value, type.kind == Kind::real) == &type) {
      std::vector<Expression> operands{typed(smaller, depth), literal(type, value, true)};
      std::swap(operands[0], operands[random_.below(2)]);
      return operands;
    }
  }
  if (!may_be_longer || !random_.one_in(10)) {
    return meeting_in(type, 2, depth);
  }
  const int levels = unit_.prefers_instructions ? -1 : depth;
  const Type& first = narrower(type);
  return {typed(first.kind == Kind::boolean ? type : first, depth), typed(type, levels),
          meeting_in(type, 2, levels)[0]};
}

/// Nearly always inside the range, so that most programs do not fault. A constant always is, or it would be an error.
Expression Generator::within(const Type& type, const Range& range, int depth) {
  if (depth >= -1 && !random_.one_in(3)) {
    Expression result = typed(type, depth);
    if (!random_.one_in(20)) {
      const Integer slack = random_.one_in(12) ? 1 : 0;
      result = node(Op::limit, type,
                    {literal(type, {std::max(range.low - slack, type.range.low)}, true), std::move(result),
                     literal(type, {std::min(range.high + slack, type.range.high)}, true)});
    }
    if (const std::optional<Value> value = constant_value(result); !value || range.holds(value->integer)) {
      return result;
    }
  }
  return literal(type, {random_.between(range.low, range.high)}, !random_.one_in(4));
}

Expression Generator::index(const Range& range, int depth) {
  const Type& type = elementary([&](const Type& other) {
    return other.kind == Kind::integer && other.range.holds(range.low) && other.range.holds(range.high);
  });
  return within(type, range, depth);
}

/// Of bits or characters.
Expression Generator::count(int depth) {
  if (random_.one_in(3)) {
    return literal(named("LINT"), {random_.one_in(4) ? random_.value(named("SINT")).integer : random_.below(5)}, true);
  }
  return typed(elementary({Kind::integer}), unit_.prefers_instructions ? -1 : std::min(depth, 1));
}

/// A negative constant would be an error.
Expression Generator::bit_count(int depth) {
  Expression result = count(depth);
  const std::optional<Value> value = constant_value(result);
  return value && value->integer < 0 ? literal(named("LINT"), {random_.pick({7, 8, 15, 16, 31, 32, 63, 64})}, true)
                                     : result;
}

/// Makes it seldom zero, and never the constant zero.
Expression Generator::divisor(Expression candidate) {
  const Type& type = candidate.type->plain();
  const std::optional<Value> value = constant_value(candidate);
  if (value && value->integer == 0 && value->real == 0) {
    return literal(type, type.kind == Kind::real ? Value{.real = 1} : Value{1}, candidate.untyped);
  }
  if (value || !type.is_integral() || candidate.untyped || random_.one_in(5)) {
    return candidate;
  }
  return node(Op::disjunction, type, {std::move(candidate), literal(type, {1}, true)});
}

}  // namespace takt::property

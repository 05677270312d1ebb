#include <fmt/core.h>

#include "compiler/parsing/tree_builder.hpp"
#include "compiler/source/limits.hpp"

namespace takt::compiler::parsing {
namespace {

using syntax::BinaryOperator;
using syntax::ExpressionPtr;
using syntax::LiteralKind;

struct OperatorRule {
  TokenKind token;
  BinaryOperator op;
  int precedence;
};

// IEC 61131-3, table 71. All group from the left.
constexpr std::array operator_rules{
    OperatorRule{TokenKind::POWER, BinaryOperator::power, 8},
    OperatorRule{TokenKind::STAR, BinaryOperator::multiply, 7},
    OperatorRule{TokenKind::SLASH, BinaryOperator::divide, 7},
    OperatorRule{TokenKind::MOD, BinaryOperator::modulo, 7},
    OperatorRule{TokenKind::PLUS, BinaryOperator::add, 6},
    OperatorRule{TokenKind::MINUS, BinaryOperator::subtract, 6},
    OperatorRule{TokenKind::LESS, BinaryOperator::less, 5},
    OperatorRule{TokenKind::GREATER, BinaryOperator::greater, 5},
    OperatorRule{TokenKind::LESS_OR_EQUAL, BinaryOperator::less_or_equal, 5},
    OperatorRule{TokenKind::GREATER_OR_EQUAL, BinaryOperator::greater_or_equal, 5},
    OperatorRule{TokenKind::EQUAL, BinaryOperator::equal, 4},
    OperatorRule{TokenKind::UNEQUAL, BinaryOperator::unequal, 4},
    OperatorRule{TokenKind::AND, BinaryOperator::conjunction, 3},
    OperatorRule{TokenKind::AMPERSAND, BinaryOperator::conjunction, 3},
    OperatorRule{TokenKind::AND_THEN, BinaryOperator::and_then, 3},
    OperatorRule{TokenKind::OR_ELSE, BinaryOperator::or_else, 1},
    OperatorRule{TokenKind::XOR, BinaryOperator::exclusive_or, 2},
    OperatorRule{TokenKind::OR, BinaryOperator::disjunction, 1},
};

struct LiteralRule {
  TokenKind token;
  LiteralKind kind;
};

constexpr std::array literal_rules{
    LiteralRule{TokenKind::TRUE, LiteralKind::boolean},
    LiteralRule{TokenKind::FALSE, LiteralKind::boolean},
    LiteralRule{TokenKind::INTEGER, LiteralKind::integer},
    LiteralRule{TokenKind::REAL, LiteralKind::real},
    LiteralRule{TokenKind::STRING, LiteralKind::string},
    LiteralRule{TokenKind::WIDE_STRING, LiteralKind::wide_string},
    LiteralRule{TokenKind::DURATION, LiteralKind::duration},
    LiteralRule{TokenKind::DATE, LiteralKind::date},
    LiteralRule{TokenKind::TIME_OF_DAY, LiteralKind::time_of_day},
    LiteralRule{TokenKind::DATE_AND_TIME, LiteralKind::date_and_time},
    LiteralRule{TokenKind::NULL_REFERENCE, LiteralKind::null},
};

std::uint32_t depth_of(const std::vector<ExpressionPtr>& expressions) {
  std::uint32_t depth = 0;
  for (const ExpressionPtr& expression : expressions) {
    depth = std::max(depth, expression->depth);
  }
  return depth;
}

/// A function with many inputs becomes a chain of operations, so their count adds to the depth.
std::uint32_t depth_of(const std::vector<syntax::Argument>& arguments) {
  std::uint32_t depth = 0;
  for (const syntax::Argument& argument : arguments) {
    depth = std::max(depth, argument.value->depth);
  }
  return depth + static_cast<std::uint32_t>(arguments.size());
}

}  // namespace

std::vector<syntax::Name> TreeBuilder::names(const std::vector<Grammar::NameContext*>& trees) const {
  std::vector<syntax::Name> result;
  result.reserve(trees.size());
  for (Grammar::NameContext* tree : trees) {
    result.push_back(name(tree));
  }
  return result;
}

syntax::QualifiedName TreeBuilder::split(source::Span dotted) const {
  syntax::QualifiedName parts;
  for (source::Span rest = dotted;;) {
    const std::string_view part = sources_.text_of(rest).substr(0, sources_.text_of(rest).find('.'));
    const auto length = static_cast<std::uint32_t>(part.size());
    parts.push_back({part, {rest.file, rest.offset, length}});
    if (length == rest.length) {
      return parts;
    }
    rest = {rest.file, rest.offset + length + 1, rest.length - length - 1};
  }
}

ExpressionPtr TreeBuilder::make(source::Span span, decltype(syntax::Expression::node) node, std::uint32_t depth) {
  if (depth >= source::max_expression_depth) {
    sources_.abandon(source::Code::limit_exceeded, span,
                     fmt::format("this expression chains more than {} operations", source::max_expression_depth),
                     "split it into several statements");
  }
  return std::make_unique<syntax::Expression>(syntax::Expression{span, std::move(node), depth + 1});
}

ExpressionPtr TreeBuilder::join(std::vector<ExpressionPtr> operands,
                                const std::vector<Grammar::BinaryOperatorContext*>& operators) {
  struct Waiting {
    ExpressionPtr left;
    const OperatorRule* rule;
  };
  std::vector<Waiting> stack;
  ExpressionPtr current = std::move(operands.front());
  const auto reduce = [&](int precedence) {
    for (; !stack.empty() && stack.back().rule->precedence >= precedence; stack.pop_back()) {
      Waiting& top = stack.back();
      const source::Span whole = top.left->span.through(current->span);
      const std::uint32_t depth = std::max(top.left->depth, current->depth);
      current = make(whole, syntax::Binary{top.rule->op, std::move(top.left), std::move(current)}, depth);
    }
  };
  for (std::size_t index = 0; index < operators.size(); ++index) {
    const Token& op = token(operators[index]->start);
    const OperatorRule* rule = std::ranges::find(operator_rules, op.kind, &OperatorRule::token);
    reduce(rule->precedence);
    stack.push_back({std::exchange(current, std::move(operands[index + 1])), rule});
  }
  reduce(0);
  return current;
}

ExpressionPtr TreeBuilder::apply_sign(const antlr4::Token* sign, ExpressionPtr operand) {
  const Token& op = token(sign);
  const source::Span whole = op.span.through(operand->span);
  const std::uint32_t depth = operand->depth;
  auto* inputs = std::get_if<syntax::StructureLiteral>(&operand->node);
  if (inputs != nullptr && op.kind == TokenKind::NOT) {
    return make(whole, syntax::Call{make(op.span, name(sign)), std::move(inputs->members)}, depth);
  }
  using enum syntax::UnaryOperator;
  const auto which = op.kind == TokenKind::NOT ? complement : op.kind == TokenKind::MINUS ? minus : plus;
  return make(whole, syntax::Unary{which, std::move(operand)}, depth);
}

ExpressionPtr TreeBuilder::apply_suffixes(ExpressionPtr object, const std::vector<Grammar::SuffixContext*>& suffixes) {
  for (Grammar::SuffixContext* suffix : suffixes) {
    const source::Span whole = object->span.through(span(suffix));
    std::uint32_t depth = object->depth;
    const TokenKind kind = token(suffix->start).kind;
    if (suffix->part != nullptr) {
      object = make(whole, syntax::PartialAccess{std::move(object), name(suffix->part)}, depth);
    } else if (kind == TokenKind::DOT) {
      object = make(whole, syntax::MemberAccess{std::move(object), name(suffix->name())}, depth);
    } else if (kind == TokenKind::LEFT_BRACKET) {
      auto indices = each(suffix->expression(), &TreeBuilder::expression);
      depth = std::max(depth, depth_of(indices));
      object = make(whole, syntax::Subscript{std::move(object), std::move(indices)}, depth);
    } else if (kind == TokenKind::LEFT_PAREN) {
      auto inputs = arguments(suffix->arguments());
      depth = std::max(depth, depth_of(inputs));
      object = make(whole, syntax::Call{std::move(object), std::move(inputs)}, depth);
    } else {
      object = make(whole, syntax::Dereference{std::move(object)}, depth);
    }
  }
  return object;
}

ExpressionPtr TreeBuilder::expression(Grammar::ExpressionContext* tree) {
  if (tree == nullptr) {
    return nullptr;
  }
  if (tree->children.size() == 1) {
    return operand(tree->operand(0));
  }
  return join(each(tree->operand(), &TreeBuilder::operand), tree->binaryOperator());
}

ExpressionPtr TreeBuilder::operand(Grammar::OperandContext* tree) {
  ExpressionPtr result = apply_suffixes(primary(tree->primary()), tree->suffix());
  for (std::size_t index = tree->signs.size(); index-- > 0;) {
    result = apply_sign(tree->signs[index], std::move(result));
  }
  return result;
}

ExpressionPtr TreeBuilder::primary(Grammar::PrimaryContext* tree) {
  if (tree->function != nullptr) {
    auto inputs = arguments(tree->arguments());
    const std::uint32_t depth = depth_of(inputs);
    return make(span(tree), syntax::Call{make(token(tree->function).span, name(tree->function)), std::move(inputs)},
                depth);
  }
  switch (token(tree->start).kind) {
    case TokenKind::ADDRESS: return make(span(tree), syntax::DirectAddress{});
    case TokenKind::LEFT_PAREN: return parenthesised(tree);
    case TokenKind::LEFT_BRACKET: {
      auto elements = each(tree->expression(), &TreeBuilder::expression);
      const std::uint32_t depth = depth_of(elements);
      return make(span(tree), syntax::ArrayLiteral{std::move(elements)}, depth);
    }
    case TokenKind::IL_NESTED:
      return make(span(tree), syntax::InstructionList{each(tree->instruction(), &TreeBuilder::instruction)});
    default: return tree->name() != nullptr ? make(span(tree), name(tree->start)) : literal(tree->literal());
  }
}

ExpressionPtr TreeBuilder::parenthesised(Grammar::PrimaryContext* tree) {
  auto members = each(tree->argument(), &TreeBuilder::argument);
  if (members.size() == 1 && !members.front().name) {
    members.front().value->span = span(tree);
    return std::move(members.front().value);
  }
  const auto depth = static_cast<std::uint32_t>(depth_of(members) - members.size());
  return make(span(tree), syntax::StructureLiteral{std::move(members)}, depth);
}

ExpressionPtr TreeBuilder::literal(Grammar::LiteralContext* tree) {
  syntax::Literal result{LiteralKind::enumerator, name(tree->stop).text};
  if (tree->value != nullptr) {
    result.kind = std::ranges::find(literal_rules, token(tree->value).kind, &LiteralRule::token)->kind;
  }
  if (const Token& prefix = token(tree->start); prefix.kind == TokenKind::TYPE_PREFIX) {
    result.type = split({prefix.span.file, prefix.span.offset, prefix.span.length - 1});
  }
  result.negative = tree->sign != nullptr && token(tree->sign).kind == TokenKind::MINUS;
  return make(span(tree), std::move(result));
}

ExpressionPtr TreeBuilder::label_value(Grammar::LabelValueContext* tree) {
  return tree == nullptr ? nullptr
                         : join(each(tree->labelOperand(), &TreeBuilder::label_operand), tree->binaryOperator());
}

ExpressionPtr TreeBuilder::label_operand(Grammar::LabelOperandContext* tree) {
  ExpressionPtr result = tree->literal() != nullptr ? literal(tree->literal()) : expression(tree->expression());
  if (tree->qualifiedName() != nullptr) {
    for (const syntax::Name& part : names(tree->qualifiedName()->name())) {
      if (!result) {
        result = make(part.span, part);
        continue;
      }
      const source::Span whole = result->span.through(part.span);
      const std::uint32_t depth = result->depth;
      result = make(whole, syntax::MemberAccess{std::move(result), part}, depth);
    }
  }
  return tree->sign != nullptr ? apply_sign(tree->sign, std::move(result)) : std::move(result);
}

syntax::Argument TreeBuilder::argument(Grammar::ArgumentContext* tree) {
  return {.name = tree->name() != nullptr ? std::optional(name(tree->name())) : std::nullopt,
          .output = tree->ARROW() != nullptr,
          .negated = tree->NOT() != nullptr,
          .value = expression(tree->expression())};
}

std::vector<syntax::Argument> TreeBuilder::arguments(Grammar::ArgumentsContext* tree) {
  return tree == nullptr ? std::vector<syntax::Argument>() : each(tree->argument(), &TreeBuilder::argument);
}

}  // namespace takt::compiler::parsing

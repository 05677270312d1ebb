#include "compiler/parsing/tree_builder.hpp"

namespace takt::compiler::parsing {

syntax::Body TreeBuilder::body(Grammar::InteriorContext* tree) {
  if (tree->code() != nullptr) {
    return code(tree->code());
  }
  syntax::Chart chart;
  for (Grammar::ChartElementContext* element : tree->chartElement()) {
    if (Grammar::StepContext* step = element->step()) {
      chart.steps.push_back(
          {name(step->name()), step->INITIAL_STEP() != nullptr, each(step->operand(), &TreeBuilder::operand)});
    } else if (Grammar::ActionContext* action = element->action()) {
      chart.actions.push_back({name(action->name()), code(action->code())});
    } else {
      chart.transitions.push_back(transition(element->transition()));
    }
  }
  return chart;
}

syntax::Transition TreeBuilder::transition(Grammar::TransitionContext* tree) {
  syntax::Transition result{.span = token(tree->start).span, .settings = arguments(tree->arguments())};
  if (tree->name() != nullptr) {
    result.name = name(tree->name());
  }
  if (tree->FROM() != nullptr) {
    result.from = names(tree->steps(0)->name());
    result.to = names(tree->steps(1)->name());
  }
  result.condition =
      tree->expression() != nullptr
          ? expression(tree->expression())
          : make(result.span, syntax::InstructionList{each(tree->instruction(), &TreeBuilder::instruction)});
  return result;
}

syntax::Code TreeBuilder::code(Grammar::CodeContext* tree) {
  if (tree->statements() != nullptr) {
    return statements(tree->statements());
  }
  return syntax::InstructionList{each(tree->instruction(), &TreeBuilder::instruction)};
}

syntax::Instruction TreeBuilder::instruction(Grammar::InstructionContext* tree) {
  using Form = syntax::Instruction::Form;
  const Token& first = token(tree->start);
  syntax::Instruction result{Form::plain, split(first.span), arguments(tree->arguments()), span(tree)};
  for (Grammar::OperandContext* each_operand : tree->operand()) {
    result.operands.push_back({.value = operand(each_operand)});
  }
  if (first.kind != TokenKind::IL_OPERATOR) {
    result.form = first.kind == TokenKind::IL_LABEL ? Form::label : Form::close;
  } else if (tree->IL_OPEN() != nullptr) {
    result.form = Form::deferred;
  } else if (tree->IL_ARGUMENTS() != nullptr) {
    result.form = Form::formal;
  }
  return result;
}

syntax::Statements TreeBuilder::statements(Grammar::StatementsContext* tree) {
  return tree == nullptr ? syntax::Statements() : each(tree->statement(), &TreeBuilder::statement);
}

syntax::Statement TreeBuilder::statement(Grammar::StatementContext* tree) {
  const source::Span whole = span(tree);
  const Token& first = token(tree->start);
  switch (first.kind) {
    case TokenKind::EXIT: return {whole, syntax::Jump::exit_loop};
    case TokenKind::CONTINUE: return {whole, syntax::Jump::continue_loop};
    case TokenKind::RETURN: return {whole, syntax::Jump::return_to_caller};
    case TokenKind::IF: return {whole, if_statement(tree->ifStatement())};
    case TokenKind::CASE: {
      Grammar::CaseStatementContext* inner = tree->caseStatement();
      return {whole, syntax::Case{expression(inner->expression()), each(inner->choice(), &TreeBuilder::choice),
                                  statements(inner->statements())}};
    }
    case TokenKind::FOR: {
      Grammar::ForStatementContext* inner = tree->forStatement();
      return {whole,
              syntax::For{operand(inner->operand()), expression(inner->expression(0)), expression(inner->expression(1)),
                          expression(inner->expression(2)), statements(inner->statements())}};
    }
    case TokenKind::WHILE: {
      Grammar::WhileStatementContext* inner = tree->whileStatement();
      return {whole, syntax::While{expression(inner->expression()), statements(inner->statements())}};
    }
    case TokenKind::REPEAT: {
      Grammar::RepeatStatementContext* inner = tree->repeatStatement();
      return {whole, syntax::Repeat{statements(inner->statements()), expression(inner->expression())}};
    }
    default: break;
  }
  syntax::ExpressionPtr start = first.kind == TokenKind::ADDRESS ? make(first.span, syntax::DirectAddress{})
                                                                 : make(first.span, name(tree->start));
  syntax::ExpressionPtr left = apply_suffixes(std::move(start), tree->suffix());
  if (tree->expression() == nullptr) {
    return {whole, syntax::Evaluation{std::move(left)}};
  }
  return {whole, syntax::Assignment{std::move(left), expression(tree->expression())}};
}

syntax::If TreeBuilder::if_statement(Grammar::IfStatementContext* tree) {
  const auto conditions = tree->expression();
  const auto bodies = tree->statements();
  syntax::If result;
  for (std::size_t index = 0; index < conditions.size(); ++index) {
    result.branches.push_back({expression(conditions[index]), statements(bodies[index])});
  }
  if (bodies.size() > conditions.size()) {
    result.otherwise = statements(bodies.back());
  }
  return result;
}

syntax::Choice TreeBuilder::choice(Grammar::ChoiceContext* tree) {
  syntax::Choice result{.body = statements(tree->statements())};
  for (Grammar::LabelContext* label : tree->label()) {
    result.labels.push_back({label_value(label->labelValue(0)), label_value(label->labelValue(1))});
  }
  return result;
}

}  // namespace takt::compiler::parsing

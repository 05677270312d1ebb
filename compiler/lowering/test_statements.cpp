#include "compiler/lowering/test_statements.hpp"

#include <fmt/core.h>

#include <array>

#include "compiler/analysis/arguments.hpp"
#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/operators.hpp"
#include "compiler/analysis/places.hpp"
#include "compiler/source/limits.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Argument;
using syntax::BinaryOperator;
using typed::BinaryOp;

class TestStatement {
 public:
  TestStatement(Environment& env, std::vector<const Argument*> arguments, const Argument* note, Span span,
                typed::Statements& out)
      : env_(env), types_(env.types), arguments_(std::move(arguments)), note_(note), span_(span), out_(out) {}

  void wait() { add_wait(value(0, types_.time)); }
  void wait_scans() { add_wait(coerce_count(env_, arguments_[0]->analyse(env_, nullptr), "a count of scans")); }

  void wait_until() {
    const ExprPtr condition = value(0, types_.boolean);
    const ExprPtr timeout = value(1, types_.time);
    if (!condition || !timeout) {
      return;
    }
    const ExprPtr now = typed::make(types_.time, typed::ContextValue::now);
    const ExprPtr start = env_.keep(now, out_);
    const ExprPtr limit = env_.keep(timeout, out_);
    const typed::Label again = env_.context.new_label();
    out_.push_back({again});
    const ExprPtr is_in_time =
        typed::compare(types_, BinaryOp::less, typed::binary(BinaryOp::subtract, now, start), limit);
    typed::Statements waiting{
        typed::when(is_in_time, {},
                    failure(fmt::format("{} did not become TRUE within {}", quote(0), quote(1)), truth(1), truth(0))),
        {typed::Wait{typed::number(types_.lint, 1)}},
        {typed::Goto{again}}};
    out_.push_back(typed::when(condition, {}, std::move(waiting)));
  }

  void assert_true() { require(value(0, types_.boolean), fmt::format("{} is not TRUE", quote(0)), truth(1), truth(0)); }

  void assert_equal() {
    // The actual value goes first, since its type tells which enumeration a bare name belongs to.
    const Operand actual = arguments_[1]->analyse(env_, nullptr);
    const Operand expected = actual ? arguments_[0]->analyse(env_, actual.type) : Operand{};
    const Operand is_equal = apply_operator(env_, BinaryOperator::equal, expected, actual, span_);
    if (!is_equal) {
      return;
    }
    const typed::Type* type = common_type(env_, expected, actual);
    type = type == nullptr || type == types_.any_int ? types_.lint : type == types_.any_real ? types_.lreal : type;
    const Operand left = analysis::operand_of(env_.keep(widen(env_, expected, type), out_), span_);
    const Operand right = analysis::operand_of(env_.keep(widen(env_, actual, type), out_), span_);
    require(apply_operator(env_, BinaryOperator::equal, left, right, span_).value,
            fmt::format("{} has another value", quote(1)), left.value, right.value);
  }

  void assert_near() {
    std::array<ExprPtr, 3> values;
    for (std::size_t index = 0; index < values.size(); ++index) {
      if (values[index] = value(index, types_.lreal); !values[index]) {
        return;
      }
      values[index] = env_.keep(values[index], out_);
    }
    const ExprPtr distance =
        typed::unary(typed::UnaryOp::absolute, typed::binary(BinaryOp::subtract, values[0], values[1]));
    require(typed::compare(types_, BinaryOp::less_or_equal, distance, values[2]),
            fmt::format("{} is off by more than {}", quote(1), quote(2)), values[0], values[1]);
  }

 private:
  ExprPtr value(std::size_t index, const typed::Type* type) {
    return coerce(env_, arguments_[index]->analyse(env_, type), type);
  }
  ExprPtr truth(int value) const { return typed::number(types_.boolean, value); }
  std::string quote(std::size_t index) const { return env_.quote(arguments_[index]->span()); }

  void add_wait(const ExprPtr& amount) { out_.push_back({typed::Wait{amount}}); }

  typed::Statements failure(std::string message, const ExprPtr& expected, const ExprPtr& actual) {
    const typed::Type* type = expected->type->size >= actual->type->size ? expected->type : actual->type;
    const typed::Type* text = types_.string(Kind::string, source::max_string_capacity);
    const typed::FailTest fail{span_, std::move(message), env_.temporary(type), env_.temporary(type),
                               note_ != nullptr ? coerce(env_, note_->analyse(env_, text), text)
                                                : typed::make(text, typed::Constant{std::string()})};
    return {typed::assign(fail.expected, expected), typed::assign(fail.actual, actual), {fail}};
  }

  void require(const ExprPtr& condition, std::string message, const ExprPtr& expected, const ExprPtr& actual) {
    out_.push_back(typed::when(condition, {}, failure(std::move(message), expected, actual)));
  }

  Environment& env_;
  typed::TypeTable& types_;
  std::vector<const Argument*> arguments_;
  const Argument* note_;
  Span span_;
  typed::Statements& out_;
};

struct Command {
  std::string_view name;
  std::vector<analysis::Parameter> parameters;
  /// Whether a NOTE may follow them.
  bool can_fail;
  void (TestStatement::*lower)();
};

const Command* find_command(std::string_view name) {
  static const std::array commands{
      Command{"WAIT", {{"DURATION"}}, false, &TestStatement::wait},
      Command{"WAIT_SCANS", {{"COUNT"}}, false, &TestStatement::wait_scans},
      Command{"WAIT_UNTIL", {{"CONDITION"}, {"TIMEOUT"}}, true, &TestStatement::wait_until},
      Command{"ASSERT", {{"CONDITION"}}, true, &TestStatement::assert_true},
      Command{"ASSERT_EQUAL", {{"EXPECTED"}, {"ACTUAL"}}, true, &TestStatement::assert_equal},
      Command{"ASSERT_NEAR", {{"EXPECTED"}, {"ACTUAL"}, {"TOLERANCE"}}, true, &TestStatement::assert_near},
  };
  const auto* found =
      std::ranges::find_if(commands, [&](const Command& each) { return text::same_name(each.name, name); });
  return found == commands.end() ? nullptr : found;
}

}  // namespace

bool lower_test_statement(Environment& env, const syntax::Call& call, Span span, typed::Statements& out) {
  const auto* name = call.callee->as<syntax::Name>();
  const Command* command = name != nullptr ? find_command(name->text) : nullptr;
  if (command == nullptr) {
    return false;
  }
  const bool in_test = env.unit->is(syntax::PouKind::test);
  if (find_variable(env.unit->names, name->text) != nullptr ||
      (!in_test && (find_visible_variable(env, *name) != nullptr ||
                    find_definition(env.context, env.scope, std::span(name, 1)) != nullptr))) {
    return false;
  }
  if (!in_test) {
    env.report(Code::misplaced_statement, name->span, fmt::format("{} is only for a TEST", command->name),
               command->name.starts_with("WAIT") ? "a program never waits; use a timer such as TON" : "");
    return true;
  }
  std::vector<analysis::Parameter> parameters = command->parameters;
  if (command->can_fail && call.arguments.size() > parameters.size()) {
    parameters.push_back({"NOTE"});
  }
  const std::vector<Argument> arguments = analysis::arguments_of(call.arguments);
  const auto matched = match_arguments(env, command->name, parameters, arguments, span);
  if (matched && (matched->given.size() != parameters.size() || matched->given.size() != arguments.size())) {
    env.report(Code::bad_arguments, span,
               fmt::format("{} needs all of its {} inputs, and takes no EN or ENO", command->name,
                           command->parameters.size()));
  } else if (matched) {
    std::vector<const Argument*> ordered(command->parameters.size() + 1);
    for (const auto& [index, argument] : matched->given) {
      ordered[index] = argument;
    }
    TestStatement statement(env, ordered, ordered.back(), span, out);
    (statement.*command->lower)();
  }
  return true;
}

}  // namespace takt::compiler::lowering

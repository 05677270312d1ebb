#include <fmt/core.h>

#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/operators.hpp"
#include "compiler/analysis/standard/functions.hpp"
#include "compiler/analysis/truncation.hpp"
#include "compiler/typed/build.hpp"

namespace takt::compiler::analysis::standard {
namespace {

using syntax::BinaryOperator;
using typed::BinaryOp;

/// Inputs brought to one type, one of which becomes the result.
class Alternatives {
 public:
  Alternatives(Invocation& call, std::span<const Operand> inputs)
      : call_(call), joined_(inputs.front()), has_truncation_(std::ranges::any_of(inputs, &Operand::saturates)) {
    Environment& env = call.env;
    // Typed inputs go first, so that each literal is measured against a real type.
    std::vector<Operand> ordered(inputs.begin(), inputs.end());
    std::ranges::stable_partition(ordered, [&](const Operand& each) {
      return each.type != env.types.any_int && each.type != env.types.any_real;
    });
    joined_ = ordered.front();
    for (const Operand& input : ordered) {
      const Operand wider = either(env, joined_, input);
      if (!wider) {
        call.refuse(input, fmt::format("inputs that go with {}", describe(env, joined_)));
        return;
      }
      joined_ = wider;
    }
    // A literal such as 'a' is a character among characters, or where one is wanted.
    const auto character =
        std::ranges::find(inputs, Kind::character, [](const Operand& each) { return each.type->kind; });
    const Type* wanted = character != inputs.end() ? character->type : call.hint;
    if (wanted != nullptr && wanted->kind == Kind::character &&
        std::ranges::all_of(inputs, [&](const Operand& each) { return converts(env, each, wanted); })) {
      joined_.type = wanted;
    }
    // A choice among the values of one enumeration is one of them, and so has a name.
    const Type* first = inputs.front().type;
    if (std::ranges::all_of(inputs, [&](const Operand& each) {
          return each.type->spells_values && each.type->origin == first->origin && each.type->values == first->values;
        })) {
      named_ = first;
    }
    for (const Operand& input : inputs) {
      values.push_back(
          widen_checked(env, input, joined_.type->is_string() && input.type->is_string() ? input.type : joined_.type));
      if (!values.back()) {
        values.clear();
        return;
      }
    }
  }

  const Type& type() const { return *joined_.type; }

  Operand result(const ExprPtr& value) const {
    if (joined_.type == call_.env.types.any_int && has_truncation_) {
      if (typed::integer_value(value)) {
        return untyped_integer(call_.env, value, call_.span, std::nullopt);
      }
      Operand chosen = joined_;
      chosen.value = saturated(call_.env, value, call_.env.types.lint);
      return chosen;
    }
    if (joined_.type == call_.env.types.any_int) {
      return untyped_integer(call_.env, value, call_.span, joined_.range);
    }
    return {value, joined_.type->is_string() ? value->type : named_ != nullptr ? named_ : joined_.type};
  }

  /// Empty if the inputs have no common type.
  std::vector<ExprPtr> values;

 private:
  Invocation& call_;
  Operand joined_;
  bool has_truncation_;
  const Type* named_ = nullptr;
};

Operand move(Invocation& call) { return call.inputs[0]; }

/// SEL and MUX need only the input that their first chooses.
ExprPtr needs_chosen(Invocation& call, std::size_t earlier, std::size_t later) {
  const ExprPtr& choice = call.inputs[0].value;
  if (earlier != 0 || !(choice->type->is_integer_or_bits() || choice->type->kind == Kind::boolean)) {
    return nullptr;
  }
  const Type* type = call.env.types.ulint;
  return typed::compare(call.env.types, later + 1 == call.inputs.size() ? BinaryOp::greater_or_equal : BinaryOp::equal,
                        typed::convert(choice, type), typed::number(type, later - 1));
}

Operand select(Invocation& call) {
  const ExprPtr choice = coerce(call.env, call.inputs[0], call.env.types.boolean);
  const Alternatives in(call, std::span(call.inputs).subspan(1));
  return choice && !in.values.empty() ? in.result(typed::select(choice, in.values[1], in.values[0])) : Operand{};
}

Operand multiplex(Invocation& call) {
  const typed::TypeTable& types = call.env.types;
  const ExprPtr given = coerce_count(call.env, call.inputs[0], "K");
  const Alternatives in(call, std::span(call.inputs).subspan(1));
  if (!given || in.values.empty()) {
    return {};
  }
  const ExprPtr choice = call.keep(given);
  const auto last = static_cast<WideInteger>(in.values.size() - 1);
  const ExprPtr is_outside =
      typed::compare(types, BinaryOp::greater, typed::convert(choice, types.ulint), typed::number(types.ulint, last));
  // CODESYS gives the last input for any K beyond it.
  const bool is_checked = !call.env.rules.is_codesys();
  if (is_checked && typed::integer_value(is_outside) == 1) {
    call.env.report(Code::out_of_range, call.inputs[0].span, fmt::format("K must lie in 0..{}", to_string(last)));
    return {};
  }
  if (is_checked && !typed::integer_value(is_outside)) {
    call.steps.push_back(typed::when(
        is_outside,
        {{typed::Fault{call.span, fmt::format("MUX has no input {{signed}}; K must lie in 0..{}", to_string(last)),
                       choice}}}));
  }
  ExprPtr value = in.values.back();
  for (std::size_t index = in.values.size() - 1; index-- > 0;) {
    value = typed::select(typed::compare(types, BinaryOp::equal, choice, typed::number(types.lint, index)),
                          in.values[index], value);
  }
  return in.result(value);
}

/// The smaller or larger of two values; the first unless the second is beyond it.
ExprPtr extreme(Invocation& call, BinaryOp op, const ExprPtr& first, const ExprPtr& second) {
  if (!first->type->is_string()) {
    return typed::binary(op, first, second);
  }
  const ExprPtr left = call.keep(first);
  const ExprPtr right = call.keep(second);
  const auto beyond = op == BinaryOp::minimum ? BinaryOperator::less : BinaryOperator::greater;
  return typed::select(apply_operator(call.env, beyond, call.result(right), call.result(left), call.span).value, right,
                       left);
}

bool are_ordered(Invocation& call, const Alternatives& in) {
  if (!in.values.empty() &&
      ((in.type().is_aggregate() && !in.type().is_string()) || in.type().kind == Kind::reference)) {
    return static_cast<bool>(call.refuse(call.inputs[0], "values of an elementary type"));
  }
  return !in.values.empty();
}

std::function<Operand(Invocation&)> extremum(BinaryOp op) {
  return [op](Invocation& call) -> Operand {
    const Alternatives in(call, call.inputs);
    if (!are_ordered(call, in)) {
      return {};
    }
    ExprPtr value = in.values.front();
    for (const ExprPtr& other : std::span(in.values).subspan(1)) {
      value = extreme(call, op, value, other);
    }
    return in.result(value);
  };
}

Operand limit(Invocation& call) {
  const Alternatives in(call, call.inputs);
  if (!are_ordered(call, in)) {
    return {};
  }
  // Of two inputs that fault, the left one is reported.
  const ExprPtr low = in.values[0]->is_risky && in.values[1]->is_risky ? call.keep(in.values[0]) : in.values[0];
  return in.result(extreme(call, BinaryOp::minimum, extreme(call, BinaryOp::maximum, in.values[1], low), in.values[2]));
}

/// TRUE if each input stands in that relation to the next.
std::function<Operand(Invocation&)> monotonic(BinaryOperator op) {
  return [op](Invocation& call) {
    for (std::size_t index = 0; index < call.inputs.size() && call.inputs.size() > 2; ++index) {
      call.inputs[index].value = keep_value(call.env, call.inputs[index], call.steps);
    }
    Operand all = apply_operator(call.env, op, call.inputs[0], call.inputs[1], call.span);
    for (std::size_t index = 2; index < call.inputs.size(); ++index) {
      const Operand next = apply_operator(call.env, op, call.inputs[index - 1], call.inputs[index], call.span);
      all = apply_operator(call.env, BinaryOperator::conjunction, all, next, call.span);
    }
    return all;
  };
}

Function comparison(const char* name, BinaryOperator op) {
  return {.name = name,
          .parameters = {"IN1", "IN2"},
          .build = monotonic(op),
          .inputs = op == BinaryOperator::unequal ? Inputs::fixed : Inputs::extensible,
          .passes_hint = false};
}

}  // namespace

// IEC 61131-3, tables 32, 33 and 38.
std::vector<Function> selection_functions() {
  return {
      {"MOVE", {"IN"}, move},
      {"SEL", {"G", "IN0", "IN1"}, select, Inputs::fixed, {}, needs_chosen},
      {"MUX", {"K", "IN0", "IN1"}, multiplex, Inputs::extensible, {}, needs_chosen},
      {"MAX", {"IN1", "IN2"}, extremum(BinaryOp::maximum), Inputs::extensible},
      {"MIN", {"IN1", "IN2"}, extremum(BinaryOp::minimum), Inputs::extensible},
      {"LIMIT", {"MN", "IN", "MX"}, limit},
      comparison("GT", BinaryOperator::greater),
      comparison("GE", BinaryOperator::greater_or_equal),
      comparison("EQ", BinaryOperator::equal),
      comparison("LE", BinaryOperator::less_or_equal),
      comparison("LT", BinaryOperator::less),
      comparison("NE", BinaryOperator::unequal),
  };
}

}  // namespace takt::compiler::analysis::standard

#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/lowering/chart_actions.hpp"
#include "compiler/typed/build.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::StepMember;
using typed::BinaryOp;
using typed::Statements;

class StepLowering {
 public:
  StepLowering(Environment& env, const Chart& chart)
      : env_(env),
        chart_(chart),
        yes_(typed::number(env.types.boolean, 1)),
        no_(typed::number(env.types.boolean, 0)),
        now_(typed::make(env.types.time, typed::ContextValue::now)) {}

  Statements run() {
    for (const syntax::Step& step : chart_.written.steps) {
      analysis::Declared* declared = find_variable(env_.unit->names, step.name.text);
      if (!declared->is_step) {
        return {};
      }
      add_step(step, *declared->variable);
    }
    const ExprPtr is_first_call = start();
    for (const StepState& step : steps_) {
      typed::append(out_,
                    {typed::assign(step.entered, no_), typed::assign(step.left, no_),
                     typed::when(step.active,
                                 {typed::assign(step.elapsed, typed::binary(BinaryOp::subtract, now_, step.since))})});
    }
    // All conditions see the steps as the last call left them, so a step lasts at least one call.
    for (const Chart::Transition& transition : chart_.transitions) {
      try_transition(transition);
    }
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      const StepState& step = steps_[index];
      typed::append(
          out_, {typed::when(step.left, {typed::assign(step.active, no_)}), typed::when(step.entered, enter(step))});
      if (chart_.written.steps[index].initial) {
        out_.push_back(typed::when(is_first_call, {typed::assign(step.entered, yes_)}));
      }
    }
    typed::append(out_, lower_actions(env_, chart_.written, steps_));
    return std::move(out_);
  }

 private:
  void add_step(const syntax::Step& written, typed::Variable& variable) {
    const auto& members = variable.type->record->members;
    const auto member = [&](StepMember which) {
      return typed::member(typed::use(&variable), members[static_cast<std::size_t>(which)]);
    };
    steps_.push_back({member(StepMember::active), member(StepMember::elapsed), member(StepMember::since),
                      member(StepMember::entered), member(StepMember::left)});
    if (written.initial) {
      const typed::Initializer::Members is_active{{members.front(), env_.context.add(typed::Initializer{yes_})}};
      variable.initial = env_.context.add(typed::Initializer{is_active});
    }
  }

  Statements enter(const StepState& step) const {
    return {typed::assign(step.active, yes_), typed::assign(step.since, now_),
            typed::assign(step.elapsed, typed::number(env_.types.time, 0))};
  }

  /// The time of an initial step counts from the first call. Gives whether this is it.
  ExprPtr start() {
    const ExprPtr started = typed::use(add_hidden_member(env_.context, *env_.unit, "started", env_.types.boolean));
    Statements first_call{typed::assign(started, yes_)};
    for (std::size_t step = 0; step < steps_.size(); ++step) {
      if (chart_.written.steps[step].initial) {
        typed::append(first_call, enter(steps_[step]));
      }
    }
    ExprPtr is_first_call = env_.keep(typed::unary(typed::UnaryOp::complement, started), out_);
    out_.push_back(typed::when(is_first_call, std::move(first_call)));
    return is_first_call;
  }

  void try_transition(const Chart::Transition& transition) {
    const analysis::TemporaryScope temporaries(env_);
    Statements firing;
    const ExprPtr is_enabled = env_.temporary(env_.types.boolean);
    Statements attempt{typed::assign(is_enabled, yes_)};
    for (const std::size_t index : transition.from) {
      const StepState& step = steps_[index];
      const ExprPtr is_free =
          typed::binary(BinaryOp::conjunction, step.active, typed::unary(typed::UnaryOp::complement, step.left));
      attempt.push_back(typed::assign(is_enabled, typed::binary(BinaryOp::conjunction, is_enabled, is_free)));
      firing.push_back(typed::assign(step.left, yes_));
    }
    for (const std::size_t index : transition.to) {
      firing.push_back(typed::assign(steps_[index].entered, yes_));
    }
    attempt.push_back(
        typed::when(is_enabled, {typed::when(analyse_condition(env_, *transition.condition), std::move(firing))}));
    out_.push_back(typed::when(steps_[transition.from.front()].active, std::move(attempt)));
  }

  Environment& env_;
  const Chart& chart_;
  ExprPtr yes_;
  ExprPtr no_;
  ExprPtr now_;
  std::vector<StepState> steps_;
  Statements out_;
};

}  // namespace

Statements lower_chart(Environment& env, const Chart& chart) { return StepLowering(env, chart).run(); }

}  // namespace takt::compiler::lowering

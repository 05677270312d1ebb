#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/places.hpp"
#include "compiler/analysis/time_units.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/lowering/chart_transitions.hpp"
#include "compiler/typed/build.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::StepMember;
using typed::BinaryOp;
using typed::Statements;

const typed::Variable* member_of(const typed::Variable& step, StepMember which) {
  return step.type->record->members[static_cast<std::size_t>(which)];
}

/// The members of the steps are what the program, clients and stored data see. The sets follow from them.
class StepLowering {
 public:
  StepLowering(Environment& env, const Chart& chart, const std::vector<typed::Variable*>& steps)
      : env_(env),
        chart_(chart),
        count_(steps.size()),
        active_(member_of(*steps.front(), StepMember::active)),
        elapsed_(member_of(*steps.front(), StepMember::elapsed)),
        since_(member_of(*steps.front(), StepMember::since)),
        next_(env.rules.actions_first ? steps.front()->type->record->members.back() : nullptr),
        storage_(env),
        sets_{IndexSet(env, storage_, count_), IndexSet(env, storage_, count_, life_of_moves()),
              IndexSet(env, storage_, count_, life_of_moves())},
        // A chart's steps are declared one after the other, and so lie like an array.
        all_(typed::make(env.types.add({.kind = Kind::array,
                                        .name = "steps",
                                        .element = steps.front()->type,
                                        .dimensions = {{0, static_cast<std::int64_t>(count_) - 1}}}),
                         typed::VariableUse{steps.front()})) {
    for (std::size_t index = 0; index < count_; ++index) {
      // A qualifier's duration may be longer than a TIME of 32 bits can count.
      const ExprPtr step = typed::use(steps[index]);
      sets_.elapsed.push_back(elapsed_->type->size < since_->type->size
                                  ? typed::binary(BinaryOp::subtract, now_, typed::member(step, since_))
                                  : typed::member(step, elapsed_));
      if (chart.written.steps[index].initial) {
        initial_.push_back(index);
        const typed::Initializer::Members is_active{
            {env.rules.actions_first ? next_ : active_, env.context.add(typed::Initializer{yes_})}};
        steps[index]->initial = env.context.add(typed::Initializer{is_active});
      }
    }
  }

  Statements run() {
    Statements out = env_.rules.actions_first ? actions_first() : transitions_first();
    storage_.add_to_block();
    return out;
  }

 private:
  IndexSet::Life life_of_moves() const {
    return env_.rules.actions_first ? IndexSet::Life::lasting : IndexSet::Life::one_call;
  }

  ExprPtr at(const ExprPtr& index, const typed::Variable* which) const {
    return typed::member(typed::make(all_->type->element, typed::Element{all_, {index}}, env_.unit->pou->name.span),
                         which);
  }
  ExprPtr at(std::size_t index, const typed::Variable* which) const {
    return at(typed::number(env_.types.lint, index), which);
  }

  Statements transitions_first() {
    const ExprPtr started = typed::use(add_hidden_member(env_.context, *env_.unit, "started", env_.types.boolean));
    const Transitions transitions(env_, chart_, sets_, storage_);
    Schedule schedule(env_, chart_.written, sets_, storage_);

    // The time of an initial step counts from the first call.
    const ExprPtr is_first_call = env_.temporary(env_.types.boolean);
    Statements first_call{typed::assign(started, yes_), typed::assign(is_first_call, yes_)};
    for (const std::size_t step : initial_) {
      typed::append(first_call, {typed::assign(at(step, active_), yes_), typed::assign(at(step, since_), now_)});
    }
    Statements fill{typed::when(started, {}, std::move(first_call))};
    typed::append(fill, for_each_below(env_, count_, [&](const ExprPtr& step) {
                    return Statements{typed::when(at(step, active_), sets_.active.insert(step))};
                  }));
    typed::append(fill, transitions.arm_all());
    typed::append(fill, schedule.wake_all());

    Statements out{typed::assign(is_first_call, no_), storage_.renew(std::move(fill))};
    typed::append(out, clear_moves());
    // All conditions see the steps as the last call left them, so a step lasts at least one call.
    typed::append(out, transitions.attempt([&](const ExprPtr& step) { return Statements{update_time(step)}; }));
    Statements firing = transitions.fire(schedule);
    typed::append(firing, move());
    out.push_back(typed::when(transitions.have_fired(), std::move(firing)));
    out.push_back(typed::when(is_first_call, sets_.entered.insert(initial_)));
    typed::append(out, schedule.run());
    return out;
  }

  /// As in CODESYS: the transitions only say which steps the next call has. Between calls, the sets `entered` and
  /// `left` hold the steps whose `next` differs from `active`.
  Statements actions_first() {
    Schedule schedule(env_, chart_.written, sets_, storage_);
    const ExprPtr name = flag("SFCCurrentStep", Kind::string);
    const Transitions transitions(env_, chart_, sets_, storage_);

    Statements fill = for_each_below(env_, count_, [&](const ExprPtr& step) {
      Statements if_active = sets_.active.insert(step);
      if_active.push_back(typed::when(at(step, next_), {}, sets_.left.insert(step)));
      return Statements{typed::when(at(step, active_), std::move(if_active),
                                    {typed::when(at(step, next_), sets_.entered.insert(step))})};
    });
    typed::append(fill, transitions.arm_all());
    typed::append(fill, schedule.wake_all());

    Statements out{storage_.renew(std::move(fill))};
    typed::append(out, move());
    typed::append(out, sets_.active.for_each([&](const ExprPtr& step) { return Statements{update_time(step)}; }));
    typed::append(out, name ? show_name(name) : Statements());
    typed::append(out, schedule.run());
    typed::append(out, clear_moves());
    typed::append(out, transitions.attempt());
    if (const ExprPtr fired = flag("SFCTrans", Kind::boolean)) {
      out.push_back(typed::assign(fired, transitions.have_fired()));
    }
    Statements firing = transitions.fire(schedule);
    typed::append(firing, choose_next());
    out.push_back(typed::when(transitions.have_fired(), std::move(firing)));

    Statements whole{typed::when(either("SFCInit", "SFCReset"), restart(schedule.forget()))};
    whole.push_back(typed::when(either("SFCInit", "SFCPause"), {}, std::move(out)));
    return whole;
  }

  typed::Statement update_time(const ExprPtr& step) const {
    const ExprPtr time = at(step, elapsed_);
    ExprPtr elapsed = typed::binary(BinaryOp::subtract, now_, at(step, since_));
    if (analysis::is_short_time(*time->type)) {
      const ExprPtr longest = analysis::rescale(env_.types, typed::number(time->type, UINT32_MAX), elapsed->type);
      elapsed = typed::binary(BinaryOp::minimum, elapsed, longest);
    }
    return typed::assign(time, analysis::rescale(env_.types, elapsed, time->type));
  }

  Statements clear_moves() const {
    Statements out = sets_.left.clear();
    typed::append(out, sets_.entered.clear());
    return out;
  }

  /// Deactivates the steps that are left, and then activates those that are entered.
  Statements move() const {
    Statements out = sets_.left.for_each([&](const ExprPtr& step) {
      return Statements{typed::assign(at(step, active_), no_), sets_.active.erase(step)};
    });
    typed::append(out, sets_.entered.for_each([&](const ExprPtr& step) {
      const ExprPtr time = at(step, elapsed_);
      Statements enter{typed::assign(at(step, active_), yes_), typed::assign(at(step, since_), now_),
                       typed::assign(time, typed::number(time->type, 0))};
      typed::append(enter, sets_.active.insert(step));
      return enter;
    }));
    return out;
  }

  /// A step that is entered while it is active just stays.
  Statements choose_next() const {
    Statements out =
        sets_.left.for_each([&](const ExprPtr& step) { return Statements{typed::assign(at(step, next_), no_)}; });
    typed::append(out, sets_.entered.for_each([&](const ExprPtr& step) {
      return Statements{typed::assign(at(step, next_), yes_),
                        typed::when(at(step, active_), {sets_.entered.erase(step), sets_.left.erase(step)})};
    }));
    return out;
  }

  Statements restart(Statements out) const {
    typed::append(out, for_each_below(env_, count_, [&](const ExprPtr& step) {
                    return Statements{typed::assign(at(step, active_), no_), typed::assign(at(step, next_), no_)};
                  }));
    for (const std::size_t step : initial_) {
      out.push_back(typed::assign(at(step, next_), yes_));
    }
    out.push_back(storage_.mark_stale());
    return out;
  }

  /// That of the last active step stays.
  Statements show_name(const ExprPtr& name) const {
    IndexSet::Cases cases;
    for (std::size_t step = 0; step < count_; ++step) {
      const std::string text(chart_.written.steps[step].name.text);
      const typed::Type* type = env_.types.string(Kind::string, static_cast<std::uint32_t>(text.size()));
      cases[step] = {typed::assign(name, typed::make(type, typed::Constant{text}))};
    }
    return sets_.active.dispatch(std::move(cases));
  }

  /// The variable by which a program of CODESYS steers or watches its chart; null unless it declares that.
  ExprPtr flag(std::string_view text, Kind kind) {
    const syntax::Name name{text, env_.unit->pou->name.span};
    const Operand variable =
        find_visible_variable(env_, name) != nullptr ? analyse_name(env_, name, nullptr) : Operand();
    return variable && variable.type->kind == kind && variable.read_only == nullptr ? variable.place : nullptr;
  }

  ExprPtr either(std::string_view one, std::string_view other) {
    const ExprPtr first = flag(one, Kind::boolean);
    const ExprPtr second = flag(other, Kind::boolean);
    return typed::binary(BinaryOp::disjunction, first ? first : no_, second ? second : no_);
  }

  Environment& env_;
  const Chart& chart_;
  const ExprPtr yes_ = typed::number(env_.types.boolean, 1);
  const ExprPtr no_ = typed::number(env_.types.boolean, 0);
  const ExprPtr now_ = typed::make(env_.types.time, typed::ContextValue::now);
  std::size_t count_;
  const typed::Variable* active_;
  const typed::Variable* elapsed_;
  const typed::Variable* since_;
  /// Where actions go first: whether a step is active in the next call.
  const typed::Variable* next_;
  SetStorage storage_;
  StepSets sets_;
  ExprPtr all_;
  IndexSet::Indices initial_;
};

}  // namespace

Statements lower_chart(Environment& env, const Chart& chart) {
  std::vector<typed::Variable*> steps;
  for (const syntax::Step& step : chart.written.steps) {
    analysis::Declared* declared = find_variable(env.unit->names, step.name.text);
    if (!declared->is_step || !resolve_variable(env.context, *declared)) {
      return {};
    }
    if (find_variable(chart_owner(env).names, step.name.text) != declared) {
      declared->variable->name = std::string(env.unit->pou->name.text) + "__" + std::string(step.name.text);
    }
    steps.push_back(declared->variable);
  }
  return steps.empty() ? Statements() : StepLowering(env, chart, steps).run();
}

}  // namespace takt::compiler::lowering

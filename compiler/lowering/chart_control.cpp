#include "compiler/lowering/chart_control.hpp"

#include <fmt/core.h>

#include "compiler/analysis/time_units.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using typed::BinaryOp;
using enum Qualifier;

// These leave out a constant that decides nothing, as most actions have only one or two qualifiers.

ExprPtr both(const ExprPtr& left, const ExprPtr& right) {
  return typed::integer_value(right) == 1 ? left : typed::binary(BinaryOp::conjunction, left, right);
}

ExprPtr either(const ExprPtr& left, const ExprPtr& right) {
  return typed::integer_value(left) == 0    ? right
         : typed::integer_value(right) == 0 ? left
                                            : typed::binary(BinaryOp::disjunction, left, right);
}

ExprPtr negated(const ExprPtr& value) { return typed::unary(typed::UnaryOp::complement, value); }

/// Online change and retained data find a memory by its name. So it must be a name that a path can hold, that no
/// other action has, and that stays when the rest of the chart is edited.
std::string stem(const Action& action) {
  std::string name;
  for (const unsigned char each : action.name) {
    name += std::isalnum(each) != 0 || each == '_' ? std::string(1, static_cast<char>(each))
                                                   : fmt::format("__{:02X}", each);
  }
  return name;
}

}  // namespace

class Controls::Lowering {
 public:
  Lowering(Controls& owner, const Action& action)
      : owner_(owner), env_(owner.env_), steps_(owner.steps_), action_(action) {}

  Control run() {
    if (action_.has(s) || action_.has(ds) || (env_.rules.actions_first && action_.has(r))) {
      stored_ = owner_.memory(action_, "_stored", env_.types.boolean);
    }
    is_free_ = negated(any_of(steps_.active, action_.steps_with({r})));
    if (owner_.shares_memories_ && !action_.steps_with({r, sd, sl}).empty()) {
      resets_ = owner_.memory(action_, "_resets", env_.types.udint);
      const ExprPtr next = typed::binary(BinaryOp::add, resets_, typed::number(resets_->type, 1));
      out_.push_back(typed::when(is_free_, {}, {typed::assign(resets_, next)}));
    }
    // Associations are taken together, but a duration that may fault or call something is evaluated in its turn.
    for (const Association& association : action_.associations) {
      const bool has_turn = association.duration && association.duration->is_risky;
      if (has_turn) {
        take_waiting();
      }
      waiting_.associations.push_back(association);
      if (has_turn) {
        take_waiting();
      }
    }
    take_waiting();
    if (stored_ && !action_.has(s) && !action_.has(ds)) {
      latch(stored_, no_);
    }

    Control result;
    result.is_held = both(either(level_, stored_ ? stored_ : no_), is_free_);
    result.is_active = either(result.is_held, either(any_of(steps_.entered, action_.steps_with({p1})),
                                                     any_of(steps_.left, action_.steps_with({p0}))));
    if (is_unforeseeable()) {
      result.may_be_active = result.may_change = typed::number(env_.types.boolean, 1);
    } else {
      result.may_be_active = either(either(timers_, stored_ ? stored_ : no_),
                                    steps_.active.has_any(action_.steps_with({n, s, l, d, sd, ds, sl})));
      result.may_change = either(
          either(timers_, steps_.active.has_any(action_.steps_with({l, d, ds}))),
          either(steps_.entered.has_any(action_.steps_with({p, p1})), steps_.left.has_any(action_.steps_with({p0}))));
    }
    result.code = std::move(out_);
    return result;
  }

 private:
  /// A duration with calls is evaluated whether or not its step is active.
  bool is_unforeseeable() const {
    return (owner_.shares_memories_ && (stored_ || timers_ != no_)) ||
           std::ranges::any_of(action_.associations,
                               [](const Association& each) { return each.duration && each.duration->has_effects; });
  }

  /// A value that can be used in several places.
  ExprPtr settled(const ExprPtr& value) { return value->is_risky ? env_.keep(value, out_) : value; }

  ExprPtr any_of(const IndexSet& set, const IndexSet::Indices& steps) { return settled(set.has_any(steps)); }

  ExprPtr has_passed(const ExprPtr& time, const Association& association) const {
    return typed::compare(env_.types, BinaryOp::greater_or_equal, analysis::in_nanoseconds(env_.types, time),
                          association.duration);
  }

  /// Whether a step with one of the qualifiers is active, and its time is right.
  ExprPtr any_timed(std::initializer_list<Qualifier> qualifiers) {
    // With more, it is quicker to go through the active steps.
    constexpr std::size_t most_tests = 8;
    const ExprPtr found = waiting_.steps_with(qualifiers).size() > most_tests ? env_.temporary(no_->type) : nullptr;
    ExprPtr result = no_;
    IndexSet::Cases cases;
    for (const Association& each : waiting_.associations) {
      if (std::ranges::count(qualifiers, each.qualifier) == 0) {
        continue;
      }
      const ExprPtr is_over = has_passed(steps_.elapsed[each.step], each);
      const ExprPtr is_right = each.qualifier == l ? negated(is_over) : is_over;
      if (found) {
        cases[each.step].push_back(typed::assign(found, either(found, is_right)));
      } else {
        result = either(result, both(steps_.active.has_all({each.step}), is_right));
      }
    }
    if (found) {
      out_.push_back(typed::assign(found, no_));
      typed::append(out_, steps_.active.dispatch(std::move(cases)));
    }
    return found ? found : result;
  }

  /// A flag that `condition` sets and only R clears.
  void latch(const ExprPtr& stored, const ExprPtr& condition) {
    out_.push_back(typed::assign(stored, both(either(stored, condition), is_free_)));
  }

  /// SD and SL time from the moment at which they were stored.
  ExprPtr stored_timer(const Association& association) {
    const std::size_t count = ++timer_counts_[{association.step, association.qualifier}];
    const std::string ending =
        fmt::format("__in_{}_{}{}", owner_.chart_.steps[association.step].name.text,
                    association.qualifier == sd ? "sd" : "sl", count > 1 ? std::to_string(count) : "");
    const ExprPtr stored = owner_.memory(action_, ending, env_.types.boolean);
    const ExprPtr since = owner_.memory(action_, ending + "_since", env_.types.time);
    const ExprPtr now = typed::make(env_.types.time, typed::ContextValue::now);
    if (resets_) {
      const ExprPtr seen = owner_.memory(action_, ending + "_resets", resets_->type);
      out_.push_back(typed::when(typed::compare(env_.types, BinaryOp::unequal, seen, resets_),
                                 {typed::assign(stored, no_), typed::assign(seen, resets_)}));
    }
    out_.push_back(typed::when(stored, {}, {typed::assign(since, now)}));
    latch(stored, steps_.active.has_all({association.step}));
    timers_ = either(timers_, stored);
    const ExprPtr is_over = has_passed(typed::binary(BinaryOp::subtract, now, since), association);
    return both(stored, association.qualifier == sd ? is_over : negated(is_over));
  }

  void take_waiting() {
    ExprPtr level = any_of(steps_.active, waiting_.steps_with({n}));
    level = either(level, any_of(steps_.entered, waiting_.steps_with({p})));
    level = either(level, any_timed({l, d}));
    for (const Association& association : waiting_.associations) {
      if (association.qualifier == sd || association.qualifier == sl) {
        level = either(level, stored_timer(association));
      }
    }
    if (waiting_.has(s) || waiting_.has(ds)) {
      const ExprPtr is_set = any_of(steps_.active, waiting_.steps_with({s}));
      latch(stored_, either(is_set, any_timed({ds})));
    }
    // What runs later may change a duration.
    const bool has_durations = !waiting_.steps_with({l, d, sd, sl}).empty();
    level_ = has_durations ? env_.keep(either(level_, level), out_) : either(level_, level);
    waiting_.associations.clear();
  }

  Controls& owner_;
  Environment& env_;
  const StepSets& steps_;
  const Action& action_;
  const ExprPtr no_ = typed::number(env_.types.boolean, 0);
  /// With the associations that are not yet in the code.
  Action waiting_;
  /// Whether no step resets the action.
  ExprPtr is_free_;
  /// The memory of S and DS, or null.
  ExprPtr stored_;
  /// Counts the calls with R in all charts of the POU, each of which clears its own SD and SL. Null for a single chart.
  ExprPtr resets_;
  /// Whether another qualifier but P0 and P1 makes it active.
  ExprPtr level_ = no_;
  /// Whether an SD or SL is stored.
  ExprPtr timers_ = no_;
  std::map<std::pair<std::size_t, Qualifier>, std::size_t> timer_counts_;
  typed::Statements out_;
};

Controls::Controls(Environment& env, const syntax::Chart& chart, const StepSets& steps)
    : env_(env), chart_(chart), steps_(steps) {
  const analysis::Unit& owner = chart_owner(env);
  const auto is_other = [&](const analysis::Unit& unit) { return &unit != env.unit && is_chart(unit); };
  shares_memories_ =
      is_other(owner) || std::ranges::any_of(owner.members, [&](const auto& each) { return is_other(*each.second); });
  if (!owner.members.empty()) {
    for (const typed::Variable* member : owner.type->record->members) {
      members_.emplace(text::upper(member->name), member);
    }
  }
}

Control Controls::lower(const Action& action) { return Lowering(*this, action).run(); }

ExprPtr Controls::memory(const Action& action, std::string_view ending, const typed::Type* type) {
  const std::string name = stem(action) + std::string(ending);
  const auto shared = members_.find(text::upper("__" + name));
  ExprPtr result = typed::use(
      shared != members_.end() ? shared->second : add_hidden_member(env_.context, chart_owner(env_), name, type));
  forget_.push_back(typed::assign(result, typed::number(type, 0)));
  return result;
}

}  // namespace takt::compiler::lowering

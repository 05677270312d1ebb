#include "compiler/lowering/chart_actions.hpp"

#include <fmt/core.h>

#include <array>

#include "compiler/analysis/calls.hpp"
#include "compiler/analysis/classes.hpp"
#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/declarations.hpp"
#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/members.hpp"
#include "compiler/analysis/places.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

// In the order of Qualifier.
constexpr std::array<std::string_view, 11> qualifier_names{"N", "R", "S", "P", "P1", "P0", "L", "D", "SD", "DS", "SL"};

/// The actions that a step of CODESYS has itself. Importers write these qualifiers.
constexpr std::array<std::pair<std::string_view, IndexSet::Cases ChartActions::*>, 3> own_actions{
    {{"__EXIT", &ChartActions::on_exit},
     {"__ENTRY", &ChartActions::on_entry},
     {"__ACTIVE", &ChartActions::while_active}}};

/// What a fixed place lies in, and its first bit there. This is the same however the place is written.
std::pair<std::string, std::uint64_t> position_of(const typed::Expr& place) {
  if (const auto* part = place.as<typed::Part>()) {
    auto position = position_of(*part->object);
    position.second += std::uint64_t{part->index} * place.type->bits();
    return position;
  }
  if (const auto* member = place.as<typed::Member>()) {
    const auto [whole, bit] = position_of(*member->object);
    return {fmt::format("{}+{}.{}", whole, bit, member->member->name), 0};
  }
  if (const auto* element = place.as<typed::Element>()) {
    auto [whole, bit] = position_of(*element->object);
    for (const ExprPtr& index : element->indices) {
      whole += fmt::format("[{}]", analysis::to_string(*typed::integer_value(index)));
    }
    return {fmt::format("{}+{}", whole, bit), 0};
  }
  const typed::Variable* variable = place.as<typed::VariableUse>()->variable;
  if (const auto& address = variable->address) {
    return {fmt::format("%{}", static_cast<int>(address->area)), address->byte * 8U + address->bit};
  }
  return {fmt::format("{}", static_cast<const void*>(variable)), 0};
}

class ActionResolver {
 public:
  ActionResolver(Environment& env, const syntax::Chart& chart) : env_(env), types_(env.types), chart_(chart) {}

  ChartActions run() {
    for (const syntax::Action& action : chart_.actions) {
      declare(action);
    }
    for (std::size_t step = 0; step < chart_.steps.size(); ++step) {
      for (const syntax::ExpressionPtr& association : chart_.steps[step].associations) {
        associate(step, *association);
      }
    }
    warn_of_other_charts();
    result_.actions = std::move(actions_);
    return std::move(result_);
  }

 private:
  /// Whether it names an action or a method, of this POU or of an instance.
  bool names_member(const syntax::Expression& written) {
    if (const auto* name = written.as<syntax::Name>()) {
      return find_member(chart_owner(env_), text::upper(name->text)) != nullptr;
    }
    const auto* access = written.as<syntax::MemberAccess>();
    const analysis::Definition* qualifier = access != nullptr ? find_qualifier(env_, *access->object) : nullptr;
    if (access == nullptr || (qualifier != nullptr && !std::holds_alternative<analysis::Unit*>(qualifier->entity))) {
      return false;
    }
    const Operand object = instance_in(analyse(env_, *access->object));
    return object && object.type->kind == Kind::block &&
           find_member(unit_of(env_.context, *object.type), text::upper(access->member.text)) != nullptr;
  }

  /// Each chart stores its own result in the variable. They agree only on what S and DS have stored under one name.
  void warn_of_other_charts() {
    using enum Qualifier;
    for (const auto& [position, index] : by_position_) {
      const Action& action = actions_[index];
      const bool is_stored = action.steps_with({s, r, ds}).size() == action.associations.size();
      const analysis::ChartVariable own{spans_.at(index), is_stored ? text::upper(action.name) : ""};
      const auto [other, is_first] = env_.context.chart_variables.try_emplace({&chart_owner(env_), position}, own);
      if (!is_first && (!is_stored || other->second.stored_as != own.stored_as)) {
        env_.report(Code::set_by_two_charts, own.span,
                    fmt::format("this chart sets {} in every call, and so does the one in {}", env_.quote(own.span),
                                env_.context.sources.describe(other->second.span, own.span)),
                    "the one that runs last decides; give each a variable of its own, and join them with OR");
      }
    }
  }

  void fail(Span span, std::string message, std::string hint = "") {
    env_.report(Code::bad_action, span, std::move(message), std::move(hint));
  }

  void declare(const syntax::Action& action) {
    const auto [entry, added] = by_name_.emplace(text::upper(action.name.text), actions_.size());
    const analysis::Declared* variable = find_variable(env_.unit->names, action.name.text);
    // A step is no BOOL, so an action may share its name.
    if (!added || (variable != nullptr && !variable->is_step)) {
      report_duplicate(env_.context, action.name,
                       added ? variable->name.span : actions_[entry->second].code->name.span);
    }
    actions_.push_back({std::string(action.name.text), &action});
  }

  Action* find(const syntax::Expression& written) {
    std::string name(env_.context.sources.text_of(written.span));
    std::erase(name, ' ');
    if (const auto known = by_name_.find(text::upper(name)); known != by_name_.end()) {
      if (const ExprPtr& place = actions_[known->second].variable; place && env_.context.notes_mentions) {
        env_.unit->mentions.push_back({written.span, place});
      }
      return &actions_[known->second];
    }
    if (env_.rules.actions_first && names_member(written)) {
      by_name_.emplace(text::upper(name), actions_.size());
      return &actions_.emplace_back(Action{.name = name, .callee = &written});
    }
    if (const auto* plain = written.as<syntax::Name>();
        plain != nullptr && find_visible_variable(env_, *plain) == nullptr) {
      text::Suggestion suggestion(name);
      for (const Action& action : actions_) {
        suggestion.consider(action.name);
      }
      env_.report(Code::unknown_name, written.span, fmt::format("there is no action or BOOL variable '{}'", name),
                  suggestion.best().empty() ? suggest_variable(env_.context, env_.scope, name) : suggestion.hint());
      return nullptr;
    }
    const Operand variable = boolean_variable(written);
    if (!require_writable(env_, variable)) {
      return nullptr;
    }
    // Two actions for one variable would each undo what the other sets.
    if (typed::is_fixed(*variable.place)) {
      if (const auto [known, added] = by_position_.emplace(position_of(*variable.place), actions_.size()); !added) {
        return &actions_[known->second];
      }
    }
    by_name_.emplace(text::upper(name), actions_.size());
    spans_.emplace(actions_.size(), written.span);
    return &actions_.emplace_back(Action{name, nullptr, variable.place});
  }

  Operand boolean_variable(const syntax::Expression& written) {
    Operand variable = analyse(env_, written);
    if (variable && (variable.type->kind != Kind::boolean || !variable.place)) {
      fail(written.span, fmt::format("a BOOL variable is needed here, but {} is {}", env_.quote(written.span),
                                     describe(env_, variable)));
      return {};
    }
    return variable;
  }

  void associate(std::size_t step, const syntax::Expression& written) {
    const auto* call = written.as<syntax::Call>();
    if (call == nullptr ||
        std::ranges::any_of(call->arguments, [](const syntax::Argument& each) { return each.name.has_value(); })) {
      return fail(written.span, "a step names an action and its qualifier, as in 'fill(N);' or 'fill(L, T#2s);'");
    }
    std::span<const syntax::Argument> rest = call->arguments;
    Association association{step, Qualifier::n};
    if (!rest.empty()) {
      const std::string name = text::upper(env_.context.sources.text_of(rest.front().value->span));
      for (const auto& [qualifier, calls] : own_actions) {
        if (env_.rules.actions_first && name == qualifier) {
          return typed::append((result_.*calls)[step], call_action(env_, *call->callee));
        }
      }
      const auto* found = std::ranges::find(qualifier_names, name);
      if (found == qualifier_names.end()) {
        return fail(rest.front().value->span,
                    fmt::format("{} is not a qualifier", env_.quote(rest.front().value->span)),
                    "they are N, R, S, L, D, P, P0, P1, SD, DS and SL");
      }
      association.qualifier = static_cast<Qualifier>(found - qualifier_names.begin());
      rest = rest.subspan(1);
    }
    if (association.qualifier >= Qualifier::l) {
      if (rest.empty()) {
        return fail(written.span, "this qualifier needs a duration",
                    "write it after the qualifier, as in 'fill(L, T#2s);'");
      }
      if (association.duration = coerce(env_, analyse(env_, *rest.front().value), types_.time); !association.duration) {
        return;
      }
      rest = rest.subspan(1);
    }
    // Indicator variables only document the action's feedback.
    for (const syntax::Argument& indicator : rest) {
      boolean_variable(*indicator.value);
    }
    if (Action* action = find(*call->callee)) {
      action->associations.push_back(association);
    }
  }

  Environment& env_;
  typed::TypeTable& types_;
  const syntax::Chart& chart_;
  std::vector<Action> actions_;
  std::unordered_map<std::string, std::size_t> by_name_;
  std::map<std::pair<std::string, std::uint64_t>, std::size_t> by_position_;
  /// Where each action that is a variable is first named.
  std::map<std::size_t, Span> spans_;
  ChartActions result_;
};

}  // namespace

IndexSet::Indices Action::steps_with(std::initializer_list<Qualifier> qualifiers) const {
  IndexSet::Indices steps;
  for (const Association& association : associations) {
    if (std::ranges::count(qualifiers, association.qualifier) > 0) {
      steps.push_back(association.step);
    }
  }
  return steps;
}

ChartActions resolve_actions(Environment& env, const syntax::Chart& chart) { return ActionResolver(env, chart).run(); }

typed::Statements call_action(Environment& env, const syntax::Expression& callee) {
  const Operand result = analysis::analyse_call(env, callee, {}, callee.span, nullptr);
  return result.value ? typed::Statements{{typed::Evaluate{result.value}}} : typed::Statements();
}

}  // namespace takt::compiler::lowering

#include "compiler/analysis/lookup.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/lowering/outline.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

iec_lib::ActionOutline outline_action(const source::Sources& sources, const syntax::Call& call) {
  const auto argument = [&](std::size_t index) { return sources.text_of(call.arguments[index].value->span); };
  iec_lib::ActionOutline action{std::string(sources.text_of(call.callee->span)),
                                call.arguments.empty() ? "N" : text::upper(argument(0))};
  // Importers mark the actions that a step has itself as __ENTRY, __EXIT and __ACTIVE.
  if (action.qualifier.starts_with("__")) {
    action.qualifier.erase(0, 2);
  } else if (action.qualifier.find_first_of("LD") != std::string::npos && call.arguments.size() > 1) {
    action.duration = argument(1);
  }
  return action;
}

std::vector<std::uint32_t> narrowed(const std::vector<std::size_t>& indices) {
  return {indices.begin(), indices.end()};
}

}  // namespace

std::optional<iec_lib::ChartOutline> outline_chart(analysis::Context& context, analysis::Unit& unit) {
  if (!is_chart(unit) || !unit.is_wanted) {
    return std::nullopt;
  }
  Environment env(context, unit.scope, &unit);
  const std::optional<Chart> chart = resolve_chart(env, std::get<syntax::Chart>(unit.pou->body));
  if (!chart) {
    return std::nullopt;
  }
  iec_lib::ChartOutline outline;
  for (const syntax::Step& step : chart->written.steps) {
    iec_lib::StepOutline& added = outline.steps.emplace_back(
        iec_lib::StepOutline{std::string(step.name.text), find_variable(unit.names, step.name.text)->variable->name,
                             step.initial, step.name.span.offset});
    for (const syntax::ExpressionPtr& association : step.associations) {
      added.actions.push_back(outline_action(context.sources, *association->as<syntax::Call>()));
    }
  }
  for (const Chart::Transition& transition : chart->transitions) {
    const syntax::Transition& written = *transition.written;
    outline.transitions.push_back(
        {written.name ? std::string(written.name->text) : "",
         narrowed(transition.from),
         narrowed(transition.to),
         transition.priority ? std::optional(static_cast<std::uint32_t>(*transition.priority)) : std::nullopt,
         {written.condition->span.offset, written.condition->span.length}});
  }
  return outline;
}

}  // namespace takt::compiler::lowering

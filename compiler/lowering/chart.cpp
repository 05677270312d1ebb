#include "compiler/lowering/chart.hpp"

#include <fmt/core.h>

#include "compiler/analysis/declarations.hpp"
#include "compiler/analysis/expressions.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

class ChartResolver {
 public:
  ChartResolver(Environment& env, const syntax::Chart& written) : env_(env), chart_{written} {}

  std::optional<Chart> run() {
    const std::size_t errors = env_.context.sources.error_count();
    const syntax::Chart& written = chart_.written;
    for (const syntax::Step& step : written.steps) {
      steps_.emplace(text::upper(step.name.text), &step - written.steps.data());
    }
    if (std::ranges::none_of(written.steps, &syntax::Step::initial)) {
      env_.report(Code::bad_chart, written.steps.empty() ? env_.unit->pou->name.span : written.steps.front().name.span,
                  "this chart has no INITIAL_STEP");
    }
    for (const syntax::Transition& transition : written.transitions) {
      declare(transition);
    }
    for (const syntax::Transition& transition : written.transitions) {
      if (!transition.from.empty()) {
        chart_.transitions.push_back({&transition, condition_of(transition), steps(transition.from),
                                      steps(transition.to), priority(transition)});
      }
    }
    std::ranges::stable_sort(chart_.transitions, {},
                             [](const Chart::Transition& each) { return each.priority.value_or(INT64_MAX); });
    return env_.context.sources.error_count() == errors && is_complete_ ? std::optional(std::move(chart_))
                                                                        : std::nullopt;
  }

 private:
  void declare(const syntax::Transition& transition) {
    if (transition.name) {
      if (const auto [entry, added] = named_.emplace(text::upper(transition.name->text), &transition); !added) {
        report_duplicate(env_.context, *transition.name, entry->second->name->span);
      }
    } else if (transition.from.empty()) {
      env_.report(Code::bad_chart, transition.span, "a transition needs FROM and TO");
    }
  }

  const syntax::Expression* condition_of(const syntax::Transition& transition) const {
    const auto* name = transition.condition->as<syntax::Name>();
    const auto named = name != nullptr ? named_.find(text::upper(name->text)) : named_.end();
    return (named != named_.end() && named->second->from.empty() ? named->second : &transition)->condition.get();
  }

  std::vector<std::size_t> steps(const std::vector<syntax::Name>& names) {
    std::set<std::size_t> indices;
    for (const syntax::Name& name : names) {
      const auto found = steps_.find(text::upper(name.text));
      if (found == steps_.end()) {
        text::Suggestion suggestion(name.text);
        for (const syntax::Step& step : chart_.written.steps) {
          suggestion.consider(step.name.text);
        }
        env_.report(Code::unknown_name, name.span, fmt::format("there is no step '{}'", name.text), suggestion.hint());
        is_complete_ = false;
      } else if (!indices.insert(found->second).second) {
        env_.report(Code::bad_chart, name.span, fmt::format("'{}' is in this list twice", name.text));
      }
    }
    return {indices.begin(), indices.end()};
  }

  std::optional<typed::WideInteger> priority(const syntax::Transition& transition) {
    if (transition.settings.empty()) {
      return std::nullopt;
    }
    const syntax::Argument& setting = transition.settings.front();
    if (transition.settings.size() > 1 || !setting.name || setting.output ||
        !text::same_name(setting.name->text, "PRIORITY")) {
      env_.report(Code::bad_chart, transition.settings.back().value->span,
                  "a transition's one setting is written as (PRIORITY := 1)");
      return std::nullopt;
    }
    return constant_integer(env_, *setting.value, {0, INT32_MAX}, "a priority");
  }

  Environment& env_;
  Chart chart_;
  std::unordered_map<std::string, std::size_t> steps_;
  std::unordered_map<std::string, const syntax::Transition*> named_;
  bool is_complete_ = true;
};

}  // namespace

std::optional<Chart> resolve_chart(Environment& env, const syntax::Chart& written) {
  return ChartResolver(env, written).run();
}

}  // namespace takt::compiler::lowering

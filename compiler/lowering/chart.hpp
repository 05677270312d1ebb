#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// The steps and transitions of a sequential function chart, with their names resolved.
struct Chart {
  struct Transition {
    const syntax::Transition* written;
    /// The transition's own, or the one that it names.
    const syntax::Expression* condition;
    /// Indices of `written.steps`, in ascending order.
    std::vector<std::size_t> from;
    std::vector<std::size_t> to;
    std::optional<typed::WideInteger> priority;
  };

  const syntax::Chart& written;
  /// In the order in which they are tried: by priority, and then as written.
  std::vector<Transition> transitions;
};

/// Nothing, and reported, if a name is wrong.
std::optional<Chart> resolve_chart(Environment& env, const syntax::Chart& written);

/// Warns of steps that never become active, and of parallel branches that are unsafe or never meet.
void check_structure(Environment& env, const Chart& chart);

/// One call of the chart: its transitions, and then its actions.
typed::Statements lower_chart(Environment& env, const Chart& chart);

/// The chart in Graphviz's language.
std::string draw_chart(const source::Sources& sources, std::string_view name, const Chart& chart);

}  // namespace takt::compiler::lowering

#include <fmt/core.h>

#include "compiler/lowering/chart.hpp"

namespace takt::compiler::lowering {
namespace {

/// The user's text for a quoted Graphviz string, on one line. Graphviz also reads HTML entities there.
std::string escaped(std::string_view text) {
  constexpr std::size_t longest = 400;
  std::string result;
  for (const char each : text) {
    const auto byte = static_cast<unsigned char>(each);
    if (result.size() >= longest && (byte & 0xC0U) != 0x80U) {
      return result + "...";
    }
    if (byte <= ' ' || byte == 0x7F) {
      result += result.ends_with(' ') ? "" : " ";
    } else {
      result += each == '"' ? "\\\"" : each == '\\' ? "\\\\" : each == '&' ? "&amp;" : std::string(1, each);
    }
  }
  return result;
}

std::string condition_text(const source::Sources& sources, const Chart::Transition& transition) {
  std::string text = transition.written->name ? escaped(transition.written->name->text) + ": " : "";
  if (const auto* list = transition.written->condition->as<syntax::InstructionList>()) {
    for (const syntax::Instruction& instruction : list->instructions) {
      text += escaped(sources.text_of(instruction.span)) + "\\l";
    }
  } else {
    text += escaped(sources.text_of(transition.written->condition->span));
  }
  return transition.priority ? fmt::format("[{}] {}", analysis::to_string(*transition.priority), text) : text;
}

}  // namespace

std::string draw_chart(const source::Sources& sources, std::string_view name, const Chart& chart) {
  std::string dot = fmt::format(
      "digraph \"{0}\" {{\n  label=\"{0}\";\n  labelloc=t;\n  fontname=Helvetica;\n  ranksep=0.3;\n", escaped(name));
  dot += "  node [shape=box, fontname=Helvetica];\n  edge [arrowsize=0.6];\n";
  const std::vector<syntax::Step>& steps = chart.written.steps;
  const auto step_node = [&](std::size_t index) { return fmt::format("\"{}\"", steps[index].name.text); };
  // Graphviz ranks from the first node that it reads, so the initial steps go first.
  for (const bool initial : {true, false}) {
    for (std::size_t index = 0; index < steps.size(); ++index) {
      if (steps[index].initial != initial) {
        continue;
      }
      std::string label = escaped(steps[index].name.text) + "\\n";
      for (const syntax::ExpressionPtr& association : steps[index].associations) {
        label += escaped(sources.text_of(association->span)) + "\\l";
      }
      dot += fmt::format("  {} [label=\"{}\"{}];\n", step_node(index), label, initial ? ", peripheries=2" : "");
    }
  }
  for (const Chart::Transition& transition : chart.transitions) {
    const std::string node = fmt::format("\"transition {}\"", &transition - chart.transitions.data() + 1);
    const bool is_parallel = transition.from.size() > 1 || transition.to.size() > 1;
    dot += fmt::format("  {} [label=\"{}\", shape=underline, fontsize=11, height=0.2, penwidth={}];\n", node,
                       condition_text(sources, transition), is_parallel ? 5 : 2);
    for (const std::size_t step : transition.from) {
      dot += fmt::format("  {} -> {} [arrowhead=none];\n", step_node(step), node);
    }
    for (const std::size_t step : transition.to) {
      dot += fmt::format("  {} -> {};\n", node, step_node(step));
    }
  }
  return dot + "}\n";
}

}  // namespace takt::compiler::lowering

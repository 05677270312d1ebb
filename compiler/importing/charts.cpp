#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ranges>

#include "compiler/importing/chart_graph.hpp"
#include "compiler/importing/networks.hpp"
#include "compiler/importing/st_text.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

/// CODESYS knows the properties of a chart's elements by these numbers.
constexpr std::array step_actions{Pair{"a6b08bd8-b696-47e3-9cbf-7408b61c9ff8", "__ENTRY"},
                                  Pair{"700a583f-b4d4-43e4-8c14-629c7cd3bec8", "__ACTIVE"},
                                  Pair{"a2621e18-7de3-4ea6-ae6d-89e9e0b7befd", "__EXIT"}};
constexpr std::string_view minimum_time = "cacf1a68-236e-47c2-b7b1-1cf9199718cb";
constexpr std::string_view excluded = "01580b27-6378-448b-8ecb-0e4b795b58d6";

MappedText property(const Element& element, std::string_view number) {
  for (const Element& each : element.addition("attributes").children("attribute")) {
    if (each.value("guid") == number) {
      return trimmed(each.text());
    }
  }
  return {};
}

std::unordered_map<std::string, Element> by_name(const std::vector<Element>& elements) {
  std::unordered_map<std::string, Element> result;
  for (const Element& each : elements) {
    result.emplace(text::upper(each.value("name")), each);
  }
  return result;
}

class ChartWriter {
 public:
  ChartWriter(Routine& routine, const Element& language, const Element& pou)
      : routine_(routine),
        input_(routine.file.input),
        graph_(routine, language),
        has_members_(routine.file.producer == Producer::codesys) {
    if (!has_members_) {
      actions_ = by_name(pou.child("actions").children("action"));
      conditions_ = by_name(pou.child("transitions").children("transition"));
    }
    input_.spend(actions_.size() + conditions_.size(), language.span());
    for (ChartGraph::Sheet& sheet : graph_.sheets) {
      networks_.emplace_back(sheet.routine, *sheet.diagram);
    }
  }

  MappedText run() {
    const std::vector<std::size_t> order = step_order();
    const MappedText transitions = this->transitions();
    MappedText steps;
    for (const std::size_t index : order) {
      steps += step(graph_.steps[index]);
    }
    for (const ChartGraph::Sheet& sheet : graph_.sheets) {
      take_variables(sheet.routine);
    }
    return steps + transitions + bodies_;
  }

 private:
  void take_variables(const Routine& other) {
    routine_.variables += other.variables;
    routine_.memories += other.memories;
  }

  /// Actions run in the order in which they are written. Beremiz follows the chart from its initial steps for that.
  std::vector<std::size_t> step_order() {
    std::vector<std::size_t> order;
    is_reached_.resize(graph_.steps.size());
    for (std::size_t first = 0; first < graph_.steps.size(); ++first) {
      for (std::vector<std::size_t> waiting(graph_.steps[first].is_initial ? 1 : 0, first); !waiting.empty();) {
        const std::size_t index = waiting.back();
        waiting.pop_back();
        if (is_reached_[index]) {
          continue;
        }
        is_reached_[index] = true;
        order.push_back(index);
        const std::vector<std::size_t>& leaving = graph_.steps[index].leaving;
        for (const std::size_t each : std::views::reverse(leaving)) {
          const std::vector<std::size_t>& to = graph_.transitions[each].to;
          input_.spend(to.size(), graph_.transitions[each].node->xml.span());
          waiting.insert(waiting.end(), to.rbegin(), to.rend());
        }
      }
    }
    for (std::size_t index = 0; index < graph_.steps.size(); ++index) {
      order.insert(order.end(), is_reached_[index] ? 0 : 1, index);
    }
    if (has_members_) {
      std::ranges::sort(order);
    }
    return order;
  }

  MappedText counted(const Node& node, MappedText text) {
    if (is_true(property(node.xml, excluded).text())) {
      input_.fail(Code::unsupported, node.xml.span(), "an element of a chart cannot be excluded from the build");
    }
    input_.spend(text.size(), node.xml.span());
    return text;
  }

  MappedText step(const ChartGraph::Step& step) {
    const Element& xml = step.node->xml;
    MappedText result = xml.at(step.is_initial ? "INITIAL_STEP " : "STEP ") + step.name + ":\n";
    for (const auto& [number, qualifier] : step_actions) {
      if (const MappedText name = property(xml, number); !name.empty()) {
        result += checked_expression(input_, name) + fmt::format("({});\n", qualifier);
      }
    }
    for (std::size_t index = 0; index < step.actions.size(); ++index) {
      result += association(step.actions[index], fmt::format("__{}_{}", step.name.text(), index + 1));
    }
    // As in Beremiz, the blocks before conditions run among the actions, so a transition sees them a call later.
    if (step.is_initial && !condition_blocks_.empty()) {
      conditions_action_ = "__conditions_" + step.name.text();
      bodies_ += xml.at("ACTION " + conditions_action_ + ":\n") + std::exchange(condition_blocks_, {}) + "END_ACTION\n";
    }
    // The first call may leave the initial step before that has stored anything.
    if (!conditions_action_.empty()) {
      result += xml.at(conditions_action_ + "(S);\n");
    }
    return counted(*step.node, result + "END_STEP\n");
  }

  void write_action(const MappedText& name, const Element& body) {
    Routine routine{routine_.file, routine_.name + "." + name.text()};
    bodies_ += "ACTION " + name + ":\n" + code(routine, language_of(body)) + "END_ACTION\n";
    take_variables(routine);
  }

  MappedText association(const Element& action, const std::string& own_name) {
    MappedText name = checked_expression(input_, action.child("reference").attribute("name"));
    if (const Element body = action.child("inline")) {
      name = action.at(own_name);
      write_action(name, body);
    } else if (name.empty()) {
      input_.fail(Code::bad_diagram, action.span(), "this action has neither a name nor a body");
    } else if (auto declared = actions_.extract(text::upper(name.text()))) {
      write_action(checked_name(input_, declared.mapped().attribute("name")), declared.mapped().child("body"));
    }
    const std::string qualifier = text::upper(action.value("qualifier"));
    const bool is_timed = qualifier.find_first_of("LD") != std::string::npos;
    const MappedText duration = is_timed ? checked_expression(input_, action.attribute("duration")) : "";
    return name + "(" + (qualifier.empty() ? "N" : checked_name(input_, action.attribute("qualifier"))) +
           (duration.empty() ? "" : ", ") + duration + ");\n";
  }

  MappedText names(const Element& xml, const std::vector<std::size_t>& steps) const {
    std::string list;
    for (const std::size_t index : steps) {
      list += (list.empty() ? "" : ", ") + graph_.steps[index].name.text();
    }
    return xml.at(steps.size() == 1 ? list : "(" + list + ")");
  }

  /// Of the branches of a choice, the first that is written goes first.
  MappedText transitions() {
    std::vector<const ChartGraph::Transition*> order;
    std::ranges::transform(graph_.transitions, std::back_inserter(order), [](const auto& each) { return &each; });
    std::ranges::stable_sort(order, {}, [](const auto* each) { return each->node->x; });
    MappedText result;
    for (const ChartGraph::Transition* each : order) {
      const Element& xml = each->node->xml;
      if (each->from.empty() || each->to.empty()) {
        if (std::ranges::any_of(each->from, [&](std::size_t step) { return is_reached_[step]; })) {
          input_.fail(Code::bad_diagram, xml.span(), "this transition leads to no step");
        }
        input_.leave_out(xml.span(), "this transition is left out, as no active step leads to it");
        continue;
      }
      const MappedText priority = checked_expression(input_, xml.attribute("priority"));
      result +=
          counted(*each->node, xml.at("TRANSITION ") + (priority.empty() ? "" : "(PRIORITY := " + priority + ")") +
                                   " FROM " + names(xml, each->from) + " TO " + names(xml, each->to) +
                                   condition(*each) + "\nEND_TRANSITION\n");
    }
    return result;
  }

  MappedText condition(const ChartGraph::Transition& transition) {
    const Node& node = *transition.node;
    const Element written = node.xml.child("condition");
    const Element reference = written.child("reference");
    const auto named = conditions_.find(text::upper(reference.value("name")));
    const Element holder = named != conditions_.end() ? named->second : written.child("inline");
    const Element language = language_of(named != conditions_.end() ? holder.child("body") : holder);
    const bool is_negated = written.flag("negated");
    input_.spend(holder ? std::min<std::size_t>(holder.end(), input_.file.content().size()) - holder.span().offset : 0,
                 node.xml.span());
    if (language.tag() == "IL") {
      return ":\n" + checked_code(input_, language.text()) + (is_negated ? "\nNOT" : "");
    }
    MappedText value;
    if (language.tag() == "ST") {
      value = bare_condition(input_, language.text());
    } else if (language) {
      value = drawn_condition(node, holder.value("name"), language);
    } else if (reference) {
      value = bare_condition(input_, reference.attribute("name"));
    } else {
      value = networks_[transition.sheet].condition(node, node.inputs[1]);
      condition_blocks_ += networks_[transition.sheet].take();
    }
    value = is_negated ? "NOT (" + value + ")" : value;
    for (const std::size_t index : transition.from) {
      const ChartGraph::Step& step = graph_.steps[index];
      if (const MappedText time = checked_expression(input_, property(step.node->xml, minimum_time)); !time.empty()) {
        value = "(" + value + ") AND " + step.name + ".T >= (" + time + ")";
      }
    }
    return " := " + value + ";";
  }

  /// A diagram that writes to a variable or coil with the transition's name.
  MappedText drawn_condition(const Node& transition, const std::string& name, const Element& language) {
    const auto [known, is_new] = drawn_conditions_.try_emplace(language.span().offset);
    if (!is_new) {
      return known->second;
    }
    Routine routine{routine_.file, routine_.name + "." + (is_name(name) ? name : std::to_string(transition.id))};
    const Diagram diagram(routine, language);
    const auto result = std::ranges::find_if(diagram.nodes, [&](const Node& each) {
      return (each.shape == Shape::out_variable || each.shape == Shape::coil) &&
             (name.empty() || text::same_name(each.operand.text(), name));
    });
    if (result == diagram.nodes.end()) {
      input_.fail(Code::bad_diagram, transition.xml.span(),
                  "this transition's diagram has no variable or coil with the transition's name");
    }
    for (const Node& other : diagram.nodes) {
      if (&other != &*result && (other.shape == Shape::out_variable || other.shape == Shape::coil)) {
        input_.leave_out(other.xml.span(),
                         "this element is left out, as a transition's diagram gives only its condition");
      }
    }
    NetworkWriter networks(routine, diagram);
    const MappedText value = networks.condition(*result, result->inputs[0]);
    condition_blocks_ += networks.take();
    take_variables(routine);
    return known->second = value;
  }

  Routine& routine_;
  Input& input_;
  ChartGraph graph_;
  /// Whether the actions and conditions that have names are written elsewhere.
  bool has_members_;
  /// One for each sheet.
  std::deque<NetworkWriter> networks_;
  /// Those that are not yet written.
  std::unordered_map<std::string, Element> actions_;
  std::unordered_map<std::string, Element> conditions_;
  std::map<std::uint32_t, MappedText> drawn_conditions_;
  std::vector<bool> is_reached_;
  MappedText condition_blocks_;
  std::string conditions_action_;
  MappedText bodies_;
};

}  // namespace

MappedText chart(Routine& routine, const Element& language, const Element& pou) {
  return ChartWriter(routine, language, pou).run();
}

}  // namespace takt::compiler::importing

#include "compiler/importing/diagram.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "compiler/importing/st_text.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

using enum Shape;
using Named = std::pair<std::string_view, Shape>;

constexpr std::array shapes{Named{"block", block},
                            Named{"inVariable", in_variable},
                            Named{"outVariable", out_variable},
                            Named{"inOutVariable", in_out_variable},
                            Named{"leftPowerRail", rail},
                            Named{"contact", contact},
                            Named{"coil", coil},
                            Named{"connector", connector},
                            Named{"continuation", continuation},
                            Named{"label", label},
                            Named{"jump", jump},
                            Named{"return", return_to_caller},
                            Named{"step", step},
                            Named{"macroStep", macro_step},
                            Named{"jumpStep", jump_step},
                            Named{"transition", transition},
                            Named{"actionBlock", action_block},
                            Named{"selectionDivergence", selection_divergence},
                            Named{"selectionConvergence", selection_convergence},
                            Named{"simultaneousDivergence", parallel_divergence},
                            Named{"simultaneousConvergence", parallel_convergence}};
constexpr std::array<std::string_view, 6> decorations{"comment", "rightPowerRail", "vendorElement",
                                                      "error",   "addData",        "documentation"};

template <typename Number>
std::optional<Number> number(const Element& element, std::string_view attribute) {
  const std::string text = element.value(attribute);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(static_cast<double>(value))
             ? std::optional(value)
             : std::nullopt;
}

double coordinate(const Element& point, std::string_view axis) { return number<double>(point, axis).value_or(0); }

/// An inOutVariable has one set for each `side`: "In" and "Out".
Modifiers modifiers_of(const Element& element, const std::string& side = "") {
  using Edge = Modifiers::Edge;
  using Storage = Modifiers::Storage;
  const std::string edge = element.value("edge" + side);
  const std::string storage = element.value("storage" + side);
  return {element.flag("negated" + side),
          edge == "rising"    ? Edge::rising
          : edge == "falling" ? Edge::falling
                              : Edge::none,
          storage == "set"     ? Storage::set
          : storage == "reset" ? Storage::reset
                               : Storage::none};
}

/// CODESYS shows what is still to be filled in as question marks, and lets a condition end in a semicolon.
MappedText operand_of(const Input& input, const MappedText& written) {
  const MappedText bare = trimmed(written);
  return checked_expression(
      input, bare.part(0, bare.text() == "???" ? 0 : bare.size() - (bare.text().ends_with(';') ? 1 : 0)));
}

}  // namespace

Diagram::Diagram(Routine& routine, const Element& language)
    : language(language), routine_(routine), input_(routine.file.input) {
  for (const Element& each : language.children()) {
    if (const auto* const found = std::ranges::find(shapes, each.tag(), &Named::first); found != shapes.end()) {
      add(each, found->second);
    } else if (std::ranges::count(decorations, each.tag()) == 0) {
      input_.fail(Code::bad_diagram, each.span(),
                  fmt::format("POU '{}' has an element that is not known", routine.name));
    } else if (each.addition("ParallelBranch").value("mode") == "sce") {
      input_.leave_out(each.span(),
                       "short-circuit evaluation is left out: the blocks of all these branches always run");
    }
  }
  std::unordered_map<std::string, std::size_t> connectors;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    for (std::size_t pin = 0; pin < node.inputs.size(); ++pin) {
      const Element& holder = node.inputs[pin].xml;
      for (const Element& point : holder.children("connectionPointIn")) {
        connect(index, pin, point);
      }
      // Version 1.0 has the wires of a condition right inside it.
      connect(index, pin, holder.tag() == "condition" ? holder : Element());
    }
    // Those without a name are the corners of wires in CFC.
    if (const std::string name = text::upper(node.xml.value("name"));
        node.shape == connector && !name.empty() && !connectors.emplace(name, index).second) {
      fail(node, "another connector has the same name");
    }
  }
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (nodes[index].shape == continuation) {
      const auto found = connectors.find(text::upper(nodes[index].xml.value("name")));
      if (found == connectors.end()) {
        fail(nodes[index], "no connector has this continuation's name");
      }
      join({found->second, 0}, {index, 0});
    }
  }
}

void Diagram::fail(const Node& node, std::string message, std::string hint) const {
  input_.fail(Code::bad_diagram, node.xml.span(), std::move(message), std::move(hint));
}

void Diagram::add(const Element& written, Shape shape) {
  const std::optional<std::uint64_t> id = number<std::uint64_t>(written, "localId");
  const std::string subject =
      fmt::format("POU '{}', {}{}", routine_.name, written.tag(), id ? fmt::format(" {}", *id) : "");
  input_.spend(subject.size(), written.span());
  input_.translation.subjects[written.span().offset] = {written.end(), subject};

  const Element position = written.child("position");
  Node& node =
      nodes.emplace_back(Node{written, shape, id.value_or(0), coordinate(position, "x"), coordinate(position, "y")});
  if (!id || !by_id_.emplace(*id, nodes.size() - 1).second) {
    fail(node, id ? "another element has the same localId" : "this element needs a number as its localId");
  }
  // Other than in CFC, 0 stands for none.
  node.order = number<std::uint64_t>(written, "executionOrderId");
  node.order = node.order == 0U && language.tag() != "CFC" ? std::nullopt : node.order;
  if (shape == block) {
    node.type = checked_type(input_, written.attribute("typeName"));
    node.operand = operand_of(input_, written.attribute("instanceName"));
    return read_pins(node);
  }
  node.inputs.push_back({written, "", modifiers_of(written, shape == in_out_variable ? "In" : "")});
  node.outputs.push_back({written, "", modifiers_of(written, shape == in_out_variable ? "Out" : "")});
  if (shape == transition) {
    node.inputs.push_back({written.child("condition")});
  }
  const bool is_ladder = shape == contact || shape == coil;
  node.operand = operand_of(input_, written.child(is_ladder ? "variable" : "expression").text());
  if (is_ladder && node.operand.empty()) {
    fail(node, "this element has no variable");
  }
}

void Diagram::read_pins(Node& block) {
  std::unordered_map<std::string, std::size_t> inputs;
  const auto pin_of = [&](const Element& written, std::string_view point) {
    const MappedText name = trimmed(written.attribute("formalParameter"));
    return Pin{written, name.empty() ? "" : text::upper(checked_name(input_, name).text()), modifiers_of(written),
               operand_of(input_, written.child(point).child("expression").text())};
  };
  for (const char* const list : {"inputVariables", "inOutVariables"}) {
    for (const Element& written : block.xml.child(list).children("variable")) {
      block.inputs.push_back(pin_of(written, "connectionPointIn"));
      inputs.emplace(block.inputs.back().key, block.inputs.size() - 1);
    }
  }
  // Beremiz lists a VAR_IN_OUT among both the inputs and the outputs.
  for (const char* const list : {"outputVariables", "inOutVariables"}) {
    for (const Element& written : block.xml.child(list).children("variable")) {
      Pin& pin = block.outputs.emplace_back(pin_of(written, "connectionPointOut"));
      if (const auto input = inputs.find(pin.key); input != inputs.end() && !pin.key.empty()) {
        pin.through = input->second;
      }
    }
  }
}

void Diagram::connect(std::size_t node, std::size_t pin, const Element& point) {
  if (nodes[node].shape != block && point.child("expression")) {
    nodes[node].inputs[pin].expression = operand_of(input_, point.child("expression").text());
  }
  for (const Element& connection : point.children("connection")) {
    const std::optional<std::uint64_t> id = number<std::uint64_t>(connection, "refLocalId");
    const auto source = id ? by_id_.find(*id) : by_id_.end();
    if (source == by_id_.end()) {
      input_.fail(Code::bad_diagram, connection.span(), "this connection comes from no element that has an output");
    }
    if (nodes[source->second].shape != in_variable || !nodes[source->second].operand.empty()) {
      join({source->second, output_of(source->second, connection)}, {node, pin});
    }
  }
}

std::size_t Diagram::output_of(std::size_t source, const Element& connection) {
  const Node& node = nodes[source];
  if (node.shape != block) {
    return 0;
  }
  input_.spend(node.outputs.size(), connection.span());
  const std::string key = text::upper(connection.value("formalParameter"));
  auto found = std::ranges::find(node.outputs, key, &Pin::key);
  // Old files tell the pin only by where the wire ends.
  if (const std::vector<Element> points = connection.children("position");
      found == node.outputs.end() && key.empty() && !points.empty()) {
    const double y = coordinate(points.back(), "y") - node.y;
    found = std::ranges::find_if(node.outputs, [&](const Pin& pin) {
      const Element place = pin.xml.child("connectionPointOut").child("relPosition");
      return place && coordinate(place, "y") == y;
    });
  }
  const auto is_data = [](const Pin& pin) { return pin.key != "ENO" && !pin.through; };
  if (found == node.outputs.end() && key != "ENO" && (key.empty() || routine_.file.producer == Producer::codesys) &&
      (node.operand.empty() || std::ranges::count_if(node.outputs, is_data) == 1)) {
    found = std::ranges::find_if(node.outputs, is_data);
  }
  if (found == node.outputs.end()) {
    input_.fail(Code::bad_diagram, connection.span(),
                fmt::format("this connection comes from no output of block {}", node.id));
  }
  return static_cast<std::size_t>(found - node.outputs.begin());
}

void Diagram::join(End from, End to) {
  const auto warn_of_storage = [&](const Node& node, const Pin& pin) {
    if (node.shape == block && pin.modifiers.storage != Modifiers::Storage::none) {
      input_.leave_out(pin.xml.span(), "set or reset at this pin is left out: its wire carries the plain value");
    }
  };
  warn_of_storage(nodes[from.node], nodes[from.node].outputs[from.pin]);
  warn_of_storage(nodes[to.node], nodes[to.node].inputs[to.pin]);
  nodes[to.node].inputs[to.pin].wires.push_back(from);
  nodes[from.node].outputs[from.pin].wires.push_back(to);
}

void sort_by_position(const Diagram& diagram, std::vector<std::size_t>& indices) {
  // Beremiz takes elements that are less than this apart to be in one row.
  constexpr double row_height = 10;
  const auto y_of = [&](std::size_t index) { return diagram.nodes[index].y; };
  std::ranges::stable_sort(indices, {}, y_of);
  for (auto row = indices.begin(); row != indices.end();) {
    const auto end =
        std::find_if(row + 1, indices.end(), [&](std::size_t each) { return y_of(each) - y_of(*row) >= row_height; });
    std::ranges::stable_sort(row, end, {}, [&](std::size_t index) { return diagram.nodes[index].x; });
    row = end;
  }
}

}  // namespace takt::compiler::importing

#include "compiler/importing/networks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/importing/st_text.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

using enum Shape;

/// Longer expressions go through a variable, which keeps brackets shallow and the text linear in the diagram.
constexpr std::size_t longest_expression = 400;

bool is_contact_or_coil(const Node& node) { return node.shape == contact || node.shape == coil; }

MappedText bracketed(const MappedText& expression) {
  const bool is_plain =
      std::ranges::all_of(expression.text(), [](char each) { return is_word_character(each) || each == '.'; });
  return is_plain ? expression : MappedText::at(expression.origin(), "(") + expression + ")";
}

}  // namespace

NetworkWriter::NetworkWriter(Routine& routine, const Diagram& diagram)
    : routine_(routine), diagram_(diagram), producer_(routine.file.producer), states_(diagram.nodes.size()) {}

MappedText NetworkWriter::statements() {
  std::map<std::string, bool> is_target;
  for (const Node& node : diagram_.nodes) {
    if (node.shape == label && !is_target.emplace(text::upper(node.xml.value("label")), false).second) {
      diagram_.fail(node, "another label has the same name");
    } else if (node.shape >= step) {
      diagram_.fail(node, "this element belongs in an SFC");
    }
  }
  for (const Node& node : diagram_.nodes) {
    if (node.shape == jump) {
      const auto found = is_target.find(text::upper(node.xml.value("label")));
      if (found == is_target.end()) {
        diagram_.fail(node, "no label has the name that this jump gives");
      }
      found->second = true;
    }
  }
  const std::vector<std::size_t> order = execution_order(diagram_, producer_);
  warn_of_order(order);
  for (const std::size_t index : order) {
    // Beremiz reads the contacts again for each coil, where others let the power flow once.
    turn_ += producer_ == Producer::beremiz ? 1 : 0;
    if (const Node& node = diagram_.nodes[index];
        node.shape != label || is_target[text::upper(node.xml.value("label"))]) {
      run(node);
    }
  }
  return take();
}

void NetworkWriter::warn_of_order(std::vector<std::size_t> order) const {
  std::erase_if(order, [&](std::size_t index) {
    const Node& node = diagram_.nodes[index];
    return node.order || node.shape == block || node.operand.empty();
  });
  if (const auto first = std::ranges::adjacent_find(order, std::greater());
      first != order.end() && routine_.file.may_run_as_drawn) {
    routine_.file.input.leave_out(
        diagram_.nodes[*first].xml.span(),
        "the order of drawing is left out: this element runs by its place, and so before one that was drawn earlier",
        "recent versions of the editor run them as they were drawn; check that no result depends on that");
  }
}

MappedText NetworkWriter::condition(const Node& node, const Pin& pin) {
  is_condition_ = true;
  ++turn_;
  const std::optional<Value> value = input(node, pin, true);
  if (!value) {
    diagram_.fail(node, "this element has no condition");
  }
  return modified(node, *value, pin.modifiers).text;
}

MappedText NetworkWriter::take() {
  const MappedText typing = std::exchange(typing_, {});
  return (typing.empty() ? typing : "IF FALSE THEN\n" + typing + "END_IF;\n") + std::exchange(out_, {});
}

void NetworkWriter::emit(const Node& node, const MappedText& statement) {
  routine_.file.input.spend(statement.size(), node.xml.span());
  out_ += node.xml.at() + statement + "\n";
}

/// Online change finds a variable by its name, so that stays when the rest of the diagram is edited.
MappedText NetworkWriter::declare(const Node& node, std::string_view purpose, const MappedText& type, bool lasts) {
  std::string name = fmt::format("__{}_{}_{}", routine_.name, node.id, purpose);
  for (std::size_t at = 0; (at = name.find('.', at)) != std::string::npos;) {
    name.replace(at, 1, "__");
  }
  const std::size_t count = ++state_of(node).names;
  MappedText result = node.xml.at(count == 1 ? name : fmt::format("{}__{}", name, count));
  routine_.file.input.spend(result.size(), node.xml.span());
  (lasts ? routine_.memories : routine_.variables) += result + " : " + type + ";\n";
  return result;
}

MappedText NetworkWriter::keep(const Node& node, const MappedText& value, const MappedText& type) {
  MappedText variable = declare(node, "value", type);
  emit(node, variable + " := " + value + ";");
  return variable;
}

MappedText NetworkWriter::intermediate_type() const {
  // Outside CFC, a network of CODESYS computes like one expression.
  return producer_ == Producer::codesys && diagram_.language.tag() != "CFC" ? "__WIRE" : "__AUTO";
}

void NetworkWriter::run(const Node& node) {
  if (node.shape == block) {
    return call(node);
  }
  const auto name = [&] { return checked_name(routine_.file.input, node.xml.attribute("label")); };
  if (node.shape == label) {
    return emit(node, name() + ": ;");
  }
  // Beremiz runs the blocks before a variable first, even if their number is higher.
  const bool runs_blocks = !node.order || producer_ == Producer::beremiz;
  const Pin& pin = node.inputs[0];
  if (node.shape == jump || node.shape == return_to_caller) {
    const Value condition = input(node, pin, runs_blocks).value_or(Value{"TRUE"});
    emit(node, "IF " + modified(node, condition, pin.modifiers).text + " THEN " +
                   (node.shape == jump ? node.xml.at("JMP ") + name() : node.xml.at("RETURN")) + "; END_IF;");
  } else if (pin.is_connected() && !node.operand.empty()) {
    Value value = node.shape == coil ? passed_on(node, runs_blocks) : *input(node, pin, runs_blocks);
    store(node, node.operand, std::move(value), pin.modifiers, node.shape == coil ? MappedText() : guard_of(pin));
  } else if (node.shape != in_out_variable && !node.operand.empty()) {
    routine_.file.input.leave_out(node.xml.span(), "this element is left out, as nothing is connected to it");
  }
}

void NetworkWriter::store(const Node& node, const MappedText& target, Value value, Modifiers modifiers,
                          const MappedText& guard) {
  using Storage = Modifiers::Storage;
  // To CODESYS a reset is a negated set, and some versions export both marks.
  modifiers.negated = modifiers.negated && (producer_ != Producer::codesys || modifiers.storage != Storage::reset);
  const MappedText result = modified(node, std::move(value), modifiers).text;
  const MappedText statement = modifiers.storage == Storage::none
                                   ? target + " := " + result + ";"
                                   : "IF " + result + " THEN " + target +
                                         (modifiers.storage == Storage::set ? " := TRUE;" : " := FALSE;") + " END_IF;";
  emit(node, guard.empty() ? statement : "IF " + guard + " THEN " + statement + " END_IF;");
}

/// A variable behind a block with EN is written only if the block has run. In Beremiz that holds for ENO itself too.
MappedText NetworkWriter::guard_of(const Pin& pin) {
  const Pin* end = &pin;
  const auto source = [&]() -> const Node& { return diagram_.nodes[end->wires[0].node]; };
  const auto is_wire = [&](const Node& node) {
    return node.shape == connector || (node.shape == continuation && producer_ != Producer::beremiz);
  };
  for (std::size_t count = 0; end->wires.size() == 1 && is_wire(source()) && count < max_wire_depth; ++count) {
    end = source().inputs.data();
  }
  if (end->wires.size() != 1 || (source().outputs[end->wires[0].pin].key == "ENO" && producer_ != Producer::beremiz)) {
    return {};
  }
  const auto enables = [&](const Pin& each) {
    return each.key == "EN" && each.is_connected() && !is_ordinary(source(), each);
  };
  if (std::ranges::none_of(source().inputs, enables)) {
    return {};
  }
  // Of a block whose turn is still to come, the call before counts.
  State& state = state_of(source());
  if (state.succeeded.empty()) {
    state.succeeded = declare(source(), "ENO", "BOOL", true);
  }
  return state.succeeded;
}

std::optional<NetworkWriter::Value> NetworkWriter::input(const Node& node, const Pin& pin, bool runs_blocks) {
  if (pin.wires.empty()) {
    return pin.expression.empty() ? std::nullopt
                                  : std::optional(Value{pin.expression, is_untyped(pin.expression.text())});
  }
  if (++depth_ > max_wire_depth) {
    routine_.file.input.fail(
        Code::limit_exceeded, node.xml.span(),
        fmt::format("more than {} elements lie behind each other here, or wires go in a circle", max_wire_depth));
  }
  Value result = output(pin.wires[0], runs_blocks);
  if (pin.wires.size() > 1) {
    result = {bracketed(result.text)};
    for (const End& end : std::span(pin.wires).subspan(1)) {
      result.text += " OR " + bracketed(output(end, runs_blocks).text);
    }
  }
  --depth_;
  return result;
}

NetworkWriter::Value NetworkWriter::output(End end, bool runs_blocks) {
  const Node& node = diagram_.nodes[end.node];
  Value value;
  switch (node.shape) {
    case rail: value = {node.xml.at("TRUE"), false, true}; break;
    case contact:
    case coil:
    case connector:
    case continuation: value = passed_on(node, runs_blocks); break;
    case in_variable:
    case in_out_variable:
      if (node.operand.empty()) {
        diagram_.fail(node, "this element has no variable");
      }
      value = passed_on(node, runs_blocks);
      break;
    case block:
      if (runs_blocks) {
        call(node);
      }
      value = modified(node, block_output(end), node.outputs[end.pin].modifiers);
      // A chart's conditions are compiled before its actions, where a function's result gets its type.
      if (is_condition_ && instance_of(node).empty()) {
        value = {keep(node, value.text, "BOOL")};
      }
      break;
    default: diagram_.fail(node, "this element gives no value, but something is connected to it");
  }
  routine_.file.input.spend(value.text.size(), node.xml.span());
  return value;
}

/// The output of an element other than a block.
NetworkWriter::Value NetworkWriter::passed_on(const Node& node, bool runs_blocks) {
  State& state = state_of(node);
  if (state.value && state.turn == turn_) {
    return *state.value;
  }
  const Pin& pin = node.outputs[0];
  const bool is_variable = node.shape == in_variable || node.shape == in_out_variable;
  Value value{node.operand, is_variable && is_untyped(node.operand.text())};
  bool is_shared = pin.wires.size() + (node.shape == coil ? 1 : 0) > 1;
  if (is_variable) {
    // One value for several variables, of which the first may be a part of it.
    is_shared =
        is_shared && producer_ == Producer::codesys && diagram_.language.tag() != "CFC" &&
        std::ranges::all_of(pin.wires, [&](End each) { return diagram_.nodes[each.node].shape == out_variable; });
    value = modified(node, std::move(value), pin.modifiers);
  } else {
    // A block on the way may lead back here, and then gives what it gave before. Without one, the depth ends it.
    std::optional<Value> before = input(node, node.inputs[0], runs_blocks);
    if (!before) {
      diagram_.fail(node, "nothing is connected to this element's input");
    }
    if (node.shape == contact) {
      value = modified(node, std::move(value), pin.modifiers);
      value.text = before->is_rail ? value.text : bracketed(before->text) + " AND " + bracketed(value.text);
    } else {
      value = std::move(*before);
    }
    // A rung may also branch behind a connection mark. Other values are not kept there, as they may be a VAR_IN_OUT.
    const auto is_ladder = [&](End each) { return is_contact_or_coil(diagram_.nodes[each.node]); };
    is_shared = is_shared && (is_contact_or_coil(node) || std::ranges::any_of(node.inputs[0].wires, is_ladder) ||
                              std::ranges::any_of(pin.wires, is_ladder));
  }
  if (!is_condition_ && !value.is_untyped && !value.is_rail &&
      (is_shared || (!is_variable && value.text.size() > longest_expression))) {
    value.text = keep(node, value.text, is_contact_or_coil(node) ? "BOOL" : intermediate_type());
  }
  state.turn = turn_;
  return *(state.value = std::move(value));
}

NetworkWriter::Value NetworkWriter::modified(const Node& node, Value value, Modifiers modifiers) {
  if (modifiers.negated) {
    value = {node.xml.at("NOT ") + bracketed(value.text), value.is_untyped};
  }
  if (modifiers.edge == Modifiers::Edge::none) {
    return value;
  }
  const MappedText before = declare(node, "before", "BOOL", true);
  const MappedText now = keep(node, value.text, "BOOL");
  const MappedText pulse = declare(node, "edge", "BOOL");
  const bool is_rising = modifiers.edge == Modifiers::Edge::rising;
  emit(node, pulse + " := " + (is_rising ? now : before) + " AND NOT " + (is_rising ? before : now) + "; " + before +
                 " := " + now + ";");
  return {pulse};
}

}  // namespace takt::compiler::importing

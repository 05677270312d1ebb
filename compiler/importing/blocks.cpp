#include <algorithm>

#include "compiler/importing/networks.hpp"
#include "compiler/importing/st_text.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::importing {
namespace {

/// What CODESYS says that a block is: "operator", "function", "functionblock", "program", "method" and so on.
std::string call_type(const Node& block) { return trimmed(block.xml.addition("CallType").text()).text(); }

MappedText name_of(const Pin& pin) { return trimmed(pin.xml.attribute("formalParameter")); }

void add_to(MappedText& list, const MappedText& argument) { list += (list.empty() ? "" : ", ") + argument; }

/// CODESYS numbers the pins of its operators, whatever the standard calls them.
bool takes_positions(const Node& block) {
  const std::string kind = call_type(block);
  return text::same_name(block.type.text(), "NOT") || kind == "operator" ||
         std::ranges::all_of(block.inputs, [&](const Pin& pin) {
           const std::string name = name_of(pin).text();
           return pin.key == "EN" || name.empty() ||
                  (kind.empty() && name.size() > 2 && name.starts_with("In") && !is_name(name.substr(2)));
         });
}

}  // namespace

struct NetworkWriter::Call {
  /// One for each input; none for EN and for those that are not connected.
  std::vector<std::optional<Value>> values;
  MappedText enable;
  bool by_position = false;

  MappedText list(const Node& block) const {
    MappedText result;
    for (std::size_t index = 0; index < values.size(); ++index) {
      if (values[index]) {
        add_to(result, by_position ? values[index]->text : name_of(block.inputs[index]) + " := " + values[index]->text);
      }
    }
    return result;
  }
};

/// What has the block's outputs as members; nothing for a function, a method or an action.
MappedText NetworkWriter::instance_of(const Node& block) const {
  const std::string kind = call_type(block);
  const auto pou = routine_.file.pous.find(text::upper(block.type.text()));
  if (kind == "program" || (pou != routine_.file.pous.end() && pou->second.value("pouType") == "program")) {
    return block.type;
  }
  const bool is_function = kind == "operator" || kind == "function" || kind == "method" || kind == "action" ||
                           (pou != routine_.file.pous.end() && pou->second.value("pouType") == "function");
  return is_function ? MappedText() : block.operand;
}

/// Editors list a function's result first, and call it OUT, Out1, as the function, or nothing.
bool NetworkWriter::is_result(const Node& block, const Pin& pin) const {
  const auto is_data = [](const Pin& each) { return each.key != "ENO" && !each.through; };
  const std::string type = text::upper(block.type.text());
  const auto named = std::ranges::find_if(block.outputs, [&](const Pin& each) {
    return is_data(each) && (each.key.empty() || each.key == "OUT" || each.key == type.substr(type.rfind('.') + 1));
  });
  if (named != block.outputs.end()) {
    return &pin == &*named;
  }
  const bool has_result =
      producer_ != Producer::codesys || takes_positions(block) || pin.key == "OUT1" || pin.key == "OUT2";
  return has_result && is_data(pin) && &pin == &*std::ranges::find_if(block.outputs, is_data);
}

bool NetworkWriter::is_ordinary(const Node& block, const Pin& pin) const {
  const auto pou = routine_.file.pous.find(text::upper(block.type.text()));
  if (producer_ != Producer::codesys || pou == routine_.file.pous.end()) {
    return false;
  }
  const Element list = pou->second.child("interface");
  for (const Element& section : list.children(pin.key == "EN" ? "inputVars" : "outputVars")) {
    for (const Element& variable : section.children("variable")) {
      routine_.file.input.spend(1, variable.span());
      if (text::same_name(variable.value("name"), pin.key)) {
        return true;
      }
    }
  }
  return false;
}

NetworkWriter::Call NetworkWriter::arguments_of(const Node& block) {
  State& state = state_of(block);
  Call call;
  state.arguments.resize(block.inputs.size());
  for (std::size_t index = 0; index < block.inputs.size(); ++index) {
    const Pin& pin = block.inputs[index];
    // A block with a number takes what the others gave last, and does not make them run.
    std::optional<Value> value = input(block, pin, !block.order);
    if (value) {
      value = modified(block, std::move(*value), pin.modifiers);
      state.arguments[index] = value->text;
    }
    if (value && pin.key == "EN" && !is_ordinary(block, pin)) {
      call.enable = value->text;
      value.reset();
    }
    call.values.push_back(std::move(value));
  }
  for (const Pin& pin : block.outputs) {
    if (!pin.through) {
      continue;
    }
    const std::vector<End>& wires = block.inputs[*pin.through].wires;
    std::optional<Value>& value = call.values[*pin.through];
    if (!value) {
      diagram_.fail(block, "its VAR_IN_OUT '" + name_of(pin).text() + "' is not connected");
    }
    // An instance's output cannot be written, so the block gets a copy.
    if (const Node* source = wires.empty() ? nullptr : &diagram_.nodes[wires[0].node];
        source != nullptr && source->shape == Shape::block && !source->outputs[wires[0].pin].through) {
      state.arguments[*pin.through] = value->text = keep(block, value->text, "__AUTO");
    }
  }
  return call;
}

void NetworkWriter::call(const Node& block) {
  State& state = state_of(block);
  if (std::exchange(state.is_visited, true)) {
    return;
  }
  routine_.file.input.spend(block.outputs.size() * block.outputs.size(), block.xml.span());
  // What is stored for a block comes a call too late for a condition, so the two share no values.
  const bool was_condition = std::exchange(is_condition_, false);
  const std::size_t turn = std::exchange(turn_, was_condition ? SIZE_MAX - block.id : turn_);
  Call call = arguments_of(block);
  state.has_enable = !call.enable.empty();
  const bool gives_enable =
      std::ranges::any_of(block.outputs, [](const Pin& pin) { return pin.key == "ENO" && pin.is_connected(); });
  if (state.has_enable || gives_enable) {
    if (state.succeeded.empty()) {
      state.succeeded = declare(block, "ENO", "BOOL");
    }
    emit(block, state.succeeded + " := " + (state.has_enable ? call.enable : "TRUE") + ";");
  }

  if (const MappedText instance = instance_of(block); !instance.empty()) {
    MappedText list = state.has_enable ? block.xml.at("EN := ") + state.succeeded : "";
    if (const MappedText inputs = call.list(block); !inputs.empty()) {
      add_to(list, inputs);
    }
    if (!state.succeeded.empty()) {
      add_to(list, block.xml.at("ENO => ") + state.succeeded);
    }
    emit(block, instance + "(" + list + ");");
  } else if (const Element code = block.xml.addition("STCode")) {
    emit(block, "IF " + (state.has_enable ? state.succeeded : "TRUE") + " THEN\n" +
                    checked_code(routine_.file.input, code.text()) + "\nEND_IF;");
  } else {
    call_function(block, call);
  }
  state.is_complete = true;

  for (std::size_t index = 0; index < block.outputs.size(); ++index) {
    if (const Pin& pin = block.outputs[index]; !pin.expression.empty()) {
      store(block, pin.expression, block_output({static_cast<std::size_t>(&block - diagram_.nodes.data()), index}),
            pin.modifiers, state.has_enable && pin.key != "ENO" ? state.succeeded : "");
    }
  }
  is_condition_ = was_condition;
  turn_ = turn;
}

void NetworkWriter::call_function(const Node& block, Call& call) {
  State& state = state_of(block);
  const auto node = static_cast<std::size_t>(&block - diagram_.nodes.data());
  const auto given = std::ranges::count_if(call.values, [](const auto& value) { return value.has_value(); });
  const auto wanted = std::ranges::count_if(block.inputs, [](const Pin& pin) { return pin.key != "EN"; });
  if (given < wanted && (given == 0 || shares_type(block, block.inputs.size() - 1)) &&
      std::ranges::none_of(block.outputs, &Pin::is_connected)) {
    return routine_.file.input.leave_out(block.xml.span(),
                                         "this function is left out, as it lacks inputs and nothing uses it");
  }
  call.by_position = takes_positions(block);
  if (call.by_position && given < wanted) {
    diagram_.fail(block, "an input of this function is not connected");
  }

  bool is_generic = has_open_result(block);
  bool is_typed = false;
  std::size_t size = 0;
  for (std::size_t index = 0; index < call.values.size(); ++index) {
    if (call.values[index] && shares_type(block, index)) {
      is_generic = true;
      is_typed = is_typed || !call.values[index]->is_untyped;
      size += call.values[index]->text.size();
    }
  }
  constexpr std::size_t longest_inline = 400;
  if (is_generic && !is_typed && size < longest_inline && state.outputs.empty() &&
      !routine_.file.pous.contains(text::upper(block.type.text()))) {
    return write_inline(block, call);
  }

  MappedText list = call.list(block);
  // One that is declared elsewhere may have an EN of its own.
  if (state.has_enable && (list.empty() || !call.by_position) &&
      (call_type(block) == "method" || call_type(block) == "function")) {
    add_to(list, block.xml.at("EN := TRUE"));
  }
  MappedText result;
  MappedText otherwise;
  // Without ENO to tell, and always in Beremiz, a function that has not run gives initial values.
  const bool clears =
      state.has_enable && (producer_ == Producer::beremiz || std::ranges::count(block.outputs, "ENO", &Pin::key) == 0);
  for (std::size_t index = 0; index < block.outputs.size(); ++index) {
    const Pin& pin = block.outputs[index];
    // In CODESYS, a box whose EN is not the function's has an ENO of its own too.
    if (pin.key == "ENO" && !state.succeeded.empty() &&
        (producer_ != Producer::codesys || (!state.has_enable && is_ordinary(block, pin)))) {
      add_to(list, name_of(pin) + " => " + state.succeeded);
    }
    if (pin.key == "ENO" || pin.through || !pin.is_connected()) {
      continue;
    }
    const MappedText variable = output_variable({node, index});
    if (!is_result(block, pin)) {
      add_to(list, name_of(pin) + " => " + variable);
      continue;
    }
    result = variable + " := ";
    if (clears) {
      const MappedText initial = declare(block, "initial", "__AUTO");
      otherwise = " ELSIF FALSE THEN " + initial + " := " + variable + "; ELSE " + variable + " := " + initial + ";";
    }
  }
  // A method or an action of another POU has its instance beside its name.
  const MappedText callee =
      block.operand.empty() || call_type(block) == "function" || call_type(block).empty()
          ? block.type
          : block.operand + "." + block.type.part(block.type.text().rfind('.') + 1, block.type.size());
  if (result.empty() && (call.by_position || is_generic) && given > 0) {
    result = declare(block, "unused", "__AUTO") + " := ";
  }
  const MappedText statement = result + callee + "(" + list + ");";
  emit(block, state.has_enable ? "IF " + state.succeeded + " THEN " + statement + otherwise + " END_IF;" : statement);
}

/// A variable would fix the type of something like SEL(g, 1, 2), so such a call is written where it is used.
void NetworkWriter::write_inline(const Node& block, Call& call) {
  State& state = state_of(block);
  const bool keeps_result =
      state.has_enable && producer_ != Producer::beremiz && std::ranges::count(block.outputs, "ENO", &Pin::key) > 0;
  const MappedText has_result = keeps_result ? declare(block, "ran", "BOOL", true) : state.succeeded;
  MappedText stores = keeps_result ? has_result + " := TRUE; " : MappedText();
  for (std::optional<Value>& value : call.values) {
    if (value && !value->is_untyped) {
      const MappedText variable = declare(block, "value", "__AUTO", keeps_result);
      stores += variable + " := " + value->text + "; ";
      value->text = variable;
    }
  }
  if (!stores.empty()) {
    emit(block, state.has_enable ? "IF " + state.succeeded + " THEN " + stores + "END_IF;" : stores);
  }
  const MappedText result = block.type + "(" + call.list(block) + ")";
  state.value = {state.has_enable ? block.xml.at("SEL(") + has_result + ", 0, " + result + ")" : result, true};
}

NetworkWriter::Value NetworkWriter::block_output(End end) {
  const Node& block = diagram_.nodes[end.node];
  const Pin& pin = block.outputs[end.pin];
  State& state = states_[end.node];
  if (pin.key == "ENO") {
    if (state.succeeded.empty()) {
      state.succeeded = declare(block, "ENO", "BOOL");
    }
    return {state.succeeded};
  }
  if (pin.through) {
    const std::optional<Value> passed =
        state.is_complete ? Value{state.arguments[*pin.through]} : input(block, block.inputs[*pin.through], false);
    if (!passed) {
      diagram_.fail(block, "its VAR_IN_OUT '" + name_of(pin).text() + "' is not connected");
    }
    return *passed;
  }
  if (const MappedText instance = instance_of(block); !instance.empty()) {
    return {instance + "." + name_of(pin)};
  }
  if (state.value) {
    return *state.value;
  }
  // Feedback: the value is that of the call before, and the function cannot tell its type yet.
  state.outputs.resize(block.outputs.size());
  if (state.outputs[end.pin].empty()) {
    const std::optional<WireType> type = wire_type(routine_, diagram_, end);
    if (!type) {
      diagram_.fail(block, "this function's result is used before it has run, and nothing tells its type",
                    "connect a variable to its output");
    }
    state.outputs[end.pin] = declare(block, pin.key, type->is_expression ? "__AUTO" : type->text, true);
    if (type->is_expression) {
      typing_ += state.outputs[end.pin] + " := " + type->text + ";\n";
    }
  }
  return {state.outputs[end.pin]};
}

MappedText NetworkWriter::output_variable(End end) {
  const Node& block = diagram_.nodes[end.node];
  std::vector<MappedText>& outputs = states_[end.node].outputs;
  outputs.resize(block.outputs.size());
  if (outputs[end.pin].empty()) {
    const MappedText type = call_type(block) == "operator" ? intermediate_type() : "__AUTO";
    outputs[end.pin] = declare(block, block.outputs[end.pin].key, type, states_[end.node].has_enable);
  }
  return outputs[end.pin];
}

}  // namespace takt::compiler::importing

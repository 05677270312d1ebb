#pragma once

#include "compiler/importing/diagram.hpp"

namespace takt::compiler::importing {

/// The blocks, variables, coils, labels and jumps of a diagram in the order of their turns. A block that something
/// earlier needs runs before its turn.
std::vector<std::size_t> execution_order(const Diagram& diagram, Producer producer);

/// Whether this input of a block has the type of the block's result, as both of ADD have.
bool shares_type(const Node& block, std::size_t input);
/// Whether the block is a function such as LEN, whose result takes the type of its use.
bool has_open_result(const Node& block);

/// The type of a wire, or an expression that has it.
struct WireType {
  MappedText text;
  bool is_expression = false;
};

/// Works out the type of a function's output from what it is wired to.
std::optional<WireType> wire_type(const Routine& routine, const Diagram& diagram, End output);

/// Writes the networks of LD, FBD and CFC as ST.
class NetworkWriter {
 public:
  NetworkWriter(Routine& routine, const Diagram& diagram);

  /// The whole diagram.
  MappedText statements();

  /// The value at one input, as an expression that reads its contacts and variables itself. `take` then gives the
  /// statements that it needs.
  MappedText condition(const Node& node, const Pin& pin);
  MappedText take();

 private:
  struct Value {
    MappedText text;
    /// Whether it takes its type from its use, as a number does.
    bool is_untyped = false;
    bool is_rail = false;
  };

  struct State {
    bool is_visited = false;
    /// A contact's or connector's value; a block's result if that is not stored.
    std::optional<Value> value;
    std::size_t turn = 0;
    /// The variable that holds a block's ENO, if it has EN or that is wired.
    MappedText succeeded;
    bool has_enable = false;
    /// The variables of a function's outputs, and what was passed to each input.
    std::vector<MappedText> outputs;
    std::vector<MappedText> arguments;
    bool is_complete = false;
    std::size_t names = 0;
  };

  State& state_of(const Node& node) { return states_[static_cast<std::size_t>(&node - diagram_.nodes.data())]; }
  void emit(const Node& node, const MappedText& statement);
  MappedText declare(const Node& node, std::string_view purpose, const MappedText& type, bool lasts = false);
  MappedText keep(const Node& node, const MappedText& value, const MappedText& type);
  /// The type for a variable that holds what an operator or an expression gives.
  MappedText intermediate_type() const;

  void warn_of_order(std::vector<std::size_t> order) const;
  void run(const Node& node);
  void store(const Node& node, const MappedText& target, Value value, Modifiers modifiers, const MappedText& guard);
  MappedText guard_of(const Pin& pin);
  std::optional<Value> input(const Node& node, const Pin& pin, bool runs_blocks);
  Value output(End end, bool runs_blocks);
  Value passed_on(const Node& node, bool runs_blocks);
  Value modified(const Node& node, Value value, Modifiers modifiers);

  // In blocks.cpp.
  struct Call;
  void call(const Node& block);
  Call arguments_of(const Node& block);
  void call_function(const Node& block, Call& call);
  void write_inline(const Node& block, Call& call);
  Value block_output(End end);
  MappedText output_variable(End end);
  MappedText instance_of(const Node& block) const;
  bool is_result(const Node& block, const Pin& pin) const;
  /// Whether the pin EN or ENO is an ordinary one, as it is in a POU of CODESYS that declares it.
  bool is_ordinary(const Node& block, const Pin& pin) const;

  Routine& routine_;
  const Diagram& diagram_;
  Producer producer_;
  std::vector<State> states_;
  /// Statements that never run, and give variables their types.
  MappedText typing_;
  MappedText out_;
  std::size_t turn_ = 1;
  std::size_t depth_ = 0;
  bool is_condition_ = false;
};

}  // namespace takt::compiler::importing

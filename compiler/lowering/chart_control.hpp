#pragma once

#include "compiler/lowering/chart_actions.hpp"

namespace takt::compiler::lowering {

/// A chart's steps, by their indices, as the actions of a call see them.
struct StepSets {
  IndexSet active;
  /// Those that this call has activated, and deactivated; a transition from a step to itself may do both.
  IndexSet entered;
  IndexSet left;
  /// Their times, while they are active.
  std::vector<ExprPtr> elapsed;
};

/// The action control of IEC 61131-3, figure 22, without a final scan.
struct Control {
  typed::Statements code;
  /// The rest are values, which hold after the code has run.
  ExprPtr is_active;
  /// The same without the pulses of P0 and P1.
  ExprPtr is_held;
  /// If not, the action stays inactive until a step that names it is entered, or one with P0 is left.
  ExprPtr may_be_active;
  /// If not, the result stays the same until a step that names it is entered or left.
  ExprPtr may_change;
};

/// Lowers the controls of one chart's actions, and adds their memories to its block.
class Controls {
 public:
  Controls(Environment& env, const syntax::Chart& chart, const StepSets& steps);

  Control lower(const Action& action);
  /// A hidden member for the action.
  ExprPtr memory(const Action& action, std::string_view ending, const typed::Type* type);
  /// Clears all of them.
  typed::Statements forget() { return std::move(forget_); }

 private:
  class Lowering;

  Environment& env_;
  const syntax::Chart& chart_;
  const StepSets& steps_;
  /// The charts in the actions of one POU share what is stored, so one can reset what another has set.
  bool shares_memories_;
  std::unordered_map<std::string, const typed::Variable*> members_;
  typed::Statements forget_;
};

}  // namespace takt::compiler::lowering

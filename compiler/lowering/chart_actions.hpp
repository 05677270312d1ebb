#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// A step as this call of the chart leaves it.
struct StepState {
  ExprPtr active;
  ExprPtr elapsed;
  ExprPtr since;
  /// Whether this call activated it, or deactivated it; a transition to itself does both.
  ExprPtr entered;
  ExprPtr left;
};

/// Works out from the qualifiers which actions are active, and runs them.
typed::Statements lower_actions(Environment& env, const syntax::Chart& chart, const std::vector<StepState>& steps);

}  // namespace takt::compiler::lowering

#include "compiler/lowering/initial_reads.hpp"

#include <algorithm>
#include <vector>

#include "compiler/typed/build.hpp"
#include "text/overloaded.hpp"

namespace takt::compiler::lowering {
namespace {

using typed::ExprPtr;

class ReadSearch {
 public:
  explicit ReadSearch(const std::unordered_set<const typed::Variable*>& sought) : sought_(sought) {}

  bool in_initializer(const typed::Initializer* initializer) {
    using typed::Initializer;
    if (initializer == nullptr) {
      return false;
    }
    if (const auto* value = std::get_if<ExprPtr>(&initializer->content)) {
      return follows_ ? in(*value) : in_value(*value);
    }
    if (const auto* runs = std::get_if<Initializer::Elements>(&initializer->content)) {
      return std::ranges::any_of(*runs, [this](const Initializer::Run& run) { return in_initializer(run.value); });
    }
    if (const auto* members = std::get_if<Initializer::Members>(&initializer->content)) {
      return std::ranges::any_of(*members, [this](const auto& each) { return in_initializer(each.second); });
    }
    if (const auto* steps = std::get_if<Initializer::Steps>(&initializer->content)) {
      return std::ranges::any_of(*steps, [this](const Initializer* step) { return in_initializer(step); });
    }
    // Only instances have code among their initial values.
    return false;
  }

 private:
  /// An address alone reads nothing. But with a call or a pointer in the value, all that it leads to may be read.
  bool in_value(const ExprPtr& value) {
    is_indirect_ = false;
    bool is_found = in(value);
    follows_ = is_indirect_;
    is_found = is_found || (follows_ && in(value));
    while (!is_found && !(routines_.empty() && initializers_.empty())) {
      if (!routines_.empty()) {
        const typed::Routine* routine = routines_.back();
        routines_.pop_back();
        is_found = in_statements(routine->body);
      } else {
        const typed::Initializer* initializer = initializers_.back();
        initializers_.pop_back();
        is_found = in_initializer(initializer);
      }
    }
    follows_ = false;
    return is_found;
  }

  bool in_any(const std::vector<ExprPtr>& values) {
    return std::ranges::any_of(values, [this](const ExprPtr& value) { return in(value); });
  }

  bool in_variable(const typed::Variable* variable) {
    if (follows_ && variable->initial != nullptr && seen_.insert(variable).second) {
      initializers_.push_back(variable->initial);
    }
    return sought_.contains(variable);
  }

  bool in_call(const typed::Routine* routine, const ExprPtr& instance) {
    is_indirect_ = true;
    if (follows_ && routine != nullptr && seen_.insert(routine).second) {
      routines_.push_back(routine);
    }
    return in(instance);
  }

  bool in_statements(const typed::Statements& statements) {
    return std::ranges::any_of(statements, [this](const typed::Statement& each) { return in_statement(each); });
  }

  bool in_statement(const typed::Statement& statement) {
    const auto in_branch = [this](const typed::Branch& each) { return in(each.condition) || in_statements(each.body); };
    const auto in_choice = [this](const typed::Choice& each) { return in_statements(each.body); };
    return std::visit(
        text::Overloaded{
            [&](const typed::Assign& each) -> bool { return in(each.value) || in(each.target); },
            [&](const typed::Initialise& each) -> bool { return follows_ && in_initializer(each.initializer); },
            [&](const typed::Evaluate& each) -> bool { return in(each.expression); },
            [&](const typed::Bind& each) -> bool { return in(each.place); },
            [&](const typed::CallFunction& each) -> bool {
              return in_call(each.routine, each.instance) || in_any(each.arguments);
            },
            [&](const typed::RunBlock& each) -> bool { return in_call(each.routine, each.instance); },
            [&](const typed::If& each) -> bool {
              return std::ranges::any_of(each.branches, in_branch) || in_statements(each.otherwise);
            },
            [&](const typed::Switch& each) -> bool {
              return in(each.selector) || std::ranges::any_of(each.choices, in_choice) || in_statements(each.otherwise);
            },
            [](const auto& /*other*/) -> bool { return false; },
        },
        statement.node);
  }

  bool in(const ExprPtr& value) {
    if (!value) {
      return false;
    }
    return std::visit(
        text::Overloaded{
            [&](const typed::VariableUse& each) -> bool { return in_variable(each.variable); },
            [&](const typed::Member& each) -> bool { return in(each.object); },
            [&](const typed::Element& each) -> bool { return in(each.object) || in_any(each.indices); },
            [&](const typed::Part& each) -> bool { return in(each.object); },
            [&](const typed::Dereference& each) -> bool {
              is_indirect_ = true;
              return in(each.reference);
            },
            [&](const typed::AddressOf& each) -> bool {
              return (follows_ || !typed::is_fixed(*each.place)) && in(each.place);
            },
            [&](const typed::Unary& each) -> bool { return in(each.operand); },
            [&](const typed::Checked& each) -> bool { return in(each.operand); },
            [&](const typed::Binary& each) -> bool { return in(each.left) || in(each.right); },
            [&](const typed::Select& each) -> bool {
              return in(each.condition) || in(each.if_true) || in(each.if_false);
            },
            [&](const typed::NativeCall& each) -> bool { return in_any(each.arguments); },
            [&](const typed::Sequence& each) -> bool { return in_statements(each.statements) || in(each.value); },
            [](const auto& /*other*/) -> bool { return false; },
        },
        value->node);
  }

  const std::unordered_set<const typed::Variable*>& sought_;
  /// Whether the value has a call or a pointer, and whether these are being followed.
  bool is_indirect_ = false;
  bool follows_ = false;
  /// What is still to be searched.
  std::vector<const typed::Routine*> routines_;
  std::vector<const typed::Initializer*> initializers_;
  std::unordered_set<const void*> seen_;
};

}  // namespace

bool may_read(const typed::Initializer* initializer, const std::unordered_set<const typed::Variable*>& variables) {
  return !variables.empty() && ReadSearch(variables).in_initializer(initializer);
}

}  // namespace takt::compiler::lowering

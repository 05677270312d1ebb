#include "compiler/lowering/initial_reads.hpp"

#include <algorithm>

#include "compiler/typed/build.hpp"
#include "text/overloaded.hpp"

namespace takt::compiler::lowering {
namespace {

using typed::ExprPtr;

class ReadSearch {
 public:
  ReadSearch(const std::unordered_set<const typed::Variable*>& sought, bool by_any_way)
      : sought_(sought), by_any_way_(by_any_way) {}

  bool in_initializer(const typed::Initializer* initializer) const {
    using typed::Initializer;
    if (initializer == nullptr) {
      return false;
    }
    if (const auto* value = std::get_if<ExprPtr>(&initializer->content)) {
      return in(*value);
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
    return by_any_way_;
  }

 private:
  bool in_any(const std::vector<ExprPtr>& values) const {
    return std::ranges::any_of(values, [this](const ExprPtr& value) { return in(value); });
  }

  bool in_statement(const typed::Statement& statement) const {
    const auto* assignment = std::get_if<typed::Assign>(&statement.node);
    return assignment != nullptr && in(assignment->value);
  }

  bool in(const ExprPtr& value) const {
    if (!value) {
      return false;
    }
    return std::visit(
        text::Overloaded{
            [&](const typed::VariableUse& each) -> bool { return sought_.contains(each.variable); },
            [&](const typed::Member& each) -> bool { return in(each.object); },
            [&](const typed::Element& each) -> bool { return in(each.object) || in_any(each.indices); },
            [&](const typed::Part& each) -> bool { return in(each.object); },
            [&](const typed::Dereference& each) -> bool { return by_any_way_ || in(each.reference); },
            [&](const typed::AddressOf& each) -> bool { return !typed::is_fixed(*each.place) && in(each.place); },
            [&](const typed::Unary& each) -> bool { return in(each.operand); },
            [&](const typed::Checked& each) -> bool { return in(each.operand); },
            [&](const typed::Binary& each) -> bool { return in(each.left) || in(each.right); },
            [&](const typed::Select& each) -> bool {
              return in(each.condition) || in(each.if_true) || in(each.if_false);
            },
            [&](const typed::NativeCall& each) -> bool { return in_any(each.arguments); },
            [&](const typed::Sequence& each) -> bool {
              return by_any_way_ || in(each.value) ||
                     std::ranges::any_of(each.statements,
                                         [this](const typed::Statement& step) { return in_statement(step); });
            },
            [](const auto& /*other*/) -> bool { return false; },
        },
        value->node);
  }

  const std::unordered_set<const typed::Variable*>& sought_;
  bool by_any_way_;
};

}  // namespace

bool may_read(const typed::Initializer* initializer, const std::unordered_set<const typed::Variable*>& variables,
              bool by_any_way) {
  return ReadSearch(variables, by_any_way).in_initializer(initializer);
}

}  // namespace takt::compiler::lowering

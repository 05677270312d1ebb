#pragma once

#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

/// IL's current result. An operand without a value stands for one that was wrong; nothing, for none at all.
using CurrentResult = std::optional<Operand>;

/// The labels of one IL body, and the current result that arrives at each. A jump may come after its label, so the
/// body is lowered in trial passes until what is known of the labels stops changing.
class JumpTargets {
 public:
  JumpTargets(Environment& env, const syntax::InstructionList& list);

  struct Target {
    syntax::Name name;
    typed::Label label;
    /// Whether the instructions after it use the current result before they load one.
    bool is_live = false;
    /// Stands for all results that have arrived.
    Operand arrived;
    /// Some way here brings no result, or one that does not go with the others.
    std::optional<std::pair<Span, std::string>> conflict;
    ExprPtr holder;
    /// The label at the head of the innermost loop that this one heads or lies in.
    std::optional<Span> loop;
  };

  /// Null, and reported, if there is no such label.
  Target* find(const syntax::Name& name);

  bool need_trials() const;
  bool has_loops() const;
  /// Whether the last pass has found out something new.
  bool take_changed() { return std::exchange(changed_, false); }

  /// Hands the current result over on the way to the target.
  void carry(Target& target, const CurrentResult& result, Span from, typed::Statements& out);
  CurrentResult result_at(Target& target);

 private:
  void find_loops(const syntax::InstructionList& list);
  ExprPtr holder_of(Target& target);

  Environment& env_;
  std::unordered_map<std::string, Target> targets_;
  bool changed_ = false;
};

}  // namespace takt::compiler::lowering

#include "compiler/lowering/loop_marks.hpp"

#include "compiler/typed/build.hpp"

namespace takt::compiler::lowering {

typed::Statement mark(Environment& env, typed::ContextValue which, Span span, const ExprPtr& instance) {
  return {typed::SetMark{which, typed::make(env.types.ulint, typed::Here{instance}, span)}};
}

typed::Statements keeping_mark(Environment& env, typed::ContextValue which, typed::Statements statements) {
  // The library's loops all end, and the user would not know their lines.
  if (env.unit->from_library) {
    std::erase_if(statements,
                  [](const typed::Statement& each) { return std::holds_alternative<typed::SetMark>(each.node); });
    return statements;
  }
  typed::Statements out;
  const ExprPtr before = env.keep(typed::make(env.types.ulint, which), out);
  typed::append(out, std::move(statements));
  out.push_back({typed::SetMark{which, before}});
  return out;
}

}  // namespace takt::compiler::lowering

#include "compiler/analysis/open_arrays.hpp"

#include <algorithm>
#include <unordered_set>

#include "compiler/analysis/natives.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/typed/build.hpp"

namespace takt::compiler::analysis {
namespace {

using typed::BinaryOp;

/// Whether a value of the type can lead to other variables.
bool leads_out(Context& context, const Type* type) {
  return type != nullptr && contains(context, *type, [](const Type& part) {
           return part.kind == Kind::reference || part.kind == Kind::block || part.is_generic;
         });
}

bool is_lent(const Declared* parameter) {
  return parameter->section == syntax::SectionKind::in_out
             ? !parameter->is_constant()
             : parameter->section == syntax::SectionKind::output && parameter->type != nullptr && parameter->type->open;
}

/// Whether a call can change nothing but its own variables.
bool is_self_contained(Context& context, const Unit& callee) {
  if (std::ranges::any_of(callee.variables, is_lent)) {
    return false;
  }
  const auto may_change = [&](const Use& use) {
    return use.written || use.variable->addressed || leads_out(context, use.variable->type);
  };
  const auto may_outlast = [&](const Declared* each) {
    return each->section == syntax::SectionKind::shared || leads_out(context, each->type);
  };
  std::vector<const Unit*> waiting{&callee};
  std::unordered_set<const Unit*> seen{&callee};
  while (!waiting.empty()) {
    const Unit& unit = *waiting.back();
    waiting.pop_back();
    if (!unit.is(syntax::PouKind::function) || std::ranges::any_of(unit.uses, may_change) ||
        std::ranges::any_of(unit.variables, may_outlast)) {
      return false;
    }
    std::ranges::copy_if(unit.callees, std::back_inserter(waiting),
                         [&](const Unit* each) { return seen.insert(each).second; });
  }
  return true;
}

}  // namespace

ExprPtr copy_open_array(Environment& env, const ExprPtr& array, const Declared& input, bool may_omit, Span span) {
  typed::TypeTable& types = env.types;
  const Type* open = array->type;
  Type* const room =
      types.add({.kind = Kind::array, .name = open->name, .element = open->element, .dimensions = {{0, -1}}});
  env.context.array_copies.push_back({room, may_omit ? input.owner : nullptr});
  const ExprPtr copy =
      typed::address_of(types.udint, typed::use(env.context.add({"array copy", room, input.name.span})));
  const ExprPtr description = env.temporary(open);
  // A description starts with the offset of its array.
  const ExprPtr start = typed::make(types.udint, typed::Part{description, 0});

  const auto size_of = [&](const Type* type) {
    return typed::convert(typed::make(types.udint, typed::SizeOf{type}), types.ulint);
  };
  ExprPtr size = size_of(open->element);
  typed::Element first{description};
  for (unsigned dimension = 0; dimension < open->dimensions.size(); ++dimension) {
    const auto bound = [&](bool upper) {
      return typed::convert(typed::make(types.dint, typed::OpenBound{description, dimension, upper}), types.ulint);
    };
    first.indices.push_back(typed::convert(bound(false), types.lint));
    const ExprPtr last = typed::binary(BinaryOp::subtract, bound(true), bound(false));
    size = typed::binary(BinaryOp::multiply, size, typed::binary(BinaryOp::add, last, typed::number(types.ulint, 1)));
  }
  const ExprPtr source = typed::address_of(types.udint, typed::make(open->element, std::move(first), span));
  // Only a stray pointer can have made a description that is too large, or that leads out of the variables.
  const ExprPtr is_copied =
      typed::select(typed::compare(types, BinaryOp::less_or_equal, size, size_of(room)),
                    typed::convert(native_with_context(env, "memory_move", {copy, source, size}), types.boolean),
                    typed::number(types.boolean, 0));
  typed::Statements copying{typed::when(is_copied, {typed::assign(start, copy)},
                                        {{typed::Fault{span, "the bounds of this array have been overwritten"}}})};
  const ExprPtr has_room = typed::compare(types, BinaryOp::greater, size_of(room), typed::number(types.ulint, 0));
  return typed::sequence({typed::assign(description, array), typed::when(has_room, std::move(copying))}, description);
}

void size_array_copies(Context& context) {
  for (const auto& [room, callee] : context.array_copies) {
    if (callee != nullptr && is_self_contained(context, *callee)) {
      continue;
    }
    std::int64_t& last = room->dimensions.front().high;
    for (const Type* fixed : context.opened_arrays) {
      if (same_type(*fixed->element, *room->element)) {
        last = std::max(last, static_cast<std::int64_t>(fixed->element_count()) - 1);
      }
    }
  }
}

}  // namespace takt::compiler::analysis

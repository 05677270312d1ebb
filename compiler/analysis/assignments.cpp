#include "compiler/analysis/assignments.hpp"

#include <fmt/core.h>

#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/dispatch.hpp"
#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/places.hpp"
#include "compiler/analysis/references.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/typed/build.hpp"

namespace takt::compiler::analysis {
namespace {

using syntax::AssignmentKind;

/// Through a reference the instance may be of an heir's class, which it must stay.
void copy_instance(Environment& env, const ExprPtr& place, const ExprPtr& value, typed::Statements& out) {
  const ExprPtr target = env.bind(place, out);
  const ExprPtr id = class_id_in(target);
  const ExprPtr kept = env.keep(id, out);
  typed::append(out, {typed::assign(target, value), typed::assign(id, kept)});
}

/// The value comes before the target's indices. An aggregate's value is only its address, so where the order can be
/// told it is copied first.
typed::Statement assign_in_order(Environment& env, const ExprPtr& place, const ExprPtr& value) {
  const bool has_class = place->type->kind == Kind::block && place->type->record->class_id != 0;
  const bool needs_copy = place->type->is_aggregate() && (place->has_effects || (has_class && value->has_effects));
  if (!has_class && !needs_copy) {
    return typed::assign(place, value);
  }
  typed::Statements steps;
  const ExprPtr source = needs_copy ? env.keep(value, steps) : value;
  has_class ? copy_instance(env, place, source, steps) : steps.push_back(typed::assign(place, source));
  return {typed::Evaluate{typed::sequence(std::move(steps), nullptr, true)}};
}

std::optional<typed::Statement> store_value(Environment& env, const Operand& target, const Operand& value) {
  if (target.assign) {
    return value ? target.assign(env, value) : std::nullopt;
  }
  if (!require_writable(env, target) || !value) {
    return std::nullopt;
  }
  if (target.type->open) {
    env.report(Code::not_assignable, target.span, "an ARRAY[*] is assigned element by element");
    return std::nullopt;
  }
  if (has_open_addresses(env.context, *target.type)) {
    env.report(Code::not_assignable, target.span,
               "an instance whose variables have addresses of their own cannot be assigned as a whole");
    return std::nullopt;
  }
  const bool takes_integer = target.typeless && value.type->is_integer() && value.type->bits() == target.type->bits();
  const ExprPtr converted = takes_integer ? typed::convert(value.value, target.type) : coerce(env, value, target.type);
  return converted ? std::optional(assign_in_order(env, target.place, converted)) : std::nullopt;
}

std::optional<typed::Statement> infer(Environment& env, Declared& declared, const Operand& value) {
  const bool is_untyped = value.type == env.types.any_int || value.type == env.types.any_real;
  Operand meaning{.value = value.value,
                  .type = value.type,
                  .range = range_of(value),
                  .typeless = value.typeless,
                  .single = value.single};
  typed::Statements steps;
  if (!is_untyped || value.value->as<typed::Constant>() == nullptr) {
    const bool stays_wide = !is_untyped && value.type->is_integer_or_bits() &&
                            value.value->type->size > value.type->size &&
                            std::get<syntax::NamedType>(declared.declaration->type->node).name.front().text == "__WIRE";
    const ExprPtr stored =
        is_untyped || stays_wide || value.type->is_aggregate() ? value.value : typed::convert(value.value, value.type);
    const bool is_member = declared.owner->type != nullptr && declared.section == syntax::SectionKind::local;
    const auto add_holder = [&](const std::string& own, const Type* type) -> ExprPtr {
      if (is_member) {
        return typed::use(add_hidden_member(env.context, *declared.owner, own, type));
      }
      ExprPtr holder = typed::use(env.context.add({own, type, declared.name.span}));
      // A diagram may skip the store and still read the value. While code is lowered, the body has only its prologue.
      env.unit->routine->body.push_back({typed::Initialise{holder, nullptr, typed::Initialise::Start::anything}});
      return holder;
    };
    const std::string name(declared.name.text);
    meaning.value = add_holder(name, stored->type);
    meaning.place = is_untyped ? nullptr : meaning.value;
    meaning.type = is_untyped || stays_wide ? value.type : stored->type;
    if (stays_wide) {
      // An input such as ANY takes a variable, which must have the width of its type.
      meaning.place = add_holder(name + "_narrow", value.type);
      const auto store_both = [wide = meaning.value, narrow = meaning.place](const ExprPtr& next) -> typed::Statement {
        typed::Statements stores;
        stores.push_back(typed::assign(wide, typed::convert(next, wide->type)));
        stores.push_back(typed::assign(narrow, typed::convert(wide, narrow->type)));
        return {typed::Evaluate{typed::sequence(std::move(stores), nullptr, true)}};
      };
      meaning.assign = [store_both](Environment& /*env*/, const Operand& next) {
        return std::optional(store_both(next.value));
      };
      steps.push_back(store_both(stored));
    } else {
      steps.push_back(typed::assign(meaning.value, stored));
    }
  }
  declared.inferred = std::make_shared<Operand>(meaning);
  return typed::Statement{typed::Evaluate{typed::sequence(std::move(steps), nullptr, true)}};
}

}  // namespace

Operand analyse_target(Environment& env, const syntax::Expression& written) {
  const Span outer = std::exchange(env.target, written.span);
  Operand target = analyse(env, written);
  env.target = outer;
  return target;
}

const Type* wanted_type(Environment& env, const Operand& target, AssignmentKind kind) {
  return kind == AssignmentKind::set || kind == AssignmentKind::reset ? env.types.boolean : target.type;
}

std::optional<typed::Statement> store(Environment& env, const Operand& target, const Operand& value,
                                      AssignmentKind kind) {
  if (kind == AssignmentKind::plain || !target || !value) {
    return store_value(env, target, value);
  }
  if (kind == AssignmentKind::attempt) {
    return store_value(env, target, operand_of(attempt(env, value, target.type), value.span));
  }
  if (kind != AssignmentKind::reference) {
    const ExprPtr condition = coerce(env, value, env.types.boolean);
    auto statement = store_value(
        env, target, operand_of(typed::number(env.types.boolean, kind == AssignmentKind::set ? 1 : 0), target.span));
    return condition && statement ? std::optional(typed::when(condition, {std::move(*statement)})) : std::nullopt;
  }
  const Operand& reference = target.reference ? *target.reference : target;
  if (reference.type == nullptr || reference.type->indirection != typed::Indirection::automatic) {
    env.report(Code::not_assignable, target.span,
               fmt::format("REF= is for a REFERENCE TO, and {} is none", env.quote(target.span)),
               "assign to it with ':='");
    return std::nullopt;
  }
  return store_value(env, reference, value);
}

Operand analyse_assignment(Environment& env, const Operand& target, const syntax::Expression& value,
                           AssignmentKind kind, Span span) {
  const Type* type = wanted_type(env, target, kind);
  const std::size_t first_call = env.enabled.size();
  const ExprPtr converted = coerce(env, analyse(env, value, type), type);
  if (!converted) {
    return {};
  }
  const ExprPtr kept = env.temporary(type);
  std::optional<typed::Statement> statement = store(env, target, operand_of(kept, value.span), kind);
  // A call that is switched off leaves each target as it is.
  for (std::size_t index = first_call; statement && index < env.enabled.size(); ++index) {
    statement = typed::when(env.enabled[index], {std::move(*statement)});
  }
  env.varies = true;
  return statement
             ? operand_of(typed::sequence({typed::assign(kept, converted), std::move(*statement)}, kept, true), span)
             : Operand();
}

Operand automatic_variable(Environment& env, Declared& declared, Span span) {
  if (declared.inferred) {
    Operand meaning = *declared.inferred;
    meaning.span = span;
    env.varies = true;
    return meaning;
  }
  if (!env.is_target(span)) {
    env.report(Code::bad_diagram, span, "this value is used before anything has given it");
    return {};
  }
  // Should the store be wrong, its uses need no message of their own.
  declared.inferred = std::make_shared<Operand>();
  return {.value = typed::number(env.types.boolean, 0),
          .span = span,
          .assign = [&declared](Environment& where, const Operand& value) { return infer(where, declared, value); }};
}

}  // namespace takt::compiler::analysis

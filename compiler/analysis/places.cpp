#include "compiler/analysis/places.hpp"

#include <fmt/core.h>

#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/externals.hpp"
#include "compiler/analysis/initial_values.hpp"
#include "compiler/analysis/literals.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/typed/build.hpp"
#include "text/overloaded.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::analysis {
namespace {

using syntax::SectionKind;

constexpr const char* is_a_constant = "it is CONSTANT";

Operand fail(Environment& env, Code code, Span span, std::string message, std::string hint = "") {
  env.report(code, span, std::move(message), std::move(hint));
  return {};
}

void note_use(Environment& env, const typed::Variable* variable, Span span, const ExprPtr& written = nullptr) {
  if (env.unit != nullptr && variable != nullptr && variable->storage == typed::Storage::absolute) {
    env.unit->uses.push_back({variable, span, written});
  }
}

Operand place_operand(const ExprPtr& place, Span span, const char* read_only) {
  return {.value = fold_constant(place), .type = place->type, .span = span, .place = place, .read_only = read_only};
}

/// A part of `whole`; `select` makes it from the whole's place or value.
template <typename Select>
Operand part_of(const Operand& whole, Span span, Select select) {
  return whole.place ? place_operand(select(whole.place), span, whole.read_only)
                     : operand_of(select(whole.value), span);
}

Operand variable_operand(Environment& env, Declared& declared, Span span) {
  if (!resolve_variable(env.context, declared)) {
    return {};
  }
  const char* read_only = declared.is_constant() ? is_a_constant
                          : declared.is_step     ? "only the chart sets a step"
                                                 : nullptr;
  if (declared.type->open && declared.section == SectionKind::input) {
    read_only = "an input that is ARRAY[*] can only be read";
  }
  bool varies = false;
  for (Declared* stored : declared.globals.empty() ? std::vector{&declared} : declared.globals) {
    if (stored->variable->constant) {
      resolve_initial_value(env.context, *stored);
      read_only = is_a_constant;
    }
    if (stored->type == nullptr || (stored->variable->constant && stored->value_progress != Progress::done)) {
      return {};
    }
    varies = varies || !stored->variable->constant;
    note_use(env, stored->variable, span);
  }
  env.varies = env.varies || varies;
  return place_operand(declared.inside, span, read_only);
}

Operand enumerator_operand(Environment& env, const syntax::Name& name, const std::vector<EnumeratorOwner>& owners) {
  std::vector<const Type*> types;
  for (const EnumeratorOwner& owner : owners) {
    types.push_back(std::visit(text::Overloaded{[&](TypeDefinition* definition) -> const Type* {
                                                  return resolve_type(env.context, *definition);
                                                },
                                                [](const Type* type) { return type; }},
                               owner));
    if (types.back() == nullptr) {
      return {};
    }
  }
  if (types.size() > 1) {
    return fail(env, Code::ambiguous_name, name.span,
                fmt::format("'{}' is a value of both {} and {}", name.text, types[0]->name, types[1]->name),
                fmt::format("write its type before it, as in {}#{}", types[0]->name, name.text));
  }
  return find_enumerator(types.front(), name.text, name.span);
}

/// The namespace, resource or type that an expression names, unless it starts with a variable.
const Definition* find_qualifier(Environment& env, const syntax::Expression& written) {
  // No namespace is nested deep enough for a long chain of members to name one.
  const syntax::QualifiedName name = written.depth < 300 ? as_qualified_name(written) : syntax::QualifiedName();
  if (name.empty() || find_visible_variable(env, name.front()) != nullptr) {
    return nullptr;
  }
  const Definition* resource = env.sees_instances && name.size() == 1
                                   ? find_definition(env.context, env.scope, env.context.instances, name.front())
                                   : nullptr;
  const Definition* found = resource != nullptr ? resource : find_definition(env.context, env.scope, name);
  return found != nullptr && !std::holds_alternative<Unit*>(found->entity) ? found : nullptr;
}

}  // namespace

Declared* find_visible_variable(Environment& env, const syntax::Name& name) {
  if (Declared* found = find_variable(env.context, env.scope, name)) {
    return found;
  }
  if (env.unit != nullptr && env.unit->from_library) {
    return nullptr;
  }
  if (const std::vector<Declared*> globals = find_resource_globals(env.context, name.text); globals.size() == 1) {
    return globals.front();
  }
  return env.sees_instances ? find_variable(env.context.instances, name.text) : nullptr;
}

syntax::QualifiedName as_qualified_name(const syntax::Expression& written) {
  syntax::QualifiedName name;
  const syntax::Expression* rest = &written;
  while (const auto* access = rest->as<syntax::MemberAccess>()) {
    name.push_back(access->member);
    rest = access->object.get();
  }
  const auto* first = rest->as<syntax::Name>();
  if (first == nullptr) {
    return {};
  }
  name.push_back(*first);
  std::ranges::reverse(name);
  return name;
}

Operand analyse_name(Environment& env, const syntax::Name& name, const Type* hint) {
  Declared* declared = find_visible_variable(env, name);
  // Steps are often named like the values of a state's enumeration.
  if (Operand value =
          declared == nullptr || declared->is_step ? find_enumerator(hint, name.text, name.span) : Operand{}) {
    return value;
  }
  if (declared != nullptr) {
    return variable_operand(env, *declared, name.span);
  }
  if (const std::vector<EnumeratorOwner> owners = find_enumerators(env.scope, name.text); !owners.empty()) {
    return enumerator_operand(env, name, owners);
  }
  if (env.unit != nullptr && text::same_name(name.text, "EN")) {
    return operand_of(typed::number(env.types.boolean, 1), name.span);
  }
  if (!find_resource_globals(env.context, name.text).empty()) {
    return fail(env, Code::ambiguous_name, name.span, fmt::format("several resources have a global '{}'", name.text),
                env.sees_instances ? "write the resource's name before it"
                                   : "declare it in VAR_EXTERNAL to use that of the running resource");
  }
  if (find_definition(env.context, env.scope, std::span(&name, 1)) != nullptr ||
      env.types.elementary(text::upper(name.text)) != nullptr) {
    return fail(env, Code::not_a_value, name.span, fmt::format("'{}' is not a variable", name.text),
                "a function is called with parentheses, and a block is used through an instance");
  }
  const std::string instance = env.sees_instances ? suggest_member(env.context.instances, name.text) : "";
  return fail(env, Code::unknown_name, name.span, fmt::format("'{}' is not declared", name.text),
              instance.empty() ? suggest_variable(env.context, env.scope, name.text) : instance);
}

Operand analyse_address(Environment& env, Span span) {
  const std::optional<typed::Variable> located =
      locate(env.context, {env.context.sources.text_of(span), span}, nullptr);
  if (!located) {
    return {};
  }
  const typed::Variable*& variable = env.context.direct_addresses[located->name];
  variable = variable != nullptr ? variable : env.context.add(*located);
  note_use(env, variable, span);
  env.varies = true;
  Operand result = place_operand(typed::use(variable), span, nullptr);
  result.typeless = variable->type->kind == Kind::bit_string;
  return result;
}

Operand analyse_member(Environment& env, const Operand& object, const syntax::Name& member, Span span) {
  if (!object) {
    return {};
  }
  if (object.type->record == nullptr) {
    return fail(env, Code::unknown_member, member.span,
                fmt::format("{} is {}, which has no members", env.quote(object.span), describe(env, object)),
                object.type->kind == Kind::reference ? "write '^' after a reference to reach its target" : "");
  }
  const Unit& unit = unit_of(env.context, *object.type);
  Declared* declared = find_variable(unit.names, member.text);
  if (declared == nullptr) {
    return fail(env, Code::unknown_member, member.span,
                fmt::format("{} has no member '{}'", object.type->name, member.text),
                suggest_member(unit.names, member.text));
  }
  if (!resolve_variable(env.context, *declared)) {
    return {};
  }
  if (declared->variable == nullptr || declared->variable->storage == typed::Storage::local ||
      declared->section == SectionKind::in_out) {
    return fail(env, Code::not_accessible, member.span,
                fmt::format("'{}' exists only while {} runs, so it cannot be reached from outside", member.text,
                            object.type->name));
  }
  if (declared->variable->constant) {
    return variable_operand(env, *declared, span);
  }
  Operand result =
      part_of(object, span, [&](const ExprPtr& whole) { return typed::member(whole, declared->variable); });
  if (declared->is_step || (unit.pou != nullptr && declared->section != SectionKind::input && !env.sees_instances)) {
    result.read_only = "only an instance's inputs can be set from outside";
  }
  return result;
}

Operand analyse_place(Environment& env, const syntax::MemberAccess& access, Span span) {
  const Definition* qualifier = find_qualifier(env, *access.object);
  if (qualifier == nullptr) {
    return analyse_member(env, analyse(env, *access.object), access.member, span);
  }
  if (TypeDefinition* const* definition = std::get_if<TypeDefinition*>(&qualifier->entity)) {
    return analyse_enumerator(env, resolve_type(env.context, **definition), access.member.text, span);
  }
  Namespace* names = std::get<Namespace*>(qualifier->entity);
  if (Declared* declared = find_variable(*names, access.member.text)) {
    return variable_operand(env, *declared, span);
  }
  if (const auto owners = find_enumerators(Scope{names}, access.member.text); !owners.empty()) {
    return enumerator_operand(env, access.member, owners);
  }
  return fail(env, Code::unknown_name, access.member.span,
              fmt::format("{} has no variable '{}'", env.quote(access.object->span), access.member.text),
              suggest_member(*names, access.member.text));
}

Operand analyse_place(Environment& env, const syntax::PartialAccess& access, Span span) {
  // An access path may name an address through a resource. All resources share one process image.
  if (const Definition* resource = env.sees_instances ? find_qualifier(env, *access.object) : nullptr;
      resource != nullptr && std::holds_alternative<Namespace*>(resource->entity)) {
    return analyse_address(env, access.part.span);
  }
  const Operand object = analyse(env, *access.object);
  if (!object) {
    return {};
  }
  if (!object.type->is_integer_or_bits() || object.type == env.types.any_int) {
    return fail(env, Code::bad_operand, object.span,
                fmt::format("only a bit string or an integer has parts, but {} is {}", env.quote(object.span),
                            describe(env, object)));
  }
  const std::string written = text::upper(access.part.text);
  const std::size_t digits = std::min(written.find_first_of("0123456789"), written.size());
  const std::size_t width = digits == 2  ? std::string_view("XBWDL").find(written[1])
                            : digits < 2 ? 0
                                         : std::string_view::npos;
  const auto index = iec_lib::parse_integer(std::string_view(written).substr(digits)).value;
  if (width == std::string_view::npos || !index) {
    return fail(env, Code::bad_address, access.part.span,
                "a part is written as %X3, %B1, %W0 or %D1, and a bit also as a plain number");
  }
  const Type* type = width == 0 ? env.types.boolean : env.types.sized(Kind::bit_string, 1U << (width - 1));
  if ((*index + 1) * type->bits() > object.type->bits()) {
    return fail(
        env, Code::out_of_range, access.part.span,
        fmt::format("{} has {} bits, so it has no part {}", object.type->name, object.type->bits(), access.part.text),
        "parts count from 0");
  }
  Operand result = part_of(object, span, [&](const ExprPtr& whole) {
    return typed::make(type, typed::Part{whole, static_cast<unsigned>(*index)});
  });
  if (const auto whole = typed::integer_value(object.value)) {
    result.value = typed::number(type, *whole >> (*index * type->bits()));
  }
  if (object.type->range) {
    result.read_only = "setting a part could take it out of its subrange";
  }
  return result;
}

Operand analyse_place(Environment& env, const syntax::Subscript& subscript, Span span) {
  const Operand object = analyse(env, *subscript.object);
  std::vector<ExprPtr> indices;
  indices.reserve(subscript.indices.size());
  for (const syntax::ExpressionPtr& index : subscript.indices) {
    indices.push_back(coerce_count(env, analyse(env, *index), "an index"));
  }
  if (!object || std::ranges::count(indices, nullptr) > 0) {
    return {};
  }
  const Type& type = *object.type;
  if (type.kind != Kind::array && !type.is_string()) {
    return fail(env, Code::bad_subscript, span,
                fmt::format("{} is {}, not an array", env.quote(object.span), describe(env, object)));
  }
  const std::vector<iec_lib::Bounds> dimensions =
      type.is_string() ? std::vector{iec_lib::Bounds{1, type.capacity()}} : type.dimensions;
  if (indices.size() != dimensions.size()) {
    return fail(env, Code::bad_subscript, span,
                fmt::format("{} needs {} {}, not {}", type.name, dimensions.size(),
                            dimensions.size() == 1 ? "index" : "indices", indices.size()));
  }
  for (std::size_t dimension = 0; dimension < indices.size() && !type.open; ++dimension) {
    const typed::Interval bounds{dimensions[dimension].low, dimensions[dimension].high};
    if (const auto index = typed::integer_value(indices[dimension]); index && !bounds.holds(*index)) {
      return fail(env, Code::out_of_range, subscript.indices[dimension]->span,
                  fmt::format("the index {} is outside {}", to_string(*index), to_string(bounds)));
    }
  }
  const Type* element = type.is_string() ? env.types.sized(Kind::character, type.unit()) : type.element;
  return part_of(object, span, [&](const ExprPtr& whole) {
    return typed::make(element, typed::Element{whole, indices}, span);
  });
}

Operand analyse_place(Environment& env, const syntax::Dereference& dereference, Span span) {
  const Operand reference = analyse(env, *dereference.reference);
  if (!reference) {
    return {};
  }
  if (reference.type->kind != Kind::reference || reference.type->element == nullptr) {
    return fail(env, Code::bad_operand, span,
                fmt::format("'^' needs a reference, but {} is {}", env.quote(reference.span), describe(env, reference)),
                reference.type->is_number() ? "a power is written with '**'" : "");
  }
  env.varies = true;
  return place_operand(typed::make(reference.type->element, typed::Dereference{reference.value}, span), span, nullptr);
}

bool require_writable(Environment& env, const Operand& target) {
  if (!target) {
    return false;
  }
  if (!target.place || target.read_only != nullptr) {
    env.report(Code::not_assignable, target.span,
               fmt::format("{} cannot be changed: {}", env.quote(target.span),
                           target.place ? target.read_only : "it is not a variable"));
    return false;
  }
  note_use(env, typed::root_of(*target.place), target.span, target.place);
  return true;
}

std::optional<typed::Statement> store(Environment& env, const Operand& target, const Operand& value) {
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
  return converted ? std::optional(typed::assign(target.place, converted)) : std::nullopt;
}

}  // namespace takt::compiler::analysis

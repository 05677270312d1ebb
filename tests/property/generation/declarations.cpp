#include <fmt/core.h>

#include <algorithm>

#include "tests/property/generation/generator.hpp"

namespace takt::property {
namespace {

constexpr std::size_t max_units = 4;

/// Whether it or something in it is wanted.
bool offers(const Type& type, const std::function<bool(const Type&)>& wanted) {
  return wanted(type) || (type.element != nullptr && offers(*type.element, wanted)) ||
         std::ranges::any_of(type.members, [&](const Variable& member) {
           return member.section != Section::in_out && offers(*member.type, wanted);
         });
}

}  // namespace

Generator::Generator(Random& random, Program& program, UnitKind kind, const Type* result)
    : random_(random), program_(program), unit_(program.units.emplace_back()) {
  unit_.kind = kind;
  unit_.name = fmt::format("unit{}_{}", program.seed, program.units.size());
  if (result != nullptr) {
    unit_.variables.push_back({unit_.name, &storage_for(*result), Section::result});
  }
}

const Type& Generator::elementary(const Filter& filter) {
  while (true) {
    if (const Type& type = *random_.pick(elementary_types()); filter(type)) {
      return type;
    }
  }
}

const Type& Generator::elementary(std::initializer_list<Kind> kinds) {
  return elementary([&](const Type& type) { return std::ranges::find(kinds, type.kind) != kinds.end(); });
}

/// Often one that is in use already, so that values flow from one statement to the next.
const Type& Generator::any_type() {
  if (!unit_.variables.empty() && random_.one_in(3)) {
    const Type& used = unit_.variables[random_.below(unit_.variables.size())].type->plain();
    if (used.kind != Kind::block) {
      return used;
    }
  }
  switch (random_.below(20)) {
    case 0: return declare({.kind = Kind::enumeration, .bits = 32, .range = {0, random_.between(1, 3)}});
    case 1:
    case 2: return named("BOOL");
    case 3:
    case 4: return elementary({Kind::string});
    case 5:
    case 6: return elementary({Kind::real});
    case 7:
    case 8:
    case 9: return elementary({Kind::integer});
    default: return *random_.pick(elementary_types());
  }
}

/// Or the type itself.
const Type& Generator::narrower(const Type& type) {
  const auto is_narrower = [&](const Type& other) { return widens(other, type); };
  return type.is_elementary() && !random_.one_in(2) ? elementary(is_narrower) : type.plain();
}

const Type& Generator::declare(Type type) {
  if (type.name.empty()) {
    type.name = fmt::format("type{}_{}", program_.seed, program_.types.size());
  }
  return program_.types.emplace_back(std::move(type));
}

/// A type for variables that are of the given type in expressions.
const Type& Generator::storage_for(const Type& type) {
  if (type.kind == Kind::string) {
    const auto capacity = random_.pick<std::size_t>({1, 3, 4, 7});
    const std::string name = fmt::format("{}[{}]", type.name, capacity);
    const auto known = std::ranges::find(program_.types, name, &Type::name);
    return known != program_.types.end()
               ? *known
               : declare({.name = name, .kind = type.kind, .bits = type.bits, .base = &type, .capacity = capacity});
  }
  if (type.kind == Kind::integer && random_.one_in(10)) {
    const auto [low, high] = std::minmax({random_.value(type).integer, random_.value(type).integer});
    return declare({.kind = type.kind, .bits = type.bits, .range = {low, high}, .base = &type});
  }
  return type.plain();
}

const Type& Generator::container_of(const Type& type) {
  Type container{.kind = random_.pick({Kind::array, Kind::array, Kind::structure})};
  if (container.kind == Kind::array) {
    container.element = &type;
    for (int rank = random_.pick({1, 1, 1, 2}); rank > 0; --rank) {
      const auto low = random_.pick<Integer>({0, 0, 1, 1, -2, -128, 126, 254, 65'535, -2'147'483'648, 2'147'483'645});
      container.dimensions.push_back({low, low + random_.between(0, 2)});
    }
    return declare(container);
  }
  const std::size_t count = 2 + random_.below(2);
  const std::size_t wanted = random_.below(count);
  for (std::size_t slot = 0; slot < count; ++slot) {
    Variable member{.name = fmt::format("m{}", slot), .slot = slot};
    member.type = slot == wanted ? &type : &storage_for(*random_.pick(elementary_types()));
    if (random_.one_in(4)) {
      member.initial = random_.literal(*member.type);
    }
    container.members.push_back(member);
  }
  return declare(container);
}

const Variable& Generator::declare(const Type& type, Section section) {
  Variable variable{fmt::format("v{}", unit_.variables.size()), &type, section, {}, unit_.variables.size()};
  if (section == Section::constant || (section != Section::in_out && type.kind != Kind::block && random_.one_in(4))) {
    variable.initial = random_.literal(type);
  }
  return unit_.variables.emplace_back(std::move(variable));
}

Expression Generator::fresh_variable(const Type& type) {
  return {.op = Op::variable, .type = &type, .variable = &declare(type, Section::local)};
}

/// A variable, element or member. Unless `exactly`, it may be a subrange or have a capacity.
Expression Generator::place(const Type& type, Access access, int depth, bool exactly) {
  const Filter wanted = [&](const Type& other) { return &(exactly ? other : other.plain()) == &type; };
  std::vector<const Variable*> candidates;
  for (const Variable& variable : unit_.variables) {
    const bool writable = variable.type->kind != Kind::block && std::ranges::count(reserved_, &variable) == 0 &&
                          variable.section != Section::input;
    if (variable.section != Section::constant && (writable || access == Access::read) &&
        offers(*variable.type, wanted)) {
      candidates.push_back(&variable);
    }
  }
  if (random_.below(2 * candidates.size() + 1) == 0 || (candidates.size() == 1 && random_.one_in(4))) {
    const Type* declared = exactly ? &type : &storage_for(type);
    for (int levels = 0; levels < 2 && !type.is_composite() && random_.one_in(7); ++levels) {
      declared = &container_of(*declared);
    }
    const Section own = access == Access::read ? Section::input : Section::output;
    const bool has_parameters = unit_.kind != UnitKind::program;
    candidates = {&declare(*declared, has_parameters
                                          ? random_.pick({own, own, Section::in_out, Section::in_out, Section::local})
                                          : Section::local)};
  }
  const Variable* variable = random_.pick(candidates);
  return descend({.op = Op::variable, .type = variable->type, .variable = variable}, wanted, depth);
}

Expression Generator::descend(Expression whole, const Filter& wanted, int depth) {
  const Type& type = *whole.type;
  if (wanted(type)) {
    return whole;
  }
  Expression part = node(type.kind == Kind::array ? Op::element : Op::member, type, {std::move(whole)});
  for (const Range& dimension : type.dimensions) {
    part.operands.push_back(index(dimension, depth - 1));
    part.type = type.element;
  }
  while (part.type == &type) {
    const Variable& member = type.members[random_.below(type.members.size())];
    if (member.section != Section::in_out && offers(*member.type, wanted)) {
      part.variable = &member;
      part.type = member.type;
    }
  }
  return descend(std::move(part), wanted, depth);
}

/// A place, or a part of one, or a character of a string.
Expression Generator::access(const Type& type, Access access, int depth) {
  if ((type.kind == Kind::boolean || type.kind == Kind::bits) && type.bits < 64 && random_.one_in(5)) {
    const Type& whole = elementary([&](const Type& other) { return other.is_integral() && other.bits > type.bits; });
    Expression part = node(Op::part, type, {place(whole, access, depth, access == Access::write)});
    part.value.integer = random_.below(whole.bits / type.bits);
    return part;
  }
  if (type.kind == Kind::character && random_.one_in(6)) {
    Expression text = place(named(type.bits == 8 ? "STRING" : "WSTRING"), access, depth);
    Expression position = index({1, std::min<Integer>(text.type->capacity, 2)}, depth - 1);
    return node(Op::character, type, {std::move(text), std::move(position)});
  }
  return place(type, access, depth);
}

Expression Generator::function_call(const Type& type, int depth) {
  // A unit's body is empty until it is finished, so this makes no recursion.
  for (const Unit& unit : program_.units) {
    if (unit.kind == UnitKind::function && !unit.body.empty() && &unit.variables[0].type->plain() == &type) {
      return call_of(unit, depth);
    }
  }
  if (program_.units.size() >= max_units) {
    return leaf(type, depth);
  }
  return call_of(Generator(random_, program_, UnitKind::function, &type).finish(), depth);
}

/// Of the PROGRAM's only block, which may have several instances.
Expression Generator::block_call(int depth) {
  auto block = std::ranges::find(program_.units, UnitKind::block, &Unit::kind);
  if (block == program_.units.end()) {
    const Unit& unit = Generator(random_, program_, UnitKind::block).finish();
    declare({.name = unit.name, .kind = Kind::block, .members = {unit.variables.begin(), unit.variables.end()}});
    block = std::ranges::find(program_.units, UnitKind::block, &Unit::kind);
  }
  const Unit& callee = *block;
  const Type& type = *std::ranges::find(program_.types, Kind::block, &Type::kind);
  const auto known = std::ranges::find(unit_.variables, &type, &Variable::type);
  const Variable& instance =
      known == unit_.variables.end() || random_.one_in(3) ? declare(type, Section::local) : *known;
  Expression call = call_of(callee, depth);
  call.variable = &instance;
  return call;
}

Expression Generator::call_of(const Unit& callee, int depth) {
  Expression call = node(Op::call, callee.kind == UnitKind::function ? *callee.variables[0].type : named("BOOL"));
  call.callee = &callee;
  for (const Variable& variable : callee.variables) {
    if (variable.section == Section::in_out || (variable.section == Section::input && !random_.one_in(8)) ||
        (variable.section == Section::output && random_.one_in(2))) {
      call.parameters.push_back(&variable);
    }
  }
  if (random_.one_in(4)) {
    std::ranges::reverse(call.parameters);
  }
  for (const Variable* parameter : call.parameters) {
    const Type& type = *parameter->type;
    call.operands.push_back(parameter->section == Section::input
                                ? value_for(type, std::min(depth, 1))
                                : place(parameter->section == Section::in_out ? type : type.plain(), Access::write,
                                        depth, parameter->section == Section::in_out));
  }
  return call;
}

}  // namespace takt::property

#pragma once

#include "compiler/analysis/context.hpp"

namespace takt::compiler::analysis {

const Type* resolve_type(Context& context, Scope& scope, const syntax::Type& written);
const Type* resolve_type(Context& context, Scope& scope, const syntax::QualifiedName& name);
const Type* resolve_type(Context& context, TypeDefinition& definition);

/// The type of a step: the members X and T, and those that only the chart uses.
const Type* step_type(Context& context);

enum class StepMember : std::uint8_t { active, elapsed, since, entered, left };

/// Reports structures and blocks that hold themselves or nest too deep, and abandons the compilation if there are any.
void check_containment(Context& context);

/// Whether a value of the type has a part of that kind, or is one.
bool contains(Context& context, const Type& type, Kind kind);

/// Whether a value of the type has variables declared `AT %I*`. Needs `check_containment` first.
bool has_open_addresses(Context& context, const Type& type);

}  // namespace takt::compiler::analysis

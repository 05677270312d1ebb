#pragma once

#include "compiler/analysis/context.hpp"

namespace takt::compiler::analysis {

/// Finds the variable's type and gives it storage. Returns false if that failed.
bool resolve_variable(Context& context, Declared& declared);

/// Resolves all variables of the unit, and so its record or its parameters.
void resolve_unit(Context& context, Unit& unit);

/// The resolved unit of a structure or block type.
Unit& unit_of(Context& context, const Type& type);

/// Adds a member that only lowered code uses.
const typed::Variable* add_hidden_member(Context& context, Unit& unit, std::string name, const Type* type);

/// A variable at a written address; nothing, and reported, if the address is wrong or does not suit the type.
/// Without a type, it has the bit string type of the address's width.
std::optional<typed::Variable> locate(Context& context, const syntax::Name& address, const Type* type);

}  // namespace takt::compiler::analysis

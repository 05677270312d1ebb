#pragma once

#include <unordered_set>

#include "compiler/typed/program.hpp"

namespace takt::compiler::lowering {

/// Whether an initial value may read one of the variables: itself, in what it calls, or through a pointer that has an
/// initial value.
bool may_read(const typed::Initializer* initializer, const std::unordered_set<const typed::Variable*>& variables);

}  // namespace takt::compiler::lowering

#pragma once

#include <unordered_set>

#include "compiler/typed/program.hpp"

namespace takt::compiler::lowering {

/// Whether an initial value may read one of the variables. `by_any_way` is the answer for a call or a pointer, which do
/// not show what they read.
bool may_read(const typed::Initializer* initializer, const std::unordered_set<const typed::Variable*>& variables,
              bool by_any_way);

}  // namespace takt::compiler::lowering

#pragma once

#include "compiler/analysis/context.hpp"

namespace takt::compiler::analysis {

/// Finds the global behind a VAR_EXTERNAL variable whose type is known, and checks that they agree.
bool link_external(Context& context, Declared& external);

/// The globals of that name that resources declare.
std::vector<Declared*> find_resource_globals(const Context& context, std::string_view name);

}  // namespace takt::compiler::analysis

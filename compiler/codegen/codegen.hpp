#pragma once

#include <cstddef>
#include <vector>

#include "compiler/codegen/description.hpp"

namespace takt::compiler::codegen {

/// The program as a shared object for this machine's architecture. Completes the description, whose state block grows
/// by the stacks. Reports and throws Abandoned if that passes the limit or no temporary file can be written.
std::vector<std::byte> generate(const typed::Program& program, Describer& describer, source::Sources& sources);

}  // namespace takt::compiler::codegen

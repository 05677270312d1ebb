#pragma once

#include <string_view>
#include <vector>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// Finds `main.pump.Q`, `main.m[1,2]`, a global, an access path or `%QX0.1`, in any letter case. Throws VariableError.
Variable find_variable(const iec_lib::ProgramDescription& description, std::string_view path);

/// Cuts a list at the commas that are outside brackets and string literals, and trims the items.
std::vector<std::string_view> split_list(std::string_view list);

}  // namespace takt::runtime

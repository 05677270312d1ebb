#pragma once

#include <string_view>
#include <vector>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

class NameIndex;

/// Finds `main.pump.Q`, `main.m[1,2]`, a global, an access path or `%QX0.1`, in any letter case. Throws VariableError.
/// Without the description's `index`, the time grows with the number of its names.
Variable find_variable(const iec_lib::ProgramDescription& description, std::string_view path,
                       const NameIndex* index = nullptr);

/// The same for the rest of a path, such as `.pump.Q` or `[1,2]`.
Variable find_below(const iec_lib::ProgramDescription& description, Variable start, std::string_view rest,
                    const NameIndex* index = nullptr);

/// Cuts a list at the commas that are outside brackets and string literals, and trims the items.
std::vector<std::string_view> split_list(std::string_view list);

}  // namespace takt::runtime

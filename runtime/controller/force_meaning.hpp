#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// How a force would mean something else after an online change, if it would. It is carried as its text, which both
/// programs must have accepted: a list goes by position and a number is only a number, whereas values are carried by
/// index and by name.
std::optional<std::string> changed_meaning(const iec_lib::ProgramDescription& from,
                                           const iec_lib::ProgramDescription& to, std::string_view path,
                                           std::string_view value);

}  // namespace takt::runtime

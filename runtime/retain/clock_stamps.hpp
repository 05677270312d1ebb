#pragma once

#include <string_view>

#include "iec_lib/contract/symbol_table.hpp"

namespace takt::runtime {

/// What a member of a library block, or of an heir of one, gains when the program's clock gains 1. `family` is the
/// owner's, and empty unless it is such a block itself.
int gain_of_stamp(const iec_lib::TypeDescription& owner, std::string_view family, const iec_lib::Symbol& member);

}  // namespace takt::runtime

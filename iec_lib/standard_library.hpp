#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The part of the standard library that is written in ST, in iec_lib/st.
namespace takt::iec_lib {

/// The source of one function or block, by its name in upper case.
std::optional<std::string> standard_pou(std::string_view name);

/// Without the library's private ones, whose names start with two underscores.
std::vector<std::string> standard_pou_names();

}  // namespace takt::iec_lib

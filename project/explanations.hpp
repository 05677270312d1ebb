#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace takt::project {

/// The text of docs/diagnostics.md.
std::string_view diagnostics_page();

/// One line for each code of the page: "E301: title".
std::string list_codes(std::string_view page);

/// The page's section on a code, which may be written as E301, e301 or 301; or nothing.
std::optional<std::string> explain_code(std::string_view page, std::string_view code);

}  // namespace takt::project

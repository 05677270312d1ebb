#pragma once

#include <string>
#include <string_view>

#include "iec_lib/parsed.hpp"

namespace takt::iec_lib {

/// The bytes of a literal in single quotes, with its `$` escapes resolved. `$00` is kept as a zero byte.
Parsed<std::string> parse_string(std::string_view literal);

/// Likewise, but each character that is written plainly becomes its byte in Windows-1252.
Parsed<std::string> parse_windows_1252_string(std::string_view literal);

/// The UTF-16 units of a literal in double quotes, which is itself UTF-8.
Parsed<std::u16string> parse_wide_string(std::string_view literal);

/// The literal that reads back as `value`. It is valid UTF-8 on one line: all else is escaped.
std::string format_string(std::string_view value);
std::string format_windows_1252_string(std::string_view value);
std::string format_wide_string(std::u16string_view value);

}  // namespace takt::iec_lib

#pragma once

#include <optional>
#include <string_view>

/// One character at a time between UTF-8 and UTF-16, without the heap that iconv needs.
namespace takt::iec_lib {

inline constexpr char32_t replacement_character = 0xFFFD;

/// Takes the first character off `rest`, which is not empty. If it is malformed, takes one unit and gives nothing.
std::optional<char32_t> take_character(std::string_view& rest);
std::optional<char32_t> take_character(std::u16string_view& rest);

/// Writes a character's units, at most four, and returns their end.
char* put_character(char32_t character, char* out);
char16_t* put_character(char32_t character, char16_t* out);

}  // namespace takt::iec_lib

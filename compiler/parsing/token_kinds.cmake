# Turns ANTLR's list of tokens (INPUT) into a small header (OUTPUT), for code that should not include ANTLR.
file(STRINGS ${INPUT} kinds REGEX "^[A-Z_]+=")
list(JOIN kinds ",\n" kinds)
file(STRINGS ${INPUT} keywords REGEX "^'[A-Z_]+'=")
list(TRANSFORM keywords REPLACE "^'(.*)'=(.*)" "Keyword{\"\\1\", TokenKind{\\2}}")
list(JOIN keywords ",\n" keywords)
file(WRITE ${OUTPUT} "#pragma once
#include <array>
#include <cstdint>
#include <string_view>
namespace takt::compiler::parsing {
enum class TokenKind : std::uint8_t { END_OF_INPUT = 0,\n${kinds} };
struct Keyword { std::string_view text; TokenKind kind; };
inline constexpr std::array keywords{${keywords}};
}
")

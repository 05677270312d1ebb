#pragma once

#include <span>
#include <string_view>

#include "compiler/parsing/token.hpp"

namespace takt::compiler::parsing {

/// Finds the bodies that are written in IL, and marks their labels, operators, parentheses and line ends with the
/// grammar's IL_ tokens. `plain` is the text that the tokens came from.
Tokens mark_instruction_lists(std::span<const Token> tokens, std::string_view plain);

}  // namespace takt::compiler::parsing

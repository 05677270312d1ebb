#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tests/property/model/tree.hpp"

namespace takt::property {

/// A literal, or for an array or structure a list of them. Without `prefixed`, numbers do not say their type.
std::string print(const Value& value, const Type& type, bool prefixed = false, std::uint32_t spelling = 0);

/// As ST, with only the parentheses that precedence asks for.
std::string print(const Expression& expression);

/// The lines of IL that leave the value as the current result, if IL can say it.
std::optional<std::string> print_instructions(const Expression& expression);

/// All declarations.
std::string print(const Program& program);

}  // namespace takt::property

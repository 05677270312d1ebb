#pragma once

#include <cstddef>
#include <cstdint>

/// The compiler's limits, which docs/limits.md states.
namespace takt::compiler::source {

/// Brackets, statements, types and namespaces inside each other.
inline constexpr std::size_t max_nesting = 250;
/// Operators, members and subscripts applied one after the other in one expression.
inline constexpr std::size_t max_expression_depth = 10'000;
/// Types and constants that are each defined by the next.
inline constexpr std::size_t max_definition_depth = 2'000;
inline constexpr std::size_t max_name_length = 1'000;
inline constexpr std::uint32_t max_string_capacity = 65'535;
inline constexpr std::uint64_t max_state_size = std::uint64_t{256} << 20U;
inline constexpr std::size_t max_errors = 100;
inline constexpr std::size_t max_warnings = 500;

}  // namespace takt::compiler::source

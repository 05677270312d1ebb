#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace takt::text {

/// The one table of diagnostics: name and number. Numbers are public and never reused; from 900 on they are warnings.
/// docs/diagnostics.md explains each, and `takt explain` prints from there.
#define TAKT_DIAGNOSTICS(X)     \
  X(file_unreadable, 1)         \
  X(file_encoding, 2)           \
  X(limit_exceeded, 3)          \
  X(file_unwritable, 4)         \
  X(syntax, 101)                \
  X(missing_token, 102)         \
  X(else_if, 103)               \
  X(stray_character, 104)       \
  X(unterminated, 105)          \
  X(bad_literal, 106)           \
  X(bad_address, 107)           \
  X(bad_pragma, 108)            \
  X(bad_import, 109)            \
  X(unknown_name, 201)          \
  X(unknown_type, 202)          \
  X(unknown_member, 203)        \
  X(duplicate_name, 204)        \
  X(ambiguous_name, 205)        \
  X(circular_definition, 206)   \
  X(bad_declaration, 207)       \
  X(not_constant, 208)          \
  X(bad_initial_value, 209)     \
  X(external_mismatch, 210)     \
  X(not_accessible, 211)        \
  X(bad_class, 212)             \
  X(unsupported, 213)           \
  X(type_mismatch, 301)         \
  X(bad_operand, 302)           \
  X(out_of_range, 303)          \
  X(division_by_zero, 304)      \
  X(not_assignable, 305)        \
  X(bad_subscript, 306)         \
  X(not_callable, 307)          \
  X(bad_arguments, 308)         \
  X(misplaced_statement, 309)   \
  X(duplicate_case, 310)        \
  X(not_a_value, 311)           \
  X(bad_instruction, 401)       \
  X(bad_accumulator, 402)       \
  X(bad_chart, 403)             \
  X(bad_action, 404)            \
  X(bad_diagram, 405)           \
  X(no_program, 501)            \
  X(bad_configuration, 502)     \
  X(unplaced_variable, 503)     \
  X(bad_plant, 504)             \
  X(toml_syntax, 601)           \
  X(unknown_key, 602)           \
  X(bad_setting, 603)           \
  X(bad_gsd, 604)               \
  X(overlapping_devices, 605)   \
  X(bad_bundle, 701)            \
  X(bad_inputs, 702)            \
  X(unknown_variable, 703)      \
  X(port_unusable, 704)         \
  X(state_unusable, 705)        \
  X(bad_retained_data, 706)     \
  X(request_failed, 707)        \
  X(uncovered_address, 901)     \
  X(nonstandard_operand, 902)   \
  X(input_written, 903)         \
  X(unreachable_step, 904)      \
  X(unsafe_chart, 905)          \
  X(dead_transition, 906)       \
  X(truncated_string, 907)      \
  X(truncated_division, 908)    \
  X(loop_variable_written, 909) \
  X(chart_too_complex, 910)     \
  X(overlapping_addresses, 911) \
  X(written_by_two_tasks, 912)  \
  X(narrowing, 913)             \
  X(unsupported_unreached, 914) \
  X(no_effect, 915)             \
  X(left_out, 916)              \
  X(set_by_two_charts, 917)

enum class Code : std::uint16_t {
#define TAKT_CODE(name, number) name = (number),
  TAKT_DIAGNOSTICS(TAKT_CODE)
#undef TAKT_CODE
};

std::span<const Code> all_codes();

bool is_warning(Code code);

/// The public form, such as "E301" or "W901".
std::string to_string(Code code);

}  // namespace takt::text

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// A value in the state block. It points into the program's description.
struct Variable {
  /// Spelled as declared.
  std::string path;
  const iec_lib::TypeDescription* type = nullptr;
  iec_lib::Location location;
  /// Why it cannot be written from outside, worded to follow its name; or null.
  const char* read_only = nullptr;
  /// If it is or lies in a step, or a memory of the compiler's: the type and place of the instance that has that.
  const iec_lib::TypeDescription* chart_block = nullptr;
  std::uint32_t chart_offset = 0;
  /// Null for an element, an address and an access path.
  const iec_lib::Symbol* symbol = nullptr;
  /// As `is_retained`. What lies around an address or an access path is not known, and counts as not retained.
  bool retain = false;
};

/// A name or value from the user is wrong. The caller knows where it came from, and adds the place.
class VariableError : public std::runtime_error {
 public:
  explicit VariableError(const std::string& message, std::string hint = {})
      : std::runtime_error(message), hint_(std::move(hint)) {}
  const std::string& hint() const { return hint_; }

 private:
  std::string hint_;
};

inline bool read_boolean(std::span<const std::byte> state, const iec_lib::Location& location) {
  const auto byte = std::to_integer<unsigned>(state[location.offset]);
  return (location.bit ? (byte >> *location.bit) & 1U : byte) != 0;
}

/// Whether the type has elements or members.
bool is_composite(const iec_lib::TypeDescription& type);

bool is_time(const iec_lib::TypeDescription& type);

/// Whether it is the member that tells an instance's class. Only the program's own code sets it.
inline bool is_class_mark(const iec_lib::Symbol& member) { return member.name == "__class"; }

/// Whether a variable is retained, given whether the one around it is. The innermost declaration decides.
inline bool is_retained(const iec_lib::Symbol& symbol, bool around) {
  return !symbol.constant && !symbol.non_retain && !is_class_mark(symbol) && (symbol.retain || around);
}

/// Whether a reference to `base`, which may be an interface, can stand for a value of the other type of that program.
bool can_stand_for(const iec_lib::TypeDescription& base, const iec_lib::TypeDescription& derived) noexcept;

/// How many elements an array has in all.
std::uint64_t element_count(const iec_lib::TypeDescription& array);

Variable root_variable(const iec_lib::ProgramDescription& description, const iec_lib::Symbol& root);

Variable access_variable(const iec_lib::ProgramDescription& description, const iec_lib::AccessPath& access);

/// The `index`th element in memory.
Variable element_of(const iec_lib::ProgramDescription& description, const Variable& array, std::uint64_t index);

/// Nothing if the member has no value of its own, as a VAR_IN_OUT.
std::optional<Variable> member_of(const iec_lib::ProgramDescription& description, const Variable& parent,
                                  const iec_lib::Symbol& member);

/// The members that a user would list: those with a value, without the compiler's own.
std::vector<Variable> visible_members(const iec_lib::ProgramDescription& description, const Variable& parent);

/// The variable without parts that has this byte or bit: within `whole`, or within any root.
std::optional<Variable> leaf_at(const iec_lib::ProgramDescription& description, const Variable& whole,
                                const iec_lib::Location& location);
std::optional<Variable> leaf_at(const iec_lib::ProgramDescription& description, const iec_lib::Location& location);

/// The path of the program or block instance at that offset, or nothing.
std::string instance_path(const iec_lib::ProgramDescription& description, std::uint32_t offset);

/// What a reference points to: a variable, and for a pointer perhaps a distance into it.
struct Target {
  /// Empty if there is none.
  std::string path;
  std::uint32_t distance = 0;
};

Target target_at(const iec_lib::ProgramDescription& description, std::uint32_t offset,
                 const iec_lib::TypeDescription& reference);

}  // namespace takt::runtime

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// Whether people are shown a member: it has a value of its own, and is not the compiler's.
inline bool is_listed(const iec_lib::Symbol& member) {
  return member.section != iec_lib::Section::internal && member.storage != iec_lib::Storage::bound;
}

/// The index of the type inside any arrays.
std::uint32_t innermost_type(const iec_lib::ProgramDescription& description, std::uint32_t type);

/// Tells a walk over the variables where it need not go. It looks at each type once, however many instances that has.
class Sieve {
 public:
  using Test = std::function<bool(const iec_lib::Symbol&)>;

  Sieve(const iec_lib::ProgramDescription& description, Test is_sought);

  /// Whether the symbol is sought, or holds something that is.
  bool admits(const iec_lib::Symbol& symbol) { return is_sought_(symbol) || leads_on(symbol); }
  /// Only the latter.
  bool leads_on(const iec_lib::Symbol& symbol);
  /// The listed members that it admits, of one of the description's types.
  const std::vector<const iec_lib::Symbol*>& members(const iec_lib::TypeDescription& type);

 private:
  const iec_lib::ProgramDescription& description_;
  Test is_sought_;
  std::vector<std::optional<std::vector<const iec_lib::Symbol*>>> members_;
};

}  // namespace takt::runtime

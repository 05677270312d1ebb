#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {

class VariableTree;

/// A variable with a place in the process image: located there, or mapped there by name.
struct Wire {
  Variable variable;
  iec_lib::Area area = iec_lib::Area::input;
  /// Counted from the start of the area.
  std::uint64_t first_bit = 0;
  std::uint64_t bits = 0;
  /// Null if it is located.
  const io::Mapping* mapping = nullptr;
};

/// Nothing unless the variable lies in %I, %Q or %M.
std::optional<Wire> located_wire(const iec_lib::ProgramDescription& description, const Variable& variable);

/// Nothing if the program's addressing has no name for those bits.
std::optional<std::string> address_text(const iec_lib::ProgramDescription& description, iec_lib::Area area,
                                        std::uint64_t first_bit, unsigned width_in_bits);

/// Where the variables of a program lie in the process image. The bundle must outlive it.
class Wiring {
 public:
  Wiring(const Bundle& bundle, const VariableTree& tree);

  /// By area and first bit.
  const std::vector<Wire>& wires() const { return wires_; }

  /// Of any variable that is or lies in one of them; for an array or structure, that of its first byte.
  std::optional<std::string> address_of(const Variable& variable) const;

 private:
  const iec_lib::ProgramDescription& description_;
  std::vector<Wire> wires_;
  /// By their offsets in the state block.
  std::vector<Wire> mapped_;
};

}  // namespace takt::runtime

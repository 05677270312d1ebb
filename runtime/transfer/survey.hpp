#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime::transfer {

/// Numbers the ways in which a type can be built. The surveys of two programs share one, so that their numbers compare.
using Shapes = std::unordered_map<std::string, std::uint32_t>;

/// What holds for a type, with all that is inside it.
struct TypeFacts {
  /// Equal for types that differ at most in their names.
  std::uint32_t shape = 0;
  /// Its bytes are its whole value and nothing else, and they are retained all or none.
  bool plain = true;
  bool has_placed = false;
  bool has_retain = false;
  /// Some of its own members share bytes.
  bool overlaps = false;
  /// For a block of the library, its name without the variant's ending: "CTU" for CTU_DINT.
  std::string family;
};

/// The bits that a value takes in each of its bytes.
inline std::byte mask_of(const iec_lib::Location& location) {
  return location.bit ? std::byte{1} << *location.bit : std::byte{0xFF};
}

/// Answers questions about a program's variables without going through its tables each time.
class Survey {
 public:
  /// Both must outlive it.
  Survey(const iec_lib::ProgramDescription& description, Shapes& shapes);

  const iec_lib::ProgramDescription& description() const { return description_; }
  const iec_lib::TypeDescription& type(std::uint32_t index) const { return description_.symbols.types[index]; }
  const TypeFacts& facts(std::uint32_t type);

  /// Whether the variable or anything in it is retained, given whether the one around it is.
  bool holds_retained(const iec_lib::Symbol& symbol, bool around);

  /// Of the member at `path`, in a value that starts at `around`. Nothing if it has no value of its own.
  std::optional<iec_lib::Location> location_of(const iec_lib::Symbol& member, std::uint32_t around,
                                               std::string_view path) const;

  std::optional<iec_lib::Area> area_of(const iec_lib::Location& location) const;
  /// As a located variable declares it, or empty.
  std::string address_of(const iec_lib::Location& location) const;

 private:
  void add_members(const iec_lib::TypeDescription& record, TypeFacts& facts, std::string& signature);

  const iec_lib::ProgramDescription& description_;
  Shapes& shapes_;
  std::vector<std::optional<TypeFacts>> facts_;
  std::unordered_map<std::string, iec_lib::Location> placed_;
  std::map<std::pair<std::uint32_t, std::byte>, const std::string*> addresses_;
};

}  // namespace takt::runtime::transfer

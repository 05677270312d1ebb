#include "runtime/inspection/sieve.hpp"

namespace takt::runtime {

using iec_lib::Symbol;

std::uint32_t innermost_type(const iec_lib::ProgramDescription& description, std::uint32_t type) {
  while (description.symbols.types[type].kind == iec_lib::ValueKind::array) {
    type = description.symbols.types[type].element;
  }
  return type;
}

Sieve::Sieve(const iec_lib::ProgramDescription& description, Test is_sought)
    : description_(description), is_sought_(std::move(is_sought)), members_(description.symbols.types.size()) {}

bool Sieve::leads_on(const Symbol& symbol) {
  return !members(description_.symbols.types[innermost_type(description_, symbol.type)]).empty();
}

const std::vector<const Symbol*>& Sieve::members(const iec_lib::TypeDescription& type) {
  std::optional<std::vector<const Symbol*>>& admitted = members_[&type - description_.symbols.types.data()];
  if (!admitted) {
    admitted.emplace();
    for (const Symbol& member : type.members) {
      if (is_listed(member) && admits(member)) {
        admitted->push_back(&member);
      }
    }
  }
  return *admitted;
}

}  // namespace takt::runtime

#include "runtime/variables/variable.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ProgramDescription;
using iec_lib::Storage;
using iec_lib::Symbol;
using iec_lib::ValueKind;

constexpr const char* is_constant = "is a constant";
constexpr const char* is_the_compilers = "is the compiler's own";

std::uint64_t length_of(const iec_lib::Bounds& bounds) {
  return static_cast<std::uint64_t>(bounds.high) - static_cast<std::uint64_t>(bounds.low) + 1;
}

bool covers(const ProgramDescription& description, const Symbol& symbol, std::uint32_t offset) {
  return offset >= symbol.location.offset &&
         offset - symbol.location.offset < description.symbols.types[symbol.type].size;
}

/// The element or member whose bytes include `offset`. Of members that are single bits, that with `bit` if it is given.
std::optional<Variable> part_at(const ProgramDescription& description, const Variable& whole, std::uint32_t offset,
                                std::optional<std::uint8_t> bit = {}) {
  const std::uint32_t inner = offset - whole.location.offset;
  if (whole.type->kind == ValueKind::array) {
    return element_of(description, whole, inner / description.symbols.types[whole.type->element].size);
  }
  for (const Symbol& member : whole.type->members) {
    if (member.storage == Storage::inside && covers(description, member, inner) &&
        (!bit || member.location.bit.value_or(*bit) == bit)) {
      return member_of(description, whole, member);
    }
  }
  return std::nullopt;
}

template <typename Wanted>
std::string find_path(const ProgramDescription& description, std::uint32_t offset, Wanted wanted) {
  for (const Symbol& root : description.symbols.roots) {
    if (!covers(description, root, offset)) {
      continue;
    }
    for (std::optional<Variable> variable = root_variable(description, root); variable;
         variable = part_at(description, *variable, offset)) {
      if (variable->location.offset == offset && wanted(*variable->type)) {
        return variable->path;
      }
    }
  }
  return {};
}

/// The smallest variable that has this byte.
Target innermost_at(const ProgramDescription& description, std::uint32_t offset) {
  Target target;
  for (const Symbol& root : description.symbols.roots) {
    if (covers(description, root, offset) && !root.location.bit) {
      for (std::optional<Variable> variable = root_variable(description, root);
           variable && !variable->location.bit && variable->read_only != is_the_compilers;
           variable = part_at(description, *variable, offset)) {
        target = {variable->path, offset - variable->location.offset};
      }
      break;
    }
  }
  return target;
}

}  // namespace

bool is_time(const iec_lib::TypeDescription& type) {
  return type.kind == ValueKind::duration || type.kind == ValueKind::date || type.kind == ValueKind::time_of_day ||
         type.kind == ValueKind::date_and_time;
}

bool can_stand_for(const iec_lib::TypeDescription& base, const iec_lib::TypeDescription& derived) noexcept {
  const auto is_record = [](const iec_lib::TypeDescription& type) {
    return type.kind == ValueKind::block || type.kind == ValueKind::structure;
  };
  if (!is_record(base) || !is_record(derived)) {
    return false;
  }
  // A call through an interface checks the class itself.
  if (base.members.empty()) {
    return std::ranges::any_of(derived.members, is_class_mark);
  }
  return std::ranges::all_of(base.members, [&](const Symbol& inherited) {
    return std::ranges::any_of(derived.members, [&](const Symbol& member) {
      return member.type == inherited.type && member.location == inherited.location &&
             member.storage == inherited.storage && member.name == inherited.name;
    });
  });
}

bool is_composite(const iec_lib::TypeDescription& type) {
  return type.kind == ValueKind::array || type.kind == ValueKind::structure || type.kind == ValueKind::block;
}

std::uint64_t element_count(const iec_lib::TypeDescription& array) {
  std::uint64_t count = 1;
  for (const iec_lib::Bounds& bounds : array.dimensions) {
    count *= length_of(bounds);
  }
  return count;
}

Variable root_variable(const ProgramDescription& description, const Symbol& root) {
  return {.path = root.name,
          .type = &description.symbols.types[root.type],
          .location = root.location,
          .read_only = root.constant ? is_constant : nullptr,
          .symbol = &root,
          .retain = is_retained(root, false)};
}

Variable access_variable(const ProgramDescription& description, const iec_lib::AccessPath& access) {
  return {access.name, &description.symbols.types[access.type], access.location,
          access.writable ? nullptr : "is READ_ONLY"};
}

Variable element_of(const ProgramDescription& description, const Variable& array, std::uint64_t index) {
  const iec_lib::TypeDescription& type = description.symbols.types[array.type->element];
  const auto offset = static_cast<std::uint32_t>(array.location.offset + index * type.size);
  std::string subscripts;
  for (std::size_t dimension = array.type->dimensions.size(); dimension-- > 0;) {
    const iec_lib::Bounds& bounds = array.type->dimensions[dimension];
    subscripts.insert(0, fmt::format("{}{}", dimension > 0 ? "," : "",
                                     bounds.low + static_cast<std::int64_t>(index % length_of(bounds))));
    index /= length_of(bounds);
  }
  return {.path = fmt::format("{}[{}]", array.path, subscripts),
          .type = &type,
          .location = {offset},
          .read_only = array.read_only,
          .retain = array.retain};
}

std::optional<Variable> member_of(const ProgramDescription& description, const Variable& parent, const Symbol& member) {
  Variable variable{parent.path + "." + member.name,
                    &description.symbols.types[member.type],
                    member.location,
                    member.constant ? is_constant : parent.read_only,
                    parent.chart_block,
                    parent.chart_offset,
                    &member,
                    is_retained(member, parent.retain)};
  if (parent.type->kind == ValueKind::block &&
      (member.section == iec_lib::Section::step || member.section == iec_lib::Section::internal)) {
    variable.chart_block = parent.type;
    variable.chart_offset = parent.location.offset;
  }
  variable.read_only = is_class_mark(member) ? is_the_compilers : variable.read_only;
  switch (member.storage) {
    case Storage::inside: variable.location.offset += parent.location.offset; return variable;
    case Storage::absolute: return variable;
    case Storage::bound: return std::nullopt;
    case Storage::placed: break;
  }
  for (const iec_lib::LocatedVariable& located : description.symbols.located) {
    if (located.type == member.type && text::same_name(located.name, variable.path)) {
      variable.location = located.location;
      return variable;
    }
  }
  return std::nullopt;
}

std::vector<Variable> visible_members(const ProgramDescription& description, const Variable& parent) {
  std::vector<Variable> members;
  for (const Symbol& member : parent.type->members) {
    if (member.section != iec_lib::Section::internal) {
      if (std::optional<Variable> variable = member_of(description, parent, member)) {
        members.push_back(std::move(*variable));
      }
    }
  }
  return members;
}

std::optional<Variable> leaf_at(const ProgramDescription& description, const Variable& whole,
                                const iec_lib::Location& location) {
  if (location.offset - whole.location.offset >= whole.type->size ||
      (location.bit && whole.location.bit.value_or(*location.bit) != location.bit)) {
    return std::nullopt;
  }
  std::optional<Variable> part = whole;
  while (part && is_composite(*part->type)) {
    part = part_at(description, *part, location.offset, location.bit);
  }
  return part;
}

std::optional<Variable> leaf_at(const ProgramDescription& description, const iec_lib::Location& location) {
  for (const Symbol& root : description.symbols.roots) {
    if (std::optional<Variable> leaf = covers(description, root, location.offset)
                                           ? leaf_at(description, root_variable(description, root), location)
                                           : std::nullopt) {
      return leaf;
    }
  }
  return std::nullopt;
}

std::string instance_path(const ProgramDescription& description, std::uint32_t offset) {
  if (offset == 0) {
    return {};
  }
  return find_path(description, offset,
                   [](const iec_lib::TypeDescription& type) { return type.kind == ValueKind::block; });
}

Target target_at(const ProgramDescription& description, std::uint32_t offset,
                 const iec_lib::TypeDescription& reference) {
  const iec_lib::TypeDescription& wanted = description.symbols.types[reference.element];
  std::string path = find_path(description, offset, [&](const iec_lib::TypeDescription& found) {
    return found.name == wanted.name || can_stand_for(wanted, found);
  });
  return path.empty() && reference.is_pointer ? innermost_at(description, offset) : Target{std::move(path)};
}

}  // namespace takt::runtime

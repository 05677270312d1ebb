#include "runtime/variables/variable_path.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "iec_lib/values/numbers.hpp"
#include "runtime/variables/name_index.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ProgramDescription;
using iec_lib::Symbol;
using iec_lib::TypeDescription;
using iec_lib::ValueKind;

Variable find_address(const ProgramDescription& description, std::string_view written) {
  static const std::array<TypeDescription, 5> types{{{"BOOL", ValueKind::boolean, 1},
                                                     {"BYTE", ValueKind::bit_string, 1},
                                                     {"WORD", ValueKind::bit_string, 2},
                                                     {"DWORD", ValueKind::bit_string, 4},
                                                     {"LWORD", ValueKind::bit_string, 8}}};
  auto [address, problem] = iec_lib::parse_address(written, description.addressing);
  if (!address) {
    throw VariableError(fmt::format("'{}' is not an address: {}", written, problem));
  }
  const bool is_bit = address->width_in_bits == 1;
  const TypeDescription& type = types[is_bit ? 0 : std::countr_zero(address->width_in_bits) - 2];
  if (const std::optional<std::string> missing = place_channel(*address, type.size, description.lines)) {
    throw VariableError(fmt::format("'{}' cannot be reached: {}", written, *missing));
  }
  const iec_lib::Region area = description.areas[static_cast<std::size_t>(address->area)];
  if (address->byte + type.size > area.size) {
    throw VariableError(fmt::format("'{}' lies beyond the addresses that the program uses", written));
  }
  return {to_string(*address, description.addressing),
          &type,
          {area.offset + address->byte, is_bit ? std::optional(address->bit) : std::nullopt}};
}

bool ends_name_at(std::string_view path, std::size_t size) {
  return path.size() == size || std::string_view(".[ ").find(path[size]) != std::string_view::npos;
}

bool starts_with_name(std::string_view path, std::string_view name) {
  return text::same_name(path.substr(0, name.size()), name) && ends_name_at(path, name.size());
}

std::string_view leading_name(std::string_view path) { return path.substr(0, path.find_first_of(".[")); }

[[noreturn]] void refuse_root(const ProgramDescription& description, std::string_view path) {
  const std::string_view name = text::trim(leading_name(path));
  text::Suggestion suggestion(name);
  std::string exact;
  for (const Symbol& root : description.symbols.roots) {
    suggestion.consider(root.name);
    // The usual slip is to leave out the name of the instance, or of the resource.
    if (const std::size_t dot = root.name.rfind('.');
        exact.empty() && dot != std::string::npos && text::same_name(root.name.substr(dot + 1), name)) {
      exact = root.name;
    }
    for (const Symbol& member : description.symbols.types[root.type].members) {
      if (exact.empty() && text::same_name(member.name, name)) {
        exact = root.name + "." + member.name;
      }
    }
  }
  for (const iec_lib::AccessPath& access : description.symbols.access_paths) {
    suggestion.consider(access.name);
  }
  throw VariableError(fmt::format("there is no global variable or program instance '{}'", name),
                      exact.empty() ? suggestion.hint() : fmt::format("did you mean '{}'?", exact));
}

/// The one root whose name ends in a dot and the name that `path` starts with, or null.
const Symbol* find_by_bare_name(const ProgramDescription& description, std::string_view path) {
  const std::string_view name = text::trim(leading_name(path));
  const Symbol* found = nullptr;
  for (const Symbol& root : description.symbols.roots) {
    const std::size_t dot = root.name.rfind('.');
    if (dot == std::string::npos || !text::same_name(root.name.substr(dot + 1), name)) {
      continue;
    }
    if (found != nullptr) {
      return nullptr;
    }
    found = &root;
  }
  return found;
}

/// A root's name may hold dots, so the longest that fits is taken.
std::optional<Variable> find_root(const ProgramDescription& description, std::string_view rest) {
  std::optional<Variable> found;
  const auto fits = [&](const std::string& name) {
    return starts_with_name(rest, name) && (!found || name.size() > found->path.size());
  };
  for (const Symbol& root : description.symbols.roots) {
    if (fits(root.name)) {
      found = root_variable(description, root);
    }
  }
  for (const iec_lib::AccessPath& access : description.symbols.access_paths) {
    if (fits(access.name)) {
      found = access_variable(description, access);
    }
  }
  return found;
}

std::optional<Variable> find_root(const ProgramDescription& description, std::string_view rest,
                                  const NameIndex& index) {
  for (std::size_t size = std::min(rest.size(), index.longest_root()); size > 0; --size) {
    const std::string_view name = rest.substr(0, size);
    if (!ends_name_at(rest, size)) {
      continue;
    }
    if (const Symbol* root = index.root(name)) {
      return root_variable(description, *root);
    }
    if (const iec_lib::AccessPath* access = index.access_path(name)) {
      return access_variable(description, *access);
    }
  }
  return std::nullopt;
}

Variable take_root(const ProgramDescription& description, std::string_view& rest, const NameIndex* index) {
  if (std::optional<Variable> found =
          index != nullptr ? find_root(description, rest, *index) : find_root(description, rest)) {
    rest.remove_prefix(found->path.size());
    return *found;
  }
  const Symbol* const bare = index != nullptr ? index->root_by_bare_name(text::trim(leading_name(rest)))
                                              : find_by_bare_name(description, rest);
  if (bare == nullptr) {
    refuse_root(description, rest);
  }
  rest.remove_prefix(leading_name(rest).size());
  return root_variable(description, *bare);
}

Variable take_member(const ProgramDescription& description, const Variable& parent, std::string_view& rest,
                     const NameIndex* index) {
  const std::string_view name = text::trim(leading_name(rest));
  rest.remove_prefix(leading_name(rest).size());
  const Symbol* const member = index != nullptr ? index->member(*parent.type, name) : find_member(*parent.type, name);
  if (member == nullptr) {
    text::Suggestion suggestion(name);
    for (const Symbol& each : parent.type->members) {
      suggestion.consider(each.name);
    }
    throw VariableError(
        fmt::format("'{}', of type {}, has no member '{}'", parent.path, parent.type->name, name),
        suggestion.best().empty() ? "" : fmt::format("did you mean '{}.{}'?", parent.path, suggestion.best()));
  }
  std::optional<Variable> variable = member_of(description, parent, *member);
  if (!variable && member->storage == iec_lib::Storage::bound) {
    throw VariableError(
        fmt::format("'{}.{}' is a VAR_IN_OUT, which has no value of its own", parent.path, member->name),
        "name the variable that the caller passes");
  }
  if (!variable) {
    throw VariableError(fmt::format("'{}.{}' has no address", parent.path, member->name),
                        "use the path by which VAR_CONFIG names it");
  }
  return *variable;
}

Variable take_element(const ProgramDescription& description, const Variable& array, std::string_view& rest) {
  if (array.type->kind != ValueKind::array) {
    throw VariableError(fmt::format("'{}', of type {}, is not an array", array.path, array.type->name));
  }
  const std::size_t end = rest.find(']');
  if (end == std::string_view::npos) {
    throw VariableError(fmt::format("the '[' after '{}' is not closed", array.path));
  }
  const std::vector<std::string_view> subscripts = split_list(rest.substr(0, end));
  rest.remove_prefix(end + 1);
  const std::vector<iec_lib::Bounds>& dimensions = array.type->dimensions;
  if (subscripts.size() != dimensions.size()) {
    throw VariableError(fmt::format("'{}', of type {}, takes {} {}, not {}", array.path, array.type->name,
                                    dimensions.size(), dimensions.size() == 1 ? "index" : "indices",
                                    subscripts.size()));
  }
  iec_lib::WideInteger position = 0;
  for (std::size_t dimension = 0; dimension < dimensions.size(); ++dimension) {
    const auto [low, high] = dimensions[dimension];
    const std::optional<iec_lib::WideInteger> index = iec_lib::parse_integer(subscripts[dimension]).value;
    if (!index || *index < low || *index > high) {
      throw VariableError(fmt::format("an index of '{}' must be a number from {} to {}, not '{}'", array.path, low,
                                      high, subscripts[dimension]));
    }
    position = position * (high - low + 1) + (*index - low);
  }
  return element_of(description, array, static_cast<std::uint64_t>(position));
}

}  // namespace

Variable find_variable(const ProgramDescription& description, std::string_view path, const NameIndex* index) {
  std::string_view rest = text::trim(path);
  if (rest.starts_with('%')) {
    return find_address(description, rest);
  }
  Variable root = take_root(description, rest, index);
  return find_below(description, std::move(root), rest, index);
}

Variable find_below(const ProgramDescription& description, Variable start, std::string_view rest,
                    const NameIndex* index) {
  Variable variable = std::move(start);
  while (!(rest = text::trim(rest)).empty()) {
    const char mark = rest.front();
    if (mark != '.' && mark != '[') {
      throw VariableError(fmt::format("'{}' cannot follow '{}'", rest, variable.path));
    }
    rest.remove_prefix(1);
    variable =
        mark == '.' ? take_member(description, variable, rest, index) : take_element(description, variable, rest);
  }
  return variable;
}

std::vector<std::string_view> split_list(std::string_view list) {
  std::vector<std::string_view> items;
  std::size_t start = 0;
  int depth = 0;
  char quote = 0;
  for (std::size_t at = 0; at < list.size(); ++at) {
    const char letter = list[at];
    if (quote != 0) {
      at += letter == '$' ? 1 : 0;
      quote = letter == quote ? '\0' : quote;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == '[' || letter == '(') {
      ++depth;
    } else if (letter == ']' || letter == ')') {
      --depth;
    } else if (letter == ',' && depth == 0) {
      items.push_back(text::trim(list.substr(start, at - start)));
      start = at + 1;
    }
  }
  items.push_back(text::trim(list.substr(start)));
  return items;
}

}  // namespace takt::runtime

#include "runtime/controller/force_meaning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "runtime/variables/value_writing.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

/// A variable that is forced, or a part of one, in one of two programs.
struct Forced {
  const iec_lib::ProgramDescription& description;
  Variable variable;

  Forced element(std::uint64_t index) const { return {description, element_of(description, variable, index)}; }

  Forced member(std::string_view name) const {
    return {description, find_variable(description, fmt::format("{}.{}", variable.path, name))};
  }

  /// The names that its type has for the value.
  std::vector<std::string> names_of(std::string_view written) const {
    const std::string bytes = parse_value(description, variable, written).front().bytes;
    std::vector<std::string> names;
    for (const iec_lib::Enumerator& each : variable.type->enumerators) {
      if (std::memcmp(&each.value, bytes.data(), std::min(bytes.size(), sizeof each.value)) == 0) {
        names.push_back(text::upper(each.name));
      }
    }
    return names;
  }
};

std::optional<std::string> difference(const Forced& from, const Forced& to, std::string_view written) {
  const iec_lib::TypeDescription& old_type = *from.variable.type;
  const iec_lib::TypeDescription& type = *to.variable.type;
  written = text::trim(written);
  if (!old_type.enumerators.empty() && !type.enumerators.empty()) {
    const std::vector<std::string> before = from.names_of(written);
    const std::vector<std::string> after = to.names_of(written);
    if (before != after && std::ranges::find_first_of(before, after) == before.end()) {
      return fmt::format("{} would stand for another value of '{}'", written, to.variable.path);
    }
  }
  if (!is_composite(old_type) || !is_composite(type)) {
    return std::nullopt;
  }
  if (old_type.dimensions != type.dimensions) {
    return fmt::format("the values for '{}' would go to other indices", to.variable.path);
  }
  std::uint64_t index = 0;
  for (const std::string_view item : split_list(written.substr(1, written.size() - 2))) {
    const std::size_t mark = item.find(":=");
    const std::string_view name = item.substr(0, mark);
    const bool is_list = type.kind == iec_lib::ValueKind::array;
    auto change = is_list ? difference(from.element(index), to.element(index), item)
                          : difference(from.member(name), to.member(name), item.substr(mark + 2));
    if (change) {
      return change;
    }
    ++index;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> changed_meaning(const iec_lib::ProgramDescription& from,
                                           const iec_lib::ProgramDescription& to, std::string_view path,
                                           std::string_view value) {
  const Forced before{from, find_variable(from, path)};
  const Forced after{to, find_variable(to, path)};
  return difference(before, after, value);
}

}  // namespace takt::runtime

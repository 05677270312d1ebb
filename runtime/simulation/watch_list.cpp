#include "runtime/simulation/watch_list.hpp"

#include <set>

#include "runtime/variables/variable_path.hpp"
#include "text/diagnostic.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {

std::vector<Watched> watch_list(const iec_lib::ProgramDescription& description, std::span<const std::string> lists) {
  std::vector<Watched> watched;
  try {
    for (const std::string& list : lists) {
      for (const std::string_view name : split_list(list)) {
        watched.push_back({std::string(name), find_variable(description, name)});
      }
    }
  } catch (const VariableError& error) {
    throw text::InputError({text::Code::unknown_variable, {}, std::string("--watch: ") + error.what(), error.hint()});
  }
  return watched;
}

std::vector<Watched> default_watch_list(const iec_lib::ProgramDescription& description, bool with_plant) {
  constexpr std::uint32_t largest_composite = 1024;
  std::vector<Watched> watched;
  std::vector<Watched> composites;
  const auto add = [&](const Variable& variable) {
    if (variable.read_only != nullptr) {
      return;
    }
    if (!is_composite(*variable.type)) {
      watched.push_back({variable.path, variable});
    } else if (variable.type->size <= largest_composite) {
      composites.push_back({variable.path, variable});
    }
  };
  const auto add_member = [&](const Variable& instance, const iec_lib::Symbol& symbol) {
    const std::optional<Variable> member = member_of(description, instance, symbol);
    if (!member || symbol.section == iec_lib::Section::internal || text::same_name(symbol.name, "ENO")) {
      return;
    }
    add(*member);
    if (symbol.section == iec_lib::Section::step) {
      for (const Variable& part : visible_members(description, *member)) {
        if (part.type->kind == iec_lib::ValueKind::boolean) {
          watched.push_back({part.path, part});
        }
      }
    }
  };

  for (const iec_lib::Symbol& symbol : description.symbols.roots) {
    if (symbol.section == iec_lib::Section::internal || symbol.name.starts_with("__system.") ||
        (!with_plant && symbol.name == description.plant_instance)) {
      continue;
    }
    const Variable root = root_variable(description, symbol);
    if (root.type->kind != iec_lib::ValueKind::block) {
      add(root);
      continue;
    }
    for (const iec_lib::Symbol& member : root.type->members) {
      add_member(root, member);
    }
  }
  std::set<std::string_view> addresses;
  for (const iec_lib::LocatedVariable& located : description.symbols.located) {
    if (located.name.empty() && !located.simulation_only && addresses.insert(located.address).second) {
      add({located.address, &description.symbols.types[located.type], located.location});
    }
  }
  return watched.empty() ? composites : watched;
}

WatchChoice choose_watched(const iec_lib::ProgramDescription& description, std::span<const std::string> lists,
                           bool with_plant) {
  if (!lists.empty()) {
    return {watch_list(description, lists)};
  }
  WatchChoice choice{default_watch_list(description, with_plant)};
  if (choice.watched.size() > most_default_columns) {
    choice.left_out = choice.watched.size() - most_default_columns;
    choice.watched.resize(most_default_columns);
  }
  return choice;
}

}  // namespace takt::runtime

#include "io/profibus/module_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "text/spelling.hpp"

namespace takt::io::profibus {
namespace {

/// Vendors line names up with blanks, which nobody should have to count.
std::string comparable(std::string_view name) {
  std::string result = text::upper(name);
  std::erase_if(result, [](char each) { return each == ' ' || each == '\t'; });
  return result;
}

std::vector<const gsd::Module*> modules_named(const gsd::Device& device, std::string_view name) {
  std::vector<const gsd::Module*> found;
  const std::string wanted = comparable(name);
  for (const gsd::Module& module : device.modules) {
    if (comparable(module.name) == wanted) {
      found.push_back(&module);
    }
  }
  return found;
}

std::string some_names(const gsd::Device& device) {
  constexpr std::size_t shown = 8;
  std::string names = "the GSD file has ";
  for (std::size_t index = 0; index < std::min(shown, device.modules.size()); ++index) {
    names += fmt::format("{}'{}'", index == 0 ? "" : ", ", device.modules[index].name);
  }
  return device.modules.size() > shown ? fmt::format("{} and {} more", names, device.modules.size() - shown) : names;
}

/// Reads "name#2".
const gsd::Module* find_numbered(const gsd::Device& device, std::string_view name) {
  const std::size_t mark = name.rfind('#');
  if (mark == std::string_view::npos) {
    return nullptr;
  }
  const std::vector<const gsd::Module*> found = modules_named(device, name.substr(0, mark));
  const char* const end = std::to_address(name.end());
  std::size_t position = 0;
  const bool is_number = std::from_chars(&name[mark] + 1, end, position).ptr == end;
  return is_number && position >= 1 && position <= found.size() ? found[position - 1] : nullptr;
}

const gsd::Module& find_module(const gsd::Device& device, std::string_view name, std::size_t listed_at) {
  const std::vector<const gsd::Module*> found = modules_named(device, name);
  if (found.empty()) {
    if (const gsd::Module* numbered = find_numbered(device, name)) {
      return *numbered;
    }
    text::Suggestion suggestion(name);
    for (const gsd::Module& module : device.modules) {
      suggestion.consider(module.name);
    }
    throw module_error(listed_at, fmt::format("{} has no module '{}'", device.model, name),
                       suggestion.best().empty() ? some_names(device) : suggestion.hint());
  }
  const auto differs = [&](const gsd::Module* other) {
    return other->identifiers != found.front()->identifiers ||
           other->parameters.defaults() != found.front()->parameters.defaults();
  };
  if (std::ranges::any_of(found, differs)) {
    throw module_error(listed_at,
                       fmt::format("{} has {} different modules named '{}'", device.model, found.size(), name),
                       fmt::format("write '{0}#1' for the first in the GSD file, '{0}#2' for the second", name));
  }
  return *found.front();
}

}  // namespace

SettingError module_error(std::optional<std::size_t> listed_at, const std::string& message, std::string hint) {
  SettingError error("modules", message, std::move(hint));
  error.module = listed_at;
  return error;
}

std::vector<ChosenModule> choose_modules(const gsd::Device& device, std::span<const ModuleSettings> listed) {
  std::vector<ChosenModule> chosen;
  chosen.reserve(listed.size());
  for (std::size_t index = 0; index < listed.size(); ++index) {
    chosen.push_back({&find_module(device, listed[index].name, index), listed[index].swap_words, index});
  }
  const bool no_choice = listed.empty() && (!device.modular || device.modules.size() == 1);
  // Whoever lists a preset module has taken charge of their places.
  const bool lists_preset = std::ranges::any_of(chosen, [](const ChosenModule& each) { return each.module->preset; });
  std::vector<ChosenModule> all;
  for (const gsd::Module& module : device.modules) {
    if (no_choice || (module.preset && !lists_preset)) {
      all.push_back({&module});
    }
  }
  if (listed.empty() && all.size() < device.modules.size()) {
    throw module_error({}, fmt::format("{} is a modular station: list its 'modules'", device.model),
                       some_names(device));
  }
  all.insert(all.end(), chosen.begin(), chosen.end());
  return all;
}

}  // namespace takt::io::profibus

#include "io/profibus/module_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/profibus/gsd/names.hpp"

namespace takt::io::profibus {
namespace {

const gsd::Module& find_module(const gsd::Device& device, const gsd::Names& names, const ModuleSettings& listed,
                               std::size_t listed_at) {
  const std::vector<std::size_t> found = names.find(listed.name);
  if (found.empty()) {
    const std::string suggestion = names.suggestion(listed.name);
    throw module_error(
        listed_at, fmt::format("{} has no module '{}'", device.model, listed.name),
        suggestion.empty() ? "the GSD file has " + names.some() + "; 'takt gsd show' lists them" : suggestion);
  }
  const gsd::Module& first = device.modules[found.front()];
  const auto same_parameter = [](const gsd::PlacedParameter& left, const gsd::PlacedParameter& right) {
    return left.offset == right.offset && left.parameter == right.parameter;
  };
  const auto differs = [&](std::size_t index) {
    const gsd::Module& other = device.modules[index];
    return other.identifiers != first.identifiers || other.parameters.defaults() != first.parameters.defaults() ||
           (!listed.parameters.empty() &&
            !std::ranges::equal(other.parameters.parameters, first.parameters.parameters, same_parameter));
  };
  if (std::ranges::any_of(found, differs)) {
    throw module_error(listed_at,
                       fmt::format("{} has {} different modules named '{}'", device.model, found.size(), listed.name),
                       fmt::format("write '{}' for the first in the GSD file, '{}' for the second",
                                   names.spelling(found[0]), names.spelling(found[1])));
  }
  return first;
}

/// The indices of the modules that a slot takes.
std::vector<std::size_t> taken_by(const gsd::Slot& slot, const gsd::Device& device) {
  std::vector<std::size_t> taken;
  for (std::size_t index = 0; index < device.modules.size(); ++index) {
    if (slot.takes(device.modules[index])) {
      taken.push_back(index);
    }
  }
  return taken;
}

/// The modules of a station whose slots take one each; else none.
std::vector<ChosenModule> prescribed_by_slots(const gsd::Device& device) {
  std::vector<ChosenModule> all;
  for (const auto& [number, slot] : device.slots) {
    const std::vector<std::size_t> taken = taken_by(slot, device);
    if (taken.size() != 1 || number != device.first_slot() + all.size()) {
      return {};
    }
    all.push_back({&device.modules[taken.front()]});
  }
  return device.max_modules.value_or(0) <= all.size() ? all : std::vector<ChosenModule>{};
}

// A slave sees identifiers and not names. So these two checks refuse only what it could tell from a lawful list.

void check_presets(const gsd::Device& device, std::span<const ChosenModule> chosen) {
  std::size_t place = 0;
  for (const gsd::Module& module : device.modules) {
    if (!module.preset) {
      continue;
    }
    if (place == chosen.size() || chosen[place].module->identifiers != module.identifiers) {
      throw module_error(
          place < chosen.size() ? chosen[place].listed_at : std::nullopt,
          fmt::format("slot {} of {} must hold '{}'", device.first_slot() + place, device.model, module.name),
          "list all the preset modules first, in the order of the GSD file, or none of them");
    }
    ++place;
  }
}

void check_slots(const gsd::Device& device, const gsd::Names& names, std::span<const ChosenModule> chosen) {
  for (std::size_t place = 0; place < chosen.size(); ++place) {
    const auto slot = device.slots.find(static_cast<std::uint32_t>(device.first_slot() + place));
    const std::vector<std::size_t> taken =
        slot == device.slots.end() ? std::vector<std::size_t>{} : taken_by(slot->second, device);
    const gsd::Module& module = *chosen[place].module;
    // Without a reference, the file cannot have said where the module goes.
    const bool may_fit = taken.empty() || !module.reference || std::ranges::any_of(taken, [&](std::size_t index) {
                           return device.modules[index].identifiers == module.identifiers;
                         });
    if (!chosen[place].listed_at && !(slot != device.slots.end() && slot->second.takes(module))) {
      // It is not clear whether this file counts its preset modules among the slots.
      return;
    }
    if (!may_fit) {
      std::vector<std::string> quoted;
      std::ranges::transform(taken, std::back_inserter(quoted),
                             [&](std::size_t index) { return "'" + names.spelling(index) + "'"; });
      throw module_error(chosen[place].listed_at,
                         fmt::format("slot {} of {} does not take '{}'", slot->first, device.model, module.name),
                         "it takes " + gsd::some_of(quoted, 8));
    }
  }
}

}  // namespace

SettingError module_error(std::optional<std::size_t> listed_at, const std::string& message, std::string hint) {
  SettingError error("modules", message, std::move(hint));
  error.module = listed_at;
  return error;
}

std::vector<ChosenModule> choose_modules(const gsd::Device& device, std::span<const ModuleSettings> listed) {
  const gsd::Names names(device.modules);
  std::vector<ChosenModule> chosen;
  chosen.reserve(listed.size());
  for (std::size_t index = 0; index < listed.size(); ++index) {
    chosen.push_back(
        {&find_module(device, names, listed[index], index), listed[index].swap_words, index, listed[index].parameters});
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
    all = prescribed_by_slots(device);
    if (all.empty()) {
      throw module_error({}, fmt::format("{} is a modular station: list its 'modules'", device.model),
                         "the GSD file has " + names.some());
    }
  }
  all.insert(all.end(), chosen.begin(), chosen.end());
  if (device.modular && device.fixed_presets && lists_preset) {
    check_presets(device, all);
  }
  if (device.modular) {
    check_slots(device, names, all);
  }
  return all;
}

}  // namespace takt::io::profibus

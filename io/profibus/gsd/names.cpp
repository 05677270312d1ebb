#include "io/profibus/gsd/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "text/spelling.hpp"

namespace takt::io::profibus::gsd {

std::string comparable(std::string_view name) {
  std::string result = text::upper(name);
  std::erase_if(result, [](char each) { return each == ' ' || each == '\t'; });
  return result;
}

Names::Names(std::span<const Module> modules) {
  for (const Module& module : modules) {
    add(module.name);
  }
}

Names::Names(const ParameterBlock& block) {
  for (const PlacedParameter& placed : block.parameters) {
    add(placed.parameter->name);
  }
}

void Names::add(const std::string& name) {
  indices_[comparable(name)].push_back(names_.size());
  names_.push_back(name);
}

std::vector<std::size_t> Names::find(std::string_view written) const {
  const std::string wanted = comparable(written);
  if (const auto found = indices_.find(wanted); found != indices_.end()) {
    return found->second;
  }
  const std::size_t mark = wanted.rfind('#');
  const auto found = mark == std::string::npos ? indices_.end() : indices_.find(wanted.substr(0, mark));
  if (found == indices_.end()) {
    return {};
  }
  const char* const end = wanted.data() + wanted.size();
  std::size_t position = 0;
  const bool is_number = std::from_chars(wanted.data() + mark + 1, end, position).ptr == end;
  return is_number && position >= 1 && position <= found->second.size() ? std::vector{found->second[position - 1]}
                                                                        : std::vector<std::size_t>{};
}

std::string Names::spelling(std::size_t index) const {
  const std::string& name = names_[index];
  const std::vector<std::size_t>& alike = indices_.at(comparable(name));
  if (alike.size() == 1) {
    return name;
  }
  std::string numbered = fmt::format("{}#{}", name, std::ranges::lower_bound(alike, index) - alike.begin() + 1);
  // The file itself may have a "name#2".
  while (indices_.contains(comparable(numbered))) {
    numbered.insert(name.size() + 1, "0");
  }
  return numbered;
}

std::string Names::suggestion(std::string_view written) const {
  // Without the blanks, lest a padded name seem far off.
  const std::string wanted = comparable(written);
  text::Suggestion nearest(wanted);
  std::vector<std::string> longer;
  for (const auto& [name, indices] : indices_) {
    nearest.consider(name);
    if (!wanted.empty() && name.find(wanted) != std::string::npos) {
      longer.push_back("'" + spelling(indices.front()) + "'");
    }
  }
  // Vendors put order numbers and variants around the name that users know.
  if (nearest.best().empty() && !longer.empty()) {
    return "it is a part of " + some_of(longer, 8);
  }
  return nearest.best().empty() ? "" : fmt::format("did you mean '{}'?", spelling(indices_.at(nearest.best()).front()));
}

std::string Names::some() const {
  std::vector<std::string> quoted;
  quoted.reserve(names_.size());
  for (std::size_t index = 0; index < names_.size(); ++index) {
    quoted.push_back("'" + spelling(index) + "'");
  }
  return some_of(quoted, 8);
}

std::string some_of(std::span<const std::string> items, std::size_t shown) {
  const std::string first = fmt::format("{}", fmt::join(items.first(std::min(shown, items.size())), ", "));
  return items.size() > shown ? fmt::format("{} and {} more", first, items.size() - shown) : first;
}

}  // namespace takt::io::profibus::gsd

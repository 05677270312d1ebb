#include "compiler/lowering/place_paths.hpp"

#include <unordered_set>

#include "compiler/analysis/operand.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using typed::Record;
using typed::Variable;

const Record* base_of(const Record& record) { return record.base != nullptr ? record.base->type->record : nullptr; }

/// The members that the compiler has named, and whose name an earlier or inherited member has. A path finds that one.
std::vector<const Variable*> hidden_members(const Record& record) {
  std::vector<const Record*> levels;
  for (const Record* level = &record; level != nullptr; level = base_of(*level)) {
    levels.insert(levels.begin(), level);
  }
  std::vector<const Variable*> hidden;
  std::unordered_set<std::string> names;
  for (const Record* level : levels) {
    for (const Variable* member : level->members) {
      if (member->name.find("__") != std::string::npos && !names.insert(text::upper(member->name)).second) {
        hidden.push_back(member);
      }
    }
  }
  return hidden;
}

}  // namespace

PlacePaths::PlacePaths(const typed::Program& program) : program_(program) {
  for (std::size_t index = 0; index < program.roots.size(); ++index) {
    roots_.emplace(program.roots[index].variable, index);
  }
  for (const Record& record : program.records) {
    for (const Variable* member : record.members) {
      homes_.emplace(member, &record);
      if (member->slot != nullptr) {
        placed_.emplace(member->slot, member);
      }
    }
  }
  for (const Record& record : program.records) {
    std::ranges::for_each(hidden_members(record), [&](const Variable* member) { homes_.erase(member); });
  }
}

std::string PlacePaths::path_of(const typed::Expr& place, const Record* instance) const {
  Path path = follow(place, instance);
  const bool is_single =
      path.type == place.type && path.type->record == nullptr && path.type->kind != typed::Kind::array;
  return is_single ? std::move(path.text) : "";
}

PlacePaths::Path PlacePaths::follow(const typed::Expr& place, const Record* instance) const {
  const auto* const indirect = place.as<typed::Indirect>();
  const typed::Expr& named = indirect != nullptr ? *indirect->location : place;
  const auto* const use = named.as<typed::VariableUse>();
  const auto* const member = named.as<typed::Member>();
  const Variable* variable = use != nullptr ? use->variable : member != nullptr ? member->member : nullptr;
  if (indirect != nullptr) {
    const auto found = placed_.find(variable);
    variable = found != placed_.end() ? found->second : nullptr;
  }
  if (variable == nullptr) {
    const auto* const element = place.as<typed::Element>();
    return element != nullptr ? of_element(*element, instance) : Path();
  }
  if (member == nullptr) {
    return of_variable(*variable, instance);
  }
  Path whole = follow(*member->object, instance);
  const Record* const record = whole.type != nullptr ? whole.type->record : nullptr;
  return of_member(std::move(whole), record, *variable);
}

PlacePaths::Path PlacePaths::of_variable(const Variable& variable, const Record* instance) const {
  if (const auto root = roots_.find(&variable); root != roots_.end()) {
    return {std::to_string(root->second), variable.type};
  }
  Path path = of_member({}, instance, variable);
  // An address reads as a BOOL or a bit string, which would misspell any other type.
  const bool is_bits = variable.type->kind == typed::Kind::boolean || variable.type->kind == typed::Kind::bit_string;
  if (path.type == nullptr && variable.address && is_bits) {
    return {to_string(*variable.address, program_.addressing), variable.type};
  }
  return path;
}

PlacePaths::Path PlacePaths::of_member(Path whole, const Record* record, const Variable& member) const {
  const auto home = homes_.find(&member);
  while (record != nullptr && home != homes_.end() && record != home->second) {
    record = base_of(*record);
  }
  if (record == nullptr || home == homes_.end() || member.section == iec_lib::Section::in_out ||
      member.name.starts_with('%')) {
    return {};
  }
  return {std::move(whole.text) + "." + member.name, member.type};
}

PlacePaths::Path PlacePaths::of_element(const typed::Element& element, const Record* instance) const {
  Path array = follow(*element.object, instance);
  if (array.type == nullptr || array.type->kind != typed::Kind::array || array.type->open) {
    return {};
  }
  char mark = '[';
  for (const typed::ExprPtr& index : element.indices) {
    const std::optional<typed::WideInteger> value = typed::integer_value(index);
    if (!value) {
      return {};
    }
    array.text += std::exchange(mark, ',') + analysis::to_string(*value);
  }
  return {std::move(array.text) + "]", array.type->element};
}

}  // namespace takt::compiler::lowering

#include "runtime/inspection/variable_tree.hpp"

#include <algorithm>

#include "iec_lib/contract/outline.hpp"
#include "runtime/inspection/sieve.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::runtime {

using iec_lib::Symbol;
using iec_lib::ValueKind;

namespace {

std::vector<bool> program_types(const Bundle& bundle) {
  std::vector<bool> marks;
  marks.reserve(bundle.program.description.symbols.types.size());
  for (const iec_lib::TypeDescription& type : bundle.program.description.symbols.types) {
    marks.push_back(!bundle.outline && type.kind == ValueKind::block);
  }
  for (const iec_lib::PouOutline& pou :
       bundle.outline ? bundle.outline->pous : std::span<const iec_lib::PouOutline>()) {
    for (const std::uint32_t type : pou.types) {
      marks[type] = pou.kind == iec_lib::PouKind::program;
    }
  }
  return marks;
}

}  // namespace

VariableTree::VariableTree(const Bundle& bundle)
    : description_(bundle.program.description),
      names_(description_),
      is_program_(program_types(bundle)),
      members_(description_.symbols.types.size()) {
  const iec_lib::SymbolTable& symbols = description_.symbols;
  for (const Symbol& root : symbols.roots) {
    // A name that leads to another variable would show that one's value.
    if (names_.root(root.name) == &root && root.name != description_.plant_instance && !root.name.starts_with("__")) {
      roots_.push_back(&root);
    }
  }
  std::ranges::stable_partition(roots_, [&](const Symbol* root) { return is_program_instance(*root); });
  for (const iec_lib::AccessPath& access : symbols.access_paths) {
    if (names_.root(access.name) == nullptr && names_.access_path(access.name) == &access) {
      access_paths_.push_back(&access);
    }
  }
  for (std::size_t type = 0; type < symbols.types.size(); ++type) {
    for (const Symbol& member : symbols.types[type].members) {
      if (is_listed(member)) {
        members_[type].push_back(&member);
      }
    }
  }
}

bool VariableTree::is_program_instance(const Symbol& symbol) const {
  return is_program_[symbol.type] && names_.root(symbol.name) == &symbol;
}

Variable VariableTree::find(std::string_view path) const { return find_variable(description_, path, &names_); }

std::span<const Symbol* const> VariableTree::members(const iec_lib::TypeDescription& type) const {
  // The type of an address is none of the description's.
  return type.members.empty() ? std::span<const Symbol* const>() : members_[&type - description_.symbols.types.data()];
}

std::uint64_t VariableTree::child_count(const Variable* parent) const {
  if (parent == nullptr) {
    return roots_.size() + access_paths_.size();
  }
  return parent->type->kind == ValueKind::array ? element_count(*parent->type) : members(*parent->type).size();
}

std::optional<Variable> VariableTree::child(const Variable* parent, std::uint64_t index) const {
  if (parent == nullptr) {
    return index < roots_.size() ? root_variable(description_, *roots_[index])
                                 : access_variable(description_, *access_paths_[index - roots_.size()]);
  }
  return parent->type->kind == ValueKind::array ? element_of(description_, *parent, index)
                                                : member_of(description_, *parent, *members(*parent->type)[index]);
}

std::vector<Variable> VariableTree::children(const Variable* parent, Page page) const {
  std::vector<Variable> found;
  const std::uint64_t count = child_count(parent);
  for (std::uint64_t index = page.offset; index < count && index - page.offset < page.limit; ++index) {
    if (std::optional<Variable> variable = child(parent, index)) {
      found.push_back(by_usable_name(std::move(*variable)));
    }
  }
  return found;
}

Variable VariableTree::by_usable_name(Variable variable) const {
  if (variable.symbol == nullptr || !variable.symbol->name.starts_with('%')) {
    return variable;
  }
  try {
    Variable address = find(variable.symbol->name);
    address.symbol = variable.symbol;
    address.retain = variable.retain;
    return address;
  } catch (const VariableError&) {
    return variable;
  }
}

}  // namespace takt::runtime

#include "runtime/variables/name_index.hpp"

#include <algorithm>

#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

/// To go through so many is as quick as a table.
constexpr std::size_t few_members = 32;

}  // namespace

// FNV-1a, without the bit in which a letter's two cases differ.
std::size_t NameIndex::Hash::operator()(std::string_view name) const {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char letter : name) {
    hash = (hash ^ (static_cast<unsigned char>(letter) | 0x20U)) * 0x100000001B3;
  }
  return hash;
}

bool NameIndex::Same::operator()(std::string_view left, std::string_view right) const {
  return text::same_name(left, right);
}

NameIndex::NameIndex(const iec_lib::ProgramDescription& description) {
  roots_.reserve(description.symbols.roots.size());
  for (const iec_lib::Symbol& root : description.symbols.roots) {
    const std::string_view name = root.name;
    roots_.emplace(name, &root);
    longest_root_ = std::max(longest_root_, name.size());
    for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
      qualifiers_.insert(name.substr(0, dot));
    }
    if (const std::size_t dot = name.rfind('.'); dot != std::string_view::npos) {
      const auto [entry, added] = bare_names_.emplace(name.substr(dot + 1), &root);
      entry->second = added ? &root : nullptr;
    }
  }
  for (const iec_lib::AccessPath& access : description.symbols.access_paths) {
    access_paths_.emplace(access.name, &access);
    longest_root_ = std::max(longest_root_, access.name.size());
  }
  for (const iec_lib::TypeDescription& type : description.symbols.types) {
    if (type.members.size() > few_members) {
      Table<iec_lib::Symbol>& table = members_[&type];
      table.reserve(type.members.size());
      std::ranges::for_each(type.members, [&](const iec_lib::Symbol& each) { table.emplace(each.name, &each); });
    }
  }
}

const iec_lib::Symbol* NameIndex::member(const iec_lib::TypeDescription& type, std::string_view name) const {
  return type.members.size() > few_members ? find(members_.at(&type), name) : find_member(type, name);
}

const iec_lib::Symbol* find_member(const iec_lib::TypeDescription& type, std::string_view name) {
  const auto found =
      std::ranges::find_if(type.members, [&](const iec_lib::Symbol& each) { return text::same_name(each.name, name); });
  return found == type.members.end() ? nullptr : &*found;
}

}  // namespace takt::runtime

#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "iec_lib/contract/program_description.hpp"

namespace takt::runtime {

/// Finds the names of a symbol table in any letter case, in a time that does not grow with their number. It points into
/// the description. Of equal names it finds the first.
class NameIndex {
 public:
  explicit NameIndex(const iec_lib::ProgramDescription& description);

  /// Each is null if there is none.
  const iec_lib::Symbol* root(std::string_view name) const { return find(roots_, name); }
  const iec_lib::AccessPath* access_path(std::string_view name) const { return find(access_paths_, name); }
  const iec_lib::Symbol* member(const iec_lib::TypeDescription& type, std::string_view name) const;
  /// The one root whose name ends in a dot and this.
  const iec_lib::Symbol* root_by_bare_name(std::string_view name) const { return find(bare_names_, name); }

  /// Whether the name of a root starts with this and a dot.
  bool is_qualifier(std::string_view name) const { return qualifiers_.contains(name); }
  std::size_t longest_root() const { return longest_root_; }

 private:
  struct Hash {
    std::size_t operator()(std::string_view name) const;
  };
  struct Same {
    bool operator()(std::string_view left, std::string_view right) const;
  };
  template <typename Entry>
  using Table = std::unordered_map<std::string_view, const Entry*, Hash, Same>;

  template <typename Entry>
  static const Entry* find(const Table<Entry>& table, std::string_view name) {
    const auto found = table.find(name);
    return found == table.end() ? nullptr : found->second;
  }

  Table<iec_lib::Symbol> roots_;
  Table<iec_lib::Symbol> bare_names_;
  Table<iec_lib::AccessPath> access_paths_;
  std::unordered_set<std::string_view, Hash, Same> qualifiers_;
  /// Only of the types with many.
  std::unordered_map<const iec_lib::TypeDescription*, Table<iec_lib::Symbol>> members_;
  /// Or access path.
  std::size_t longest_root_ = 0;
};

/// Without an index, by going through them.
const iec_lib::Symbol* find_member(const iec_lib::TypeDescription& type, std::string_view name);

}  // namespace takt::runtime

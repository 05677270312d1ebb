#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/name_index.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {

/// A part of a longer list.
struct Page {
  std::uint64_t offset = 0;
  std::size_t limit = 0;
};

/// A program's variables as people browse them. The bundle must outlive it.
class VariableTree {
 public:
  explicit VariableTree(const Bundle& bundle);

  const iec_lib::ProgramDescription& description() const { return description_; }
  const NameIndex& names() const { return names_; }
  /// Throws VariableError.
  Variable find(std::string_view path) const;

  /// Program instances, and then globals. The plant model is not among them, as it runs on a state block of its own.
  std::span<const iec_lib::Symbol* const> roots() const { return roots_; }
  /// A bundle without an outline does not tell these from global block instances, which then count too.
  bool is_program_instance(const iec_lib::Symbol& symbol) const;
  std::span<const iec_lib::AccessPath* const> access_paths() const { return access_paths_; }

  /// A null parent stands for the top, which has the roots and then the access paths.
  std::uint64_t child_count(const Variable* parent) const;
  std::vector<Variable> children(const Variable* parent, Page page) const;

  /// The variable itself, unless it is declared by its address alone; then that address.
  Variable by_usable_name(Variable variable) const;

 private:
  std::span<const iec_lib::Symbol* const> members(const iec_lib::TypeDescription& type) const;
  std::optional<Variable> child(const Variable* parent, std::uint64_t index) const;

  const iec_lib::ProgramDescription& description_;
  NameIndex names_;
  std::vector<const iec_lib::Symbol*> roots_;
  std::vector<const iec_lib::AccessPath*> access_paths_;
  /// For each type.
  std::vector<bool> is_program_;
  /// For each type, those that are listed.
  std::vector<std::vector<const iec_lib::Symbol*>> members_;
};

}  // namespace takt::runtime

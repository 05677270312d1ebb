#pragma once

#include <map>
#include <unordered_map>

#include "compiler/source/sources.hpp"
#include "compiler/typed/program.hpp"
#include "iec_lib/contract/program_description.hpp"

namespace takt::compiler::codegen {

/// Describes a laid-out program for the runtime. Code generation adds the sites, types and imports that it needs.
class Describer {
 public:
  Describer(const typed::Program& program, const source::Sources& sources);

  std::uint32_t site(source::Span span, std::string message);
  std::uint32_t type(const typed::Type& type);
  std::uint32_t import(const std::string& name);

  iec_lib::ProgramDescription& description() { return description_; }
  /// In the order of the symbol table.
  const std::vector<const typed::Type*>& types() const { return types_; }

 private:
  iec_lib::Symbol symbol(std::string name, const typed::Variable& variable);
  iec_lib::TypeDescription describe(const typed::Type& type);
  std::uint32_t enlist(const typed::Type& type);

  void add_members(const typed::Record& record, std::vector<iec_lib::Symbol>& members);

  const source::Sources& sources_;
  iec_lib::Dialect dialect_;
  iec_lib::ProgramDescription description_;
  std::unordered_map<const typed::Type*, std::uint32_t> type_indices_;
  /// By index; those past the description's own are still to be described.
  std::vector<const typed::Type*> types_;
  std::map<std::string, std::uint32_t> imports_;
};

}  // namespace takt::compiler::codegen

#pragma once

#include <string>
#include <unordered_map>

#include "compiler/typed/program.hpp"

namespace takt::compiler::lowering {

/// Finds the path by which the runtime reaches a place that the code names, as `PouOutline::variables` spells it.
class PlacePaths {
 public:
  explicit PlacePaths(const typed::Program& program);

  /// `instance` is the record that the code runs on, or null. Empty unless the place is a single value that is the same
  /// in every call: nothing local, and nothing behind a reference or an index that varies.
  std::string path_of(const typed::Expr& place, const typed::Record* instance) const;

 private:
  struct Path {
    std::string text;
    /// As declared, whatever the code takes it for. Null if there is no path.
    const typed::Type* type = nullptr;
  };

  Path follow(const typed::Expr& place, const typed::Record* instance) const;
  Path of_variable(const typed::Variable& variable, const typed::Record* instance) const;
  Path of_member(Path whole, const typed::Record* record, const typed::Variable& member) const;
  Path of_element(const typed::Element& element, const typed::Record* instance) const;

  const typed::Program& program_;
  std::unordered_map<const typed::Variable*, std::size_t> roots_;
  /// Each member's record.
  std::unordered_map<const typed::Variable*, const typed::Record*> homes_;
  /// By their slots.
  std::unordered_map<const typed::Variable*, const typed::Variable*> placed_;
};

}  // namespace takt::compiler::lowering

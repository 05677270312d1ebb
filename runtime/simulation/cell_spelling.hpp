#pragma once

#include <string>
#include <string_view>

#include "iec_lib/contract/symbol_table.hpp"

namespace takt::runtime {

/// Turns values as spreadsheets write them into IEC literals. It first `learn`s from all numbers of a file which
/// decimal mark that file uses.
class CellSpelling {
 public:
  explicit CellSpelling(char separator) : separator_(separator) {}

  void learn(std::string_view number);

  /// With a decimal point. Throws VariableError if the mark could as well separate thousands.
  std::string number(std::string_view cell) const;

  /// Without the zero fraction that some programs give every number.
  static std::string whole_number(std::string_view cell);

  /// Throws VariableError for a cell that could mean two things. What it does not know, it leaves as it is.
  std::string literal(const iec_lib::TypeDescription& type, std::string_view cell) const;

 private:
  char separator_;
  bool has_decimal_points_ = false;
  bool has_decimal_commas_ = false;
};

}  // namespace takt::runtime

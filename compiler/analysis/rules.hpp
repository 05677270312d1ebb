#pragma once

#include "iec_lib/dialect.hpp"

namespace takt::compiler::analysis {

/// Where the dialects compute differently; docs/dialects.md has the table. The sizes of their types are in
/// typed::TypeTable.
struct Rules {
  iec_lib::Dialect dialect = iec_lib::Dialect::iec;
  /// From REAL to an integer: where a tie goes, and whether what does not fit wraps instead of saturating.
  bool rounds_away = false;
  bool wraps_reals = false;
  /// Between all numbers and bit strings.
  bool converts_freely = false;
  /// When a time is converted to or from a number.
  bool counts_seconds = false;
  bool rereads_for_bound = false;
  bool checks_subranges = true;
  /// A call of a chart runs its actions, and then its transitions.
  bool actions_first = false;

  /// For the many small things that only this dialect allows.
  bool is_codesys() const { return dialect == iec_lib::Dialect::codesys; }
};

constexpr Rules rules_of(iec_lib::Dialect dialect) {
  switch (dialect) {
    case iec_lib::Dialect::codesys:
      return {.dialect = dialect,
              .rounds_away = true,
              .wraps_reals = true,
              .converts_freely = true,
              .rereads_for_bound = true,
              .checks_subranges = false,
              .actions_first = true};
    case iec_lib::Dialect::openplc:
      return {.dialect = dialect,
              .wraps_reals = true,
              .counts_seconds = true,
              .rereads_for_bound = true,
              .checks_subranges = false};
    case iec_lib::Dialect::iec: break;
  }
  return {};
}

}  // namespace takt::compiler::analysis

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/transfer/change.hpp"
#include "runtime/transfer/chart_transfer.hpp"
#include "runtime/transfer/conversion.hpp"
#include "runtime/transfer/image_transfer.hpp"
#include "runtime/transfer/reference_map.hpp"

namespace takt::runtime::transfer {

/// Bytes that move as they are, perhaps those of many variables.
struct Copy {
  Route route;
  std::uint32_t size = 0;
};

/// A variable whose way into the new program depends on its value.
struct Move {
  Route route;
  std::variant<Conversion, Referent, ChartTransfer> method;
  /// With a `*` for each of the route's loops.
  std::string path;
  const iec_lib::TypeDescription* from_type = nullptr;
  const iec_lib::TypeDescription* to_type = nullptr;
  /// Another variable may be carried into the same bytes.
  bool is_shared = false;
};

/// A value that cannot be carried over. It holds all that its wording needs, as the state goes on changing.
struct Failure {
  enum class Cause : std::uint8_t { unfit, target_gone, contested, chart };
  Cause cause = Cause::unfit;
  const Move* move = nullptr;
  Stop stop;
  /// The first bytes of the old value.
  std::uint64_t bits = 0;
  ChartTransfer::Objection objection;
};

/// All that is to be done to carry one program's state into another's. `match` makes it.
struct Plan {
  /// Carries the values over into `to`, which holds initial values. Without `failures` it stops at the first and gives
  /// it, and allocates nothing; with them it goes on, and lists them all.
  std::optional<Failure> run(std::span<const std::byte> from, std::span<std::byte> to,
                             std::vector<Failure>* failures = nullptr) const;

  /// The variable, with its indices, and why its value is not carried over.
  Change describe(const Failure& failure) const;

  /// For each byte of the old state block, the bits that were carried over in a run with these failures.
  std::vector<std::byte> carried_bits(std::span<const Failure> failures) const;

  const iec_lib::ProgramDescription* old_program = nullptr;
  std::vector<Change> changes;
  std::vector<std::string> obstacles;
  std::optional<ImageTransfer> image;
  std::vector<Copy> copies;
  std::vector<Move> moves;
  ReferenceMap references;
};

}  // namespace takt::runtime::transfer

#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/output_file.hpp"

namespace takt::runtime {

inline constexpr std::size_t max_inputs_size = std::size_t{64} << 20U;

struct SimulationOptions {
  /// It ends after so many scans, or else before the first scan at or after `duration`.
  std::optional<std::uint64_t> scans;
  std::chrono::nanoseconds duration{};
  /// Lists of variables, separated by commas. Without any: the elementary variables of the programs, and the globals.
  std::vector<std::string> watch;
  std::optional<text::SourceFile> inputs;
  bool last_only = false;
  bool with_plant = false;
  std::optional<std::filesystem::path> vcd;
};

struct SimulationResult {
  std::optional<Fault> fault;
  /// How many variables the default choice left out.
  std::size_t left_out = 0;
};

/// Runs the program in virtual time, and writes a row of CSV after each scan. Throws InputError; for wrong options,
/// before anything is written.
SimulationResult simulate(const Bundle& bundle, const SimulationOptions& options, OutputStream& csv);

}  // namespace takt::runtime

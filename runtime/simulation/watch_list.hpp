#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/variables/variable.hpp"

namespace takt::runtime {

struct Watched {
  /// As the user wrote it.
  std::string name;
  Variable variable;
};

/// Each of `lists` holds names separated by commas. Throws InputError.
std::vector<Watched> watch_list(const iec_lib::ProgramDescription& description, std::span<const std::string> lists);

/// The elementary globals, the elementary variables and step flags of the programs, and the addresses that the code
/// uses directly; no constants. Where there is nothing of that kind, the small arrays, structures and instances.
std::vector<Watched> default_watch_list(const iec_lib::ProgramDescription& description, bool with_plant);

inline constexpr std::size_t most_default_columns = 200;

struct WatchChoice {
  std::vector<Watched> watched;
  /// How many variables the default choice left out.
  std::size_t left_out = 0;
};

/// What the lists name, or without any the first of the default list.
WatchChoice choose_watched(const iec_lib::ProgramDescription& description, std::span<const std::string> lists,
                           bool with_plant);

}  // namespace takt::runtime

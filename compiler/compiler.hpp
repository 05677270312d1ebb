#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "iec_lib/contract/bit_range.hpp"
#include "iec_lib/contract/program_description.hpp"
#include "iec_lib/dialect.hpp"
#include "text/source_file.hpp"

namespace takt::iec_lib {
struct Outline;
}

namespace takt::compiler {

namespace source {
struct Translation;
}

enum class Goal : std::uint8_t {
  check,    ///< diagnostics and a description, but no code; a library without a program is fine
  program,  ///< code for the tasks and the plant model
  tests,    ///< that, and code for the tests; a program is optional
};

/// Sources of which only that is compiled which the program uses. Its names can be written with its own before them.
struct Library {
  std::string name;
  /// Indices of `Request::sources`.
  std::vector<std::size_t> sources;
};

struct Request {
  std::vector<text::SourceFile> sources;
  /// The index in `sources` of the file whose one PROGRAM is the plant model.
  std::optional<std::size_t> plant;
  iec_lib::Addressing addressing = iec_lib::Addressing::byte;
  /// What channel addresses stand for.
  std::vector<iec_lib::BusLine> lines;
  Goal goal = Goal::program;
  iec_lib::Dialect dialect = iec_lib::Dialect::iec;
  std::vector<Library> libraries;
  /// Those that the project refers to, and that are neither among `libraries` nor built in.
  std::vector<std::string> missing_libraries;
  /// For conditional compilation: names, and their values or nothing.
  std::vector<std::pair<std::string, std::string>> defines;
  /// What is compiled in place of other systems' files, by their index in `sources`.
  std::map<std::size_t, std::shared_ptr<const source::Translation>> translations;
  /// What the code may assume of the processor, as iec_lib/contract/architecture.hpp names it. By default, the least.
  std::optional<std::string> architecture;
};

/// The variables that a task deals with.
struct TaskReach {
  /// The instances that it runs: of programs, and of blocks with a task of their own.
  std::vector<iec_lib::BitRange> instances;
  /// The global and located variables that its code names, and the parts of them that it may write.
  std::vector<iec_lib::BitRange> used;
  std::vector<iec_lib::BitRange> written;
};

/// A sequential function chart as a Graphviz graph.
struct ChartDrawing {
  /// The program or function block.
  std::string name;
  std::string dot;
};

struct Compilation {
  /// Ordered by file and line.
  text::Diagnostics diagnostics;
  /// Present unless there are errors. Its first `files` are the request's sources, in their order.
  std::optional<iec_lib::CompiledProgram> program;
  std::vector<ChartDrawing> charts;
  /// One for each of the program's tasks.
  std::vector<TaskReach> reach;
  /// With the program, if that is the goal.
  std::shared_ptr<const iec_lib::Outline> outline;
};

/// Compiles the sources together with the standard library. Wrong input gives diagnostics, never an exception.
Compilation compile(const Request& request);

}  // namespace takt::compiler

#include "project/further_errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "compiler/source/limits.hpp"
#include "project/loading.hpp"
#include "project/mqtt_keys.hpp"
#include "project/profibus_map.hpp"
#include "project/recorder_settings.hpp"
#include "project/sections.hpp"
#include "runtime/bundle/bus_lines.hpp"

namespace takt::project {
namespace {

using iec_lib::Addressing;

/// An error is the same as another if it says the same at the same place.
using Identity = std::tuple<std::string, std::uint32_t, std::uint32_t, std::string>;

Identity identity_of(const text::Diagnostic& error) {
  return {error.place.file, error.place.line, error.place.column, error.message};
}

std::set<Identity> identities_of(const text::Diagnostics& errors) {
  std::set<Identity> identities;
  std::ranges::transform(errors, std::inserter(identities, identities.end()), identity_of);
  return identities;
}

text::Diagnostics by_line(text::Diagnostics errors) {
  std::ranges::stable_sort(errors, {}, [](const text::Diagnostic& error) {
    return std::tie(error.place.file, error.place.line, error.place.column);
  });
  return errors;
}

/// Of the sections that name variables. Without a program each table is read up to its first variable.
text::Diagnostics errors_in_mappings(IoSettings io, const ProjectFile& settings,
                                     const std::optional<iec_lib::CompiledProgram>& program) {
  const compiler::Request nothing{.addressing = settings.addressing, .goal = compiler::Goal::check};
  runtime::Bundle bundle{settings.name, program ? *program : compiler::compile(nothing).program.value(),
                         io.configuration};
  bundle.program.description.lines = runtime::lines_of(io.configuration);
  Refusals refusals;
  refusals.attempt([&] { place_mappings(io, bundle); });
  refusals.attempt([&] { add_mqtt(io, bundle); });
  text::Diagnostics errors = refusals.errors();
  std::erase_if(errors, [&](const auto& error) { return !program && error.code == text::Code::unknown_variable; });
  return errors;
}

/// Whether a variable can be mapped does not depend on its station, which may be wrong.
void check_slave_variables(const Setting& top, const iec_lib::ProgramDescription& description, Refusals& refusals) {
  Refusals known;
  known.each(top, "profibus", [&](const Setting& line) {
    known.each(line, "slave", [&](const Setting& slave) {
      known.each(slave, "map", [&](const Setting& table) {
        SlaveMap map = read_slave_map(table, 1, 1);
        refusals.attempt([&] { shape_mapping(map.entry, description); });
      });
    });
  });
}

/// `request` is null if the sources are not known.
text::Diagnostics errors_in(const Sections& file, const ProjectFile& settings, const compiler::Request* request) {
  Refusals refusals;
  check_section_names(file.top, refusals);
  std::vector<TaskTable> tasks;
  refusals.attempt([&] { tasks = read_task_tables(file.top); });
  refusals.attempt([&] { read_recorder_table(file.top); });
  const IoSettings io = read_io_settings(file.top, file.folder, settings.addressing, refusals);

  std::optional<iec_lib::CompiledProgram> program;
  if (request != nullptr) {
    compiler::Request check = *request;
    check.goal = compiler::Goal::check;
    check.lines = runtime::lines_of(io.configuration);
    program = compiler::compile(check).program;
  }
  text::Diagnostics errors;
  if (program) {
    check_slave_variables(file.top, program->description, refusals);
    match_tasks(tasks, program->description.tasks, errors);
  }
  std::ranges::copy(refusals.errors(), std::back_inserter(errors));
  std::ranges::move(errors_in_mappings(io, settings, program), std::back_inserter(errors));
  return errors;
}

/// Those that there are whatever `[project]` was meant to say.
text::Diagnostics errors_with_any_addressing(const Sections& file) {
  const auto errors_with = [&](Addressing addressing) {
    return errors_in(file, {.name = "plc", .addressing = addressing}, nullptr);
  };
  text::Diagnostics errors = errors_with(Addressing::byte);
  for (const Addressing other : {Addressing::word, Addressing::separate}) {
    const std::set<Identity> found = identities_of(errors_with(other));
    std::erase_if(errors, [&](const text::Diagnostic& error) { return !found.contains(identity_of(error)); });
  }
  return errors;
}

}  // namespace

text::Diagnostics further_errors(const Selection& selection, compiler::Goal goal) {
  std::optional<Sections> file;
  // What fails here has ended the build too, and is reported already.
  Refusals known;
  known.attempt([&] {
    if (const std::optional<std::filesystem::path> path = project_file_of(selection)) {
      default_settings(selection.overrides);
      file = parse_sections(*path, selection.overrides.encoding);
    }
  });
  if (!file) {
    return {};
  }
  Project project;
  if (!known.attempt([&] { project = load_project(selection, goal, read_source_settings); })) {
    return by_line(errors_with_any_addressing(*file));
  }
  return by_line(
      errors_in(*file, project.settings, text::has_errors(project.diagnostics) ? nullptr : &project.request));
}

text::Diagnostics further_errors(const ProjectFile& settings) {
  return by_line(errors_in_mappings(settings.io, settings, std::nullopt));
}

void add_errors(const text::Diagnostics& errors, text::Diagnostics& diagnostics) {
  using compiler::source::max_errors;
  std::set<Identity> known = identities_of(diagnostics);
  std::size_t count = 0;
  for (const text::Diagnostic& error : errors) {
    if (known.insert(identity_of(error)).second && ++count <= max_errors) {
      diagnostics.push_back(error);
    }
  }
  if (count > max_errors) {
    diagnostics.push_back({text::Code::limit_exceeded, {}, fmt::format("stopped after {} errors", max_errors)});
  }
}

}  // namespace takt::project

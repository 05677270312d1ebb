#include "project/build.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "project/source_search.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/tasks/process_image.hpp"
#include "text/spelling.hpp"

namespace takt::project {
namespace {

bool covers(const runtime::ByteSet& covered, const io::ByteRange& bytes) {
  for (std::size_t byte = bytes.start; byte < bytes.end(); ++byte) {
    if (!covered[byte]) {
      return false;
    }
  }
  return true;
}

void warn_of_uncovered_addresses(const runtime::Bundle& bundle, text::Diagnostics& diagnostics) {
  if (io::devices_of(bundle.io).empty()) {
    return;
  }
  const iec_lib::ProgramDescription& description = bundle.program.description;
  std::set<std::string_view> reported;
  for (const iec_lib::Area area : {iec_lib::Area::input, iec_lib::Area::output}) {
    const runtime::ByteSet covered = runtime::covered_bytes(bundle.io, area);
    const bool is_input = area == iec_lib::Area::input;
    for (const iec_lib::LocatedVariable& located : description.symbols.located) {
      const io::ByteRange bytes = runtime::bytes_in(description, area, located);
      if (!located.simulation_only && !covers(covered, bytes) && reported.insert(located.address).second) {
        diagnostics.push_back({text::Code::uncovered_address, runtime::place_of(bundle, located.site),
                               fmt::format("no device covers {}the {} {}", bytes.size > 1 ? "all of " : "",
                                           is_input ? "input" : "output", located.address),
                               fmt::format("check the address, and the devices' '{}' in {}",
                                           is_input ? "inputs" : "outputs", project_file_name)});
      }
    }
  }
}

Build read_bundle(const Selection& selection, const std::filesystem::path& path) {
  if (selection.paths.size() > 1) {
    throw text::InputError(
        {text::Code::bad_bundle, {path}, "a bundle is a whole program, and cannot be combined with other paths"});
  }
  return {.bundle = runtime::read_bundle(path), .encoding = default_settings(selection.overrides).encoding};
}

Build compile(const Selection& selection, compiler::Goal goal) {
  Project project = load_project(selection, goal);
  compiler::Compilation compilation = compiler::compile(project.request);
  Build result{.diagnostics = std::move(compilation.diagnostics),
               .charts = std::move(compilation.charts),
               .encoding = project.settings.encoding,
               .places = std::move(project.settings.io.places)};
  if (compilation.program) {
    result.bundle = {project.settings.name, std::move(*compilation.program),
                     std::move(project.settings.io.configuration), std::move(project.request.sources)};
    warn_of_uncovered_addresses(*result.bundle, result.diagnostics);
    result.bundle->task_settings =
        match_tasks(project.settings.tasks, result.bundle->program.description.tasks, result.diagnostics);
    if (result.bundle->task_settings.size() < project.settings.tasks.size()) {
      result.bundle.reset();
    }
  }
  return result;
}

}  // namespace

Build build(const Selection& selection, compiler::Goal goal) {
  try {
    const auto bundle = std::ranges::find_if(selection.paths, runtime::is_bundle);
    return bundle != selection.paths.end() ? read_bundle(selection, *bundle) : compile(selection, goal);
  } catch (const text::InputError& error) {
    return {{error.diagnostic()}};
  }
}

void require_harmless_output(const std::filesystem::path& output, const std::filesystem::path& input) {
  std::error_code ignored;
  const std::string ending = text::upper(output.extension().string());
  const bool is_users =
      has_source_ending(output) || ending == ".TOML" || (ending.size() == 4 && ending.starts_with(".GS"));
  if (is_regular_file(output, ignored) && (is_users || equivalent(output, input, ignored))) {
    throw text::InputError({text::Code::file_unwritable,
                            {output},
                            "this is an input file, and is not overwritten",
                            "choose another name for the output"});
  }
}

}  // namespace takt::project

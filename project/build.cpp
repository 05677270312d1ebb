#include "project/build.hpp"

#include <algorithm>
#include <utility>

#include "project/further_errors.hpp"
#include "project/mqtt_keys.hpp"
#include "project/rebuild.hpp"
#include "project/refusals.hpp"
#include "project/source_search.hpp"
#include "project/task_results.hpp"
#include "runtime/bundle/bus_lines.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/tasks/process_image.hpp"
#include "text/spelling.hpp"

namespace takt::project {
namespace {

Build read_bundle(const Selection& selection, const std::filesystem::path& path) {
  if (selection.paths.size() > 1) {
    throw text::InputError(
        {text::Code::bad_bundle, {path}, "a bundle is a whole program, and cannot be combined with other paths"});
  }
  if (selection.architecture) {
    throw text::InputError({text::Code::bad_bundle,
                            {path},
                            "a bundle is compiled already, so --cpu cannot change it",
                            "leave --cpu out, or name the sources"});
  }
  return {.bundle = runtime::read_bundle(path), .encoding = default_settings(selection.overrides).encoding};
}

/// Whether a channel address of the program stands for another byte of the image under these lines.
bool channels_have_moved(const iec_lib::ProgramDescription& description, std::span<const iec_lib::BusLine> lines) {
  return std::ranges::any_of(description.symbols.located, [&](const iec_lib::LocatedVariable& located) {
    iec_lib::Address address = iec_lib::parse_address(located.address, description.addressing).value.value();
    return place_channel(address, description.symbols.types[located.type].size, lines) ||
           address.byte != runtime::bytes_in(description, address.area, located).start;
  });
}

/// Adds the variables that the buses map by name, and may compile the program again for that. Throws InputError.
void add_mappings(const Project& project, std::span<const compiler::TaskReach> reach, IoSettings& io, Build& result) {
  runtime::Bundle& bundle = *result.bundle;
  const std::vector<MappingEntry> mappings = place_mappings(io, bundle);
  const std::vector<iec_lib::BusLine> lines = runtime::lines_of(bundle.io);
  compiler::Compilation again;
  // The types of the mapped variables decide which bytes the driver reverses, and so where a single one of them lies.
  if (!mappings.empty() && channels_have_moved(bundle.program.description, lines)) {
    compiler::Request request = project.request;
    request.lines = lines;
    again = compiler::compile(request);
    result.diagnostics = std::move(again.diagnostics);
    if (!again.program) {
      return;
    }
    bundle.program = std::move(*again.program);
    bundle.outline = again.outline;
    reach = again.reach;
  }
  bundle.program.description.lines = lines;
  bundle.task_results = results_of(reach);
  connect_mappings(mappings, reach, bundle);
}

/// Adds what can be said of the I/O only once the program is known.
void connect_io(const Project& project, std::span<const compiler::TaskReach> reach, Build& result) {
  IoSettings io = project.settings.io;
  Refusals refusals;
  refusals.attempt([&] { add_mappings(project, reach, io, result); });
  refusals.attempt([&] { add_mqtt(io, *result.bundle); });
  add_errors(refusals.errors(), result.diagnostics);
  if (!text::has_errors(result.diagnostics)) {
    result.places = io.places;
    check_addresses(*result.bundle, io.automatic, result.diagnostics);
  }
}

Build compile(const Project& project) {
  compiler::Compilation compilation = compiler::compile(project.request);
  Build result{.diagnostics = std::move(compilation.diagnostics),
               .charts = std::move(compilation.charts),
               .encoding = project.settings.encoding};
  if (!compilation.program) {
    add_errors(further_errors(project.settings), result.diagnostics);
    return result;
  }
  result.bundle = {project.settings.name, std::move(*compilation.program), project.settings.io.configuration,
                   project.request.sources};
  result.bundle->outline = compilation.outline;
  result.bundle->program.description.lines = project.request.lines;
  connect_io(project, compilation.reach, result);
  result.bundle->recorder = project.settings.recorder;
  result.bundle->recipe = recipe_of(project.request);
  result.bundle->task_settings =
      match_tasks(project.settings.tasks, result.bundle->program.description.tasks, result.diagnostics);
  if (text::has_errors(result.diagnostics)) {
    result.bundle.reset();
  }
  return result;
}

Build compile(const Selection& selection, compiler::Goal goal) {
  Project project;
  Build result;
  if (Refusals refusals; !refusals.attempt([&] { project = load_project(selection, goal); })) {
    text::Diagnostics errors = refusals.errors();
    std::ranges::move(further_errors(selection, goal), std::back_inserter(errors));
    add_errors(errors, result.diagnostics);
  } else if (text::has_errors(project.diagnostics)) {
    add_errors(further_errors(project.settings), result.diagnostics);
  } else {
    result = compile(project);
  }
  result.diagnostics.insert(result.diagnostics.begin(), project.diagnostics.begin(), project.diagnostics.end());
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
  const bool is_users = has_source_ending(output) || is_foreign_source(output) || ending == ".TOML" ||
                        (ending.size() == 4 && ending.starts_with(".GS"));
  if (is_regular_file(output, ignored) && (is_users || equivalent(output, input, ignored))) {
    throw text::InputError({text::Code::file_unwritable,
                            {output},
                            "this is an input file, and is not overwritten",
                            "choose another name for the output"});
  }
}

}  // namespace takt::project

#include "project/rebuild.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/importing/importing.hpp"
#include "project/project.hpp"
#include "runtime/bundle/consistency.hpp"
#include "runtime/bundle_file.hpp"

namespace takt::project {
namespace {

[[noreturn]] void refuse(const std::string& origin, const std::string& why) {
  throw text::InputError(
      {text::Code::bad_bundle,
       {origin},
       "the program cannot be compiled again: " + why,
       "name the controller's recorder.pub with --trust to run the recorded code, or the project with --program"});
}

void require_no_error(const text::Diagnostics& diagnostics, const std::string& origin) {
  for (const text::Diagnostic& each : diagnostics) {
    if (text::has_errors({&each, 1})) {
      refuse(origin, fmt::format("{}:{}: {}", each.place.file, each.place.line, each.message));
    }
  }
}

compiler::Request request_for(const runtime::Bundle& bundle, const runtime::Recipe& recipe, const std::string& origin) {
  std::size_t bytes = 0;
  for (const text::SourceFile& source : bundle.sources) {
    bytes += source.content().size();
  }
  if (bundle.sources.size() > most_source_files || bytes > most_source_bytes) {
    refuse(origin, "its sources exceed the limits");
  }
  compiler::Request request{.sources = bundle.sources,
                            .plant = recipe.plant,
                            .addressing = bundle.program.description.addressing,
                            .lines = bundle.program.description.lines,
                            .dialect = recipe.dialect,
                            .missing_libraries = recipe.missing_libraries};
  std::set<std::size_t> library_files;
  for (const runtime::Recipe::Library& library : recipe.libraries) {
    request.libraries.push_back({library.name, {library.sources.begin(), library.sources.end()}});
    library_files.insert(library.sources.begin(), library.sources.end());
  }
  for (const auto& [name, value] : recipe.defines) {
    request.defines.emplace_back(name, value);
  }
  compiler::importing::Import imported = compiler::importing::import_files(request.sources, library_files);
  require_no_error(imported.diagnostics, origin);
  request.translations = std::move(imported.translations);
  return request;
}

}  // namespace

runtime::Recipe recipe_of(const compiler::Request& request) {
  runtime::Recipe recipe{
      .dialect = request.dialect, .plant = request.plant, .missing_libraries = request.missing_libraries};
  for (const compiler::Library& library : request.libraries) {
    recipe.libraries.push_back({library.name, {library.sources.begin(), library.sources.end()}});
  }
  for (const auto& [name, value] : request.defines) {
    recipe.defines.push_back({name, value});
  }
  return recipe;
}

runtime::Bundle rebuild(const runtime::Bundle& bundle, const std::string& origin) {
  if (!bundle.recipe) {
    refuse(origin, "an older release built it, and did not store its settings");
  }
  compiler::Compilation compilation = compiler::compile(request_for(bundle, *bundle.recipe, origin));
  require_no_error(compilation.diagnostics, origin);
  runtime::Bundle result{bundle.name, std::move(compilation.program.value()), bundle.io, bundle.sources,
                         bundle.task_settings};
  iec_lib::ProgramDescription& description = result.program.description;
  description.lines = bundle.program.description.lines;
  const std::vector<iec_lib::TaskDescription>& tasks = bundle.program.description.tasks;
  if (!std::ranges::equal(tasks, description.tasks, {}, &iec_lib::TaskDescription::name,
                          &iec_lib::TaskDescription::name)) {
    refuse(origin, "its sources have other tasks");
  }
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    description.tasks[index].mappings = tasks[index].mappings;
  }
  try {
    runtime::check_bundle(result);
  } catch (const runtime::Inconsistency& inconsistency) {
    refuse(origin, inconsistency.what());
  }
  return result;
}

}  // namespace takt::project

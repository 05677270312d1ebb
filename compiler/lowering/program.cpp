#include "compiler/lowering/program.hpp"

#include <fmt/core.h>

#include "compiler/analysis/classes.hpp"
#include "compiler/analysis/declarations.hpp"
#include "compiler/analysis/initial_values.hpp"
#include "compiler/analysis/open_arrays.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/deployment.hpp"
#include "compiler/lowering/instructions.hpp"
#include "compiler/lowering/reach.hpp"
#include "compiler/typed/layout.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Context;
using analysis::Declared;
using analysis::Unit;

/// Visits a list that grows meanwhile, as work on one element brings in the library's or a structure's.
template <typename Element, typename Visit>
void for_each_growing(std::deque<Element>& list, Visit visit) {
  for (std::size_t index = 0; index < list.size(); ++index) {  // NOLINT(modernize-loop-convert)
    visit(list[index]);
  }
}

bool is_own(const analysis::Scope& scope) { return !scope.home().is_library; }

void resolve_declarations(Context& context, Reach& reach) {
  for_each_growing(context.type_definitions, [&](analysis::TypeDefinition& definition) {
    const typed::Type* type =
        context.is_eager && is_own(*definition.scope) ? resolve_type(context, definition) : nullptr;
    if (type != nullptr && type->open && definition.declaration->initial) {
      context.report(Code::bad_initial_value, definition.declaration->initial->span, "ARRAY[*] has no initial value");
    }
  });
  for_each_growing(context.declared, [&](Declared& declared) {
    if (declared.scope != nullptr && is_own(*declared.scope) && (context.is_eager || declared.owner == nullptr)) {
      resolve_variable(context, declared);
    }
  });
  for_each_growing(context.units, [&](Unit& unit) {
    if (context.is_eager && is_own(unit.scope)) {
      resolve_unit(context, unit);
    }
  });
  check_containment(context);
  for_each_growing(context.type_definitions, [&](const analysis::TypeDefinition& definition) {
    if (definition.type != nullptr) {
      resolve_initial_value(context, *definition.type);
    }
  });
  reach.resolve_declarations();
}

void want_bodies(Context& context, Goal goal) {
  for_each_growing(context.units, [&](Unit& unit) {
    // A broken test does not keep a machine from getting its program.
    if (unit.pou != nullptr && is_own(unit.scope) &&
        (unit.is(syntax::PouKind::test) ? goal != Goal::program : context.is_eager)) {
      context.want(unit);
      if (unit.type != nullptr) {
        check_class(context, unit);
      }
    }
  });
}

/// Those that have been resolved since the last call: first the project's own, and later what its code has brought in.
void add_roots(Context& context, const Deployment& deployment) {
  std::set<const typed::Variable*> known;
  std::ranges::transform(context.program.roots, std::inserter(known, known.end()), &typed::Root::variable);
  const auto add = [&](std::string name, const typed::Variable* variable) {
    if (variable != nullptr && known.insert(variable).second) {
      context.program.roots.push_back({std::move(name), variable});
    }
  };
  std::unordered_map<const Declared*, std::string> prefixes;
  for (const analysis::Namespace& names : context.namespaces) {
    for (const auto& [key, declared] : names.variables) {
      const bool is_unique = declared->resource && context.resource_globals.count(key) == 1;
      prefixes[declared] = is_unique ? "" : names.prefix;
    }
  }
  for (const Declared& declared : context.declared) {
    if (declared.section == syntax::SectionKind::global) {
      const bool is_built_in = declared.scope->home().is_built_in;
      add((is_built_in ? "__system." : prefixes[&declared]) + std::string(declared.name.text), declared.variable);
    } else if (declared.section == syntax::SectionKind::shared && declared.variable != nullptr &&
               declared.variable->storage == typed::Storage::absolute) {
      add(fmt::format("{}.{}", declared.owner->routine->name, declared.name.text), declared.variable);
    }
  }
  for (const Instance& instance : deployment.instances) {
    add(instance.path, instance.declared->variable);
  }
  if (deployment.plant) {
    add(deployment.plant->path, deployment.plant->declared->variable);
  }
  for (const Unit& unit : context.units) {
    if (unit.instance != nullptr) {
      add(unit.routine->name, unit.instance->variable);
    }
  }
}

void add_tests(Context& context, const Deployment& deployment) {
  std::map<std::string, Span> names;
  for (const Unit& unit : context.units) {
    if (!unit.is(syntax::PouKind::test) || !is_own(unit.scope)) {
      continue;
    }
    if (const auto [entry, added] = names.emplace(text::upper(unit.routine->name), unit.pou->name.span); !added) {
      report_duplicate(context, unit.pou->name, entry->second);
    }
    const std::optional<syntax::Name>& with = unit.pou->with;
    if (with && !text::same_name(with->text, "PLANT")) {
      context.report(Code::syntax, with->span, "only PLANT can follow WITH here");
    } else if (with && !deployment.plant_file && deployment.goal == Goal::tests) {
      context.report(Code::bad_plant, with->span, "this project has no plant model",
                     "name its file in takt.toml: [simulation] plant = \"plant.st\"");
    }
    if (deployment.goal == Goal::tests) {
      context.program.tests.push_back({unit.routine, with.has_value()});
    }
  }
}

}  // namespace

std::vector<ChartDrawing> lower_program(Context& context, const std::vector<const syntax::File*>& files,
                                        const Request& request) {
  context.program.addressing = request.addressing;
  context.program.lines = request.lines;
  context.evaluate_instructions = evaluate_instructions;
  context.missing_libraries = request.missing_libraries;
  const std::size_t errors_before = context.sources.error_count();
  Reach reach(context);
  declare_sources(context, files, request.libraries);
  resolve_declarations(context, reach);
  want_bodies(context, request.goal);

  Deployment deployment{request.goal, request.plant};
  for (const syntax::File* file : files) {
    std::ranges::transform(file->called, std::inserter(deployment.called, deployment.called.end()), text::upper);
  }
  lower_configuration(context, deployment);
  reach.resolve_declarations();
  check_containment(context);
  add_roots(context, deployment);
  lower_instance_settings(context, deployment);
  add_tests(context, deployment);

  reach.lower_bodies();
  check_containment(context);
  add_roots(context, deployment);
  require_addresses(context, deployment);
  lower_start_up(context, deployment);
  reach.lower_bodies();
  if (!context.sources.has_errors() && context.sources.error_count() == errors_before) {
    analysis::size_array_copies(context);
    typed::lay_out(context.program, context.sources);
    analyse_task_sharing(context, deployment);
  }
  return std::move(reach.drawings);
}

}  // namespace takt::compiler::lowering

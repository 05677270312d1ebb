#include "compiler/analysis/declarations.hpp"

#include <fmt/core.h>

#include "compiler/analysis/classes.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/source/limits.hpp"
#include "text/overloaded.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::analysis {
namespace {

using syntax::SectionKind;

class Declarer {
 public:
  Declarer(Context& context, Scope& outermost) : context_(context), scope_(&outermost) {}

  void file(const syntax::File& file) {
    for (const syntax::Item& item : file.items) {
      std::visit([this](const auto& each) { declare(each); }, item);
    }
    if (!open_.empty()) {
      context_.report(Code::missing_token, open_.back().second, "this NAMESPACE has no END_NAMESPACE");
    }
  }

  void variables(const std::vector<syntax::Declaration>& declarations, const Declared& pattern, Namespace& names) {
    for (const syntax::Declaration& declaration : declarations) {
      // `AT %QX0.0 : BOOL := TRUE;` goes by its address.
      for (const syntax::Name& name :
           declaration.names.empty() ? std::vector{*declaration.address} : declaration.names) {
        Declared variable = pattern;
        variable.name = name;
        variable.declaration = &declaration;
        const auto* named = std::get_if<syntax::NamedType>(&declaration.type->node);
        variable.is_automatic = variable.owner != nullptr && variable.owner->pou != nullptr && named != nullptr &&
                                (named->name.front().text == "__AUTO" || named->name.front().text == "__WIRE");
        variable.type_progress = variable.is_automatic ? Progress::done : Progress::waiting;
        Declared* added = declare_variable(context_, names, std::move(variable));
        if (const std::string* alias = find_attribute(declaration.attributes, "ALIAS");
            alias != nullptr && added != nullptr && scope_->home().is_built_in) {
          names.variables.emplace(text::upper(*alias), added);
        }
        if (added != nullptr && added->resource) {
          context_.resource_globals.emplace(text::upper(name.text), added);
        }
      }
    }
  }

 private:
  Scope* nested_scope(Namespace* names, Scope* parent) { return &context_.scopes.emplace_back(Scope{names, parent}); }

  static void use_namespaces(Scope& scope, const std::vector<syntax::QualifiedName>& names) {
    for (const syntax::QualifiedName& name : names) {
      scope.directives.push_back(&name);
    }
  }

  void define(const syntax::Name& name, decltype(Definition::entity) entity, bool internal) {
    const std::string key = text::upper(name.text);
    if (context_.types.elementary(key) != nullptr && !may_be_redefined(context_, key)) {
      context_.report(Code::duplicate_name, name.span,
                      fmt::format("'{}' is the name of an elementary type", name.text));
      return;
    }
    const auto [entry, added] =
        scope_->names->definitions.emplace(key, Definition{name, entity, internal ? scope_->names : nullptr});
    if (!added) {
      report_duplicate(context_, name, entry->second.name.span);
    }
  }

  void globals(const syntax::Section& section, Scope& scope, Namespace& names,
               std::optional<std::uint32_t> resource = {}) {
    if (section.kind != SectionKind::global) {
      context_.report(Code::bad_declaration, section.span,
                      "only VAR_GLOBAL can stand outside a program, block or function");
    }
    variables(section.declarations,
              {.section = SectionKind::global, .qualifiers = &section, .scope = &scope, .resource = resource}, names);
  }

  void declare(const syntax::Section& section) {
    if (scope_->parent != nullptr && find_attribute(section.attributes, "QUALIFIED_ONLY") != nullptr) {
      std::erase(scope_->parent->names->open, scope_->names);
    }
    globals(section, *scope_, *scope_->names);
  }

  void declare(const syntax::Using& directive) { use_namespaces(*scope_, directive.names); }

  void declare(const syntax::NamespaceStart& start) {
    open_.emplace_back(scope_, span_of(start.name));
    for (const syntax::Name& part : start.name) {
      const auto known = scope_->names->definitions.find(text::upper(part.text));
      Namespace** reopened =
          known != scope_->names->definitions.end() ? std::get_if<Namespace*>(&known->second.entity) : nullptr;
      Namespace* names = reopened != nullptr ? *reopened : &context_.namespaces.emplace_back();
      if (reopened == nullptr) {
        names->prefix = fmt::format("{}{}.", scope_->names->prefix, part.text);
        define(part, names, start.internal && &part == &start.name.back());
        scope_->names->open.insert(scope_->names->open.end(),
                                   find_attribute(start.attributes, "GLOBAL_LIST") != nullptr ? 1 : 0, names);
      }
      if (names->prefix.size() > source::max_name_length || open_.size() > source::max_nesting) {
        context_.sources.abandon(Code::limit_exceeded, part.span, "namespaces are nested too deep");
      }
      scope_ = nested_scope(names, scope_);
    }
  }

  void declare(const syntax::NamespaceEnd& end) {
    if (open_.empty()) {
      context_.report(Code::syntax, end.span, "no NAMESPACE is open here");
      return;
    }
    scope_ = open_.back().first;
    open_.pop_back();
  }

  void declare(const syntax::TypeBlock& block) {
    for (const syntax::Declaration& declaration : block.declarations) {
      TypeDefinition* definition = &context_.type_definitions.emplace_back(TypeDefinition{&declaration, scope_});
      define(declaration.names.front(), definition, block.internal);
      const bool is_qualified =
          scope_->home().rules.is_codesys() && find_attribute(declaration.attributes, "QUALIFIED_ONLY") != nullptr;
      if (const auto* enumeration =
              is_qualified ? nullptr : std::get_if<syntax::EnumerationType>(&declaration.type->node)) {
        for (const syntax::Enumerator& enumerator : enumeration->enumerators) {
          scope_->names->enumerators.emplace(text::upper(enumerator.name.text), definition);
        }
      }
    }
  }

  void declare(const syntax::Pou& pou) {
    Unit& unit = add_unit(pou, *scope_, scope_->names->prefix + std::string(pou.name.text));
    // A test may be named after what it tests.
    if (!unit.is(syntax::PouKind::test)) {
      define(pou.name, &unit, pou.specifiers.access == syntax::Access::own_namespace);
    }
    for (const syntax::Pou& written : pou.members) {
      Unit& member = add_unit(written, unit.scope, fmt::format("{}.{}", unit.routine->name, written.name.text));
      member.owner = &unit;
      if (unit.type == nullptr) {
        context_.sources.abandon(
            Code::bad_declaration, written.name.span,
            "only a block, a class, an interface or a program has methods, properties and actions");
      }
      if (const auto [entry, added] = unit.members.emplace(key_of(written.kind, written.name.text), &member); !added) {
        report_duplicate(context_, written.name, entry->second->pou->name.span);
      } else if (const Declared* variable = find_variable(unit.names, written.name.text);
                 variable != nullptr && !variable->is_step) {
        report_duplicate(context_, written.name, variable->name.span);
      }
    }
  }

  Unit& add_unit(const syntax::Pou& pou, Scope& around, const std::string& name) {
    Unit& unit = context_.units.emplace_back();
    unit.pou = &pou;
    unit.scope = {.names = &unit.names, .parent = &around, .unit = &unit};
    unit.from_library = around.home().is_built_in;
    use_namespaces(unit.scope, pou.used_namespaces);
    const bool has_instance = !unit.is(syntax::PouKind::function) && !unit.is(syntax::PouKind::test);
    unit.routine =
        &context_.program.routines.emplace_back(typed::Routine{name, pou.name.span, has_instance, unit.from_library});
    if (has_instance && pou.kind < syntax::PouKind::method) {
      unit.type =
          context_.types.add({.kind = Kind::block, .name = name, .record = &context_.program.records.emplace_back()});
      context_.unit_of_record[unit.type->record] = &unit;
    }
    if (unit.is(syntax::PouKind::interface)) {
      unit.reference_type = context_.types.reference_to(unit.type, typed::Indirection::interface);
    }

    if (pou.result) {
      unit.result = declare_variable(context_, unit.names, {.name = pou.name, .scope = &unit.scope, .owner = &unit});
    }
    for (const syntax::Section& section : pou.sections) {
      if (section.kind == SectionKind::global && unit.is(syntax::PouKind::program)) {
        globals(section, unit.scope, *scope_->names);
      } else {
        variables(section.declarations,
                  {.section = section.kind, .qualifiers = &section, .scope = &unit.scope, .owner = &unit}, unit.names);
      }
    }
    if (const auto* chart = std::get_if<syntax::Chart>(&pou.body)) {
      Unit& whole = unit.is(syntax::PouKind::action) ? *around.unit : unit;
      for (const syntax::Step& step :
           chart->steps) {  // Charts in different actions may have steps of one name. Other code sees the first.
        if (Declared* declared = declare_variable(
                context_, unit.names, {.name = step.name, .scope = &whole.scope, .owner = &whole, .is_step = true})) {
          whole.names.variables.emplace(text::upper(step.name.text), declared);
        }
      }
    }
    return unit;
  }

  void declare(const syntax::Configuration& configuration) {
    if (scope_->home().is_library) {
      return;
    }
    if (context_.configuration != nullptr) {
      context_.report(
          Code::bad_configuration, configuration.name.span,
          fmt::format("a project has one CONFIGURATION, and '{}' is in {}", context_.configuration->name.text,
                      context_.sources.describe(context_.configuration->name.span, configuration.name.span)));
      return;
    }
    context_.configuration = &configuration;
    for (const syntax::InstanceSetting& setting : configuration.settings) {
      if (const auto* access = setting.path->as<syntax::MemberAccess>()) {
        context_.configured_names.insert(text::upper(access->member.text));
      }
    }
    Scope* scope = context_.configuration_scope = nested_scope(&context_.namespaces.emplace_back(), scope_);
    use_namespaces(*scope, configuration.used_namespaces);
    for (const syntax::Section& section : configuration.sections) {
      globals(section, *scope, context_.root);
    }
    for (const syntax::Resource& resource : configuration.resources) {
      Namespace* names = &context_.namespaces.emplace_back();
      const syntax::Name& name = resource.name.value_or(configuration.name);
      names->prefix = fmt::format("{}.", name.text);
      if (const auto [entry, added] =
              context_.instances.definitions.emplace(text::upper(name.text), Definition{name, names});
          !added) {
        report_duplicate(context_, name, entry->second.name.span);
      }
      const auto index = static_cast<std::uint32_t>(context_.resource_scopes.size());
      context_.resource_scopes.push_back(nested_scope(names, scope));
      for (const syntax::Section& section : resource.sections) {
        globals(section, *context_.resource_scopes.back(), *names, index);
      }
    }
  }

  Context& context_;
  Scope* scope_;
  /// For each open NAMESPACE, the scope around it and its name.
  std::vector<std::pair<Scope*, Span>> open_;
};

void use_open_namespaces(Scope& scope, const Namespace& names) {
  for (Namespace* open : names.open) {
    scope.used.push_back(open);
    use_open_namespaces(scope, *open);
  }
}

void link_directives(Context& context, Scope& scope) {
  if (scope.parent == nullptr || scope.parent->names != scope.names) {
    use_open_namespaces(scope, *scope.names);
  }
  for (const syntax::QualifiedName* name : scope.directives) {
    const Definition* found = find_definition(context, scope, *name);
    if (found != nullptr && std::holds_alternative<Namespace*>(found->entity)) {
      scope.used.push_back(std::get<Namespace*>(found->entity));
    } else {
      context.report(Code::unknown_name, span_of(*name),
                     fmt::format("there is no namespace {}", context.sources.quote(span_of(*name))),
                     suggest_definition(context, scope, *name));
    }
  }
}

}  // namespace

void declare_sources(Context& context, const std::vector<const syntax::File*>& files,
                     const std::vector<Library>& libraries) {
  const auto scope = [&](Namespace& names, Scope* parent, const Home* home = nullptr) {
    return &context.scopes.emplace_back(Scope{.names = &names, .parent = parent, .own_home = home});
  };
  // The project's names hide those of its libraries. A library sees them last, so that the project can add what it
  // lacks.
  Namespace& all_libraries = context.namespaces.emplace_back();
  std::vector<Scope*> homes(files.size(),
                            scope(context.root, scope(all_libraries, &context.library_scope), &context.project_home));
  Scope* const around =
      scope(all_libraries, scope(context.library, scope(context.root, nullptr, &context.project_home)));
  for (const Library& library : libraries) {
    const auto [entry, added] =
        all_libraries.definitions.emplace(text::upper(library.name), Definition{{library.name}});
    if (added) {
      entry->second.entity =
          all_libraries.open.emplace_back(&context.namespaces.emplace_back(Namespace{library.name + "."}));
    }
    Scope* const home = scope(*std::get<Namespace*>(entry->second.entity), around, &context.library_home);
    std::ranges::for_each(library.sources, [&](std::size_t index) { homes.at(index) = home; });
  }
  for (std::size_t index = 0; index < files.size(); ++index) {
    Declarer(context, *scope(*homes[index]->names, homes[index])).file(*files[index]);
  }
  const std::size_t own_units = context.units.size();
  for (const auto& [key, variable] : context.resource_globals) {
    if (const auto other = context.root.variables.find(key); other != context.root.variables.end()) {
      report_duplicate(context, variable->name, other->second->name.span);
    }
  }
  for (Scope& scope : context.scopes) {
    link_directives(context, scope);
  }
  // By index, because a look-up may load from the library.
  for (std::size_t index = 0; index < context.units.size(); ++index) {  // NOLINT(modernize-loop-convert)
    link_directives(context, context.units[index].scope);
  }
  for (std::size_t index = 0; index < own_units; ++index) {
    link_family(context, context.units[index]);
  }
}

void declare_library_file(Context& context, const syntax::File& file, Scope& scope) {
  const std::size_t first = context.units.size();
  Declarer(context, scope).file(file);
  if (first < context.units.size()) {
    link_family(context, context.units[first]);
  }
}

Unit& declare_structure(Context& context, const syntax::StructureType& structure, Scope& scope, typed::Type* type) {
  Unit& unit = context.units.emplace_back();
  unit.type = type;
  unit.scope = {&unit.names, &scope};
  const bool has_places = std::ranges::any_of(
      structure.members, [](const auto& each) { return each.address && !each.address->text.ends_with('*'); });
  type->record = &context.program.records.emplace_back(
      typed::Record{.overlap = structure.overlap, .may_overlap = structure.overlap || has_places});
  context.unit_of_record[type->record] = &unit;
  Declarer(context, scope).variables(structure.members, {.scope = &scope, .owner = &unit}, unit.names);
  return unit;
}

Declared* declare_variable(Context& context, Namespace& names, Declared variable) {
  Declared*& entry = names.variables[text::upper(variable.name.text)];
  if (entry != nullptr) {
    report_duplicate(context, variable.name, entry->name.span);
    return nullptr;
  }
  entry = &context.declared.emplace_back(std::move(variable));
  if (entry->owner != nullptr && !entry->is_automatic) {
    entry->owner->variables.push_back(entry);
  }
  return entry;
}

void report_duplicate(Context& context, const syntax::Name& name, Span earlier) {
  context.report(Code::duplicate_name, name.span,
                 fmt::format("'{}' is already declared in {}", name.text, context.sources.describe(earlier, name.span)),
                 context.sources.text_of(earlier) == name.text ? "" : "names ignore letter case");
}

}  // namespace takt::compiler::analysis

#include "compiler/analysis/declarations.hpp"

#include <fmt/core.h>

#include "compiler/analysis/lookup.hpp"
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
        Declared* added = declare_variable(context_, names, std::move(variable));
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
    if (context_.types.elementary(key) != nullptr) {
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

  void declare(const syntax::Section& section) { globals(section, *scope_, *scope_->names); }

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
      if (const auto* enumeration = std::get_if<syntax::EnumerationType>(&declaration.type->node)) {
        for (const syntax::Enumerator& enumerator : enumeration->enumerators) {
          scope_->names->enumerators.emplace(text::upper(enumerator.name.text), definition);
        }
      }
    }
  }

  void declare(const syntax::Pou& pou) {
    Unit& unit = context_.units.emplace_back();
    unit.pou = &pou;
    unit.scope = {&unit.names, scope_};
    unit.from_library = scope_ == &context_.library_scope;
    use_namespaces(unit.scope, pou.used_namespaces);
    const std::string name = scope_->names->prefix + std::string(pou.name.text);
    const bool has_instance = unit.is(syntax::PouKind::function_block) || unit.is(syntax::PouKind::program);
    unit.routine =
        &context_.program.routines.emplace_back(typed::Routine{name, pou.name.span, has_instance, unit.from_library});
    if (has_instance) {
      unit.type =
          context_.types.add({.kind = Kind::block, .name = name, .record = &context_.program.records.emplace_back()});
      context_.unit_of_record[unit.type->record] = &unit;
    }
    // A test may be named after what it tests.
    if (!unit.is(syntax::PouKind::test)) {
      define(pou.name, &unit, pou.internal);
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
      for (const syntax::Step& step : chart->steps) {
        declare_variable(context_, unit.names,
                         {.name = step.name, .scope = &unit.scope, .owner = &unit, .is_step = true});
      }
    }
  }

  void declare(const syntax::Configuration& configuration) {
    if (context_.configuration != nullptr) {
      context_.report(
          Code::bad_configuration, configuration.name.span,
          fmt::format("a project has one CONFIGURATION, and '{}' is in {}", context_.configuration->name.text,
                      context_.sources.describe(context_.configuration->name.span, configuration.name.span)));
      return;
    }
    context_.configuration = &configuration;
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

void link_directives(Context& context, Scope& scope) {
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

void declare_sources(Context& context, const std::vector<const syntax::File*>& files) {
  for (const syntax::File* file : files) {
    Declarer(context, context.scopes.emplace_back(Scope{&context.root, &context.library_scope})).file(*file);
  }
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
}

void declare_library_file(Context& context, const syntax::File& file) {
  Declarer(context, context.library_scope).file(file);
}

Unit& declare_structure(Context& context, const syntax::StructureType& structure, Scope& scope, typed::Type* type) {
  Unit& unit = context.units.emplace_back();
  unit.type = type;
  const bool has_places =
      std::ranges::any_of(structure.members, [](const auto& each) { return each.address.has_value(); });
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
  if (entry->owner != nullptr) {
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

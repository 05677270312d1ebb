#include "compiler/parsing/tree_builder.hpp"

namespace takt::compiler::parsing {
namespace {

using syntax::PouKind;

PouKind pou_kind(TokenKind keyword) {
  switch (keyword) {
    case TokenKind::FUNCTION: return PouKind::function;
    case TokenKind::FUNCTION_BLOCK: return PouKind::function_block;
    case TokenKind::PROGRAM: return PouKind::program;
    case TokenKind::CLASS: return PouKind::plain_class;
    case TokenKind::INTERFACE: return PouKind::interface;
    case TokenKind::METHOD: return PouKind::method;
    case TokenKind::GET:
    case TokenKind::PROPERTY_GET: return PouKind::getter;
    case TokenKind::SET:
    case TokenKind::PROPERTY_SET: return PouKind::setter;
    default: return PouKind::test;
  }
}

}  // namespace

syntax::Pou TreeBuilder::pou(Grammar::PouContext* tree) {
  Grammar::InteriorContext* interior = tree->interior();
  syntax::Pou result{.kind = pou_kind(token(tree->start).kind),
                     .name = name(tree->name(0)),
                     .specifiers = specifiers(tree->specifier()),
                     .result = type(tree->type()),
                     .with = tree->WITH() != nullptr ? std::optional(name(tree->name(1))) : std::nullopt,
                     .used_namespaces = used_namespaces(interior->usingDirective()),
                     .sections = each(interior->section(), &TreeBuilder::section),
                     .access_paths = access_paths(interior->accessSection()),
                     .body = code(interior->code()),
                     .attributes = attributes_before(tree->start),
                     .embedded_code = pragmas_.embedded_code_in(span(tree)),
                     .span = span(tree)};
  if (const Grammar::InheritanceContext* inheritance = tree->inheritance()) {
    const auto name_of = [this](Grammar::QualifiedNameContext* each) { return names(each->name()); };
    std::ranges::transform(inheritance->bases, std::back_inserter(result.bases), name_of);
    std::ranges::transform(inheritance->interfaces, std::back_inserter(result.interfaces), name_of);
  }
  const std::vector<Grammar::ElementContext*> elements = interior->element();
  syntax::Chart chart;
  for (Grammar::ElementContext* element : elements) {
    if (element->step() != nullptr) {
      chart.steps.push_back(step(element->step()));
    } else if (element->transition() != nullptr) {
      chart.transitions.push_back(transition(element->transition()));
    }
  }
  if (!chart.steps.empty() || !chart.transitions.empty()) {
    if (interior->code() != nullptr) {
      sources_.abandon(source::Code::syntax, span(interior->code()), "in a chart, statements stand in an ACTION");
    }
    result.body = std::move(chart);
  }
  for (Grammar::ElementContext* element : elements) {
    if (element->member() != nullptr) {
      add_member(element->member(), result);
    }
  }
  return result;
}

syntax::Specifiers TreeBuilder::specifiers(const std::vector<Grammar::SpecifierContext*>& trees) const {
  using syntax::Access;
  syntax::Specifiers result;
  for (const Grammar::SpecifierContext* tree : trees) {
    switch (token(tree->start).kind) {
      case TokenKind::ABSTRACT: result.is_abstract = true; break;
      case TokenKind::FINAL: result.is_final = true; break;
      case TokenKind::OVERRIDE: result.overrides = true; break;
      case TokenKind::PUBLIC: result.access = Access::everyone; break;
      case TokenKind::PROTECTED: result.access = Access::family; break;
      case TokenKind::PRIVATE: result.access = Access::own_class; break;
      default: result.access = Access::own_namespace;
    }
  }
  return result;
}

void TreeBuilder::add_member(Grammar::MemberContext* tree, syntax::Pou& owner) {
  if (Grammar::ActionContext* action = tree->action()) {
    // In CODESYS any code can call the actions of a chart too, and each can be a chart itself.
    const bool is_codesys = pragmas_.dialect() == iec_lib::Dialect::codesys;
    if (!action->step().empty() || !action->transition().empty()) {
      if (!is_codesys) {
        sources_.abandon(source::Code::syntax, span(action->name()),
                         "only in the dialect codesys can an action be a chart");
      }
      owner.members.push_back({.kind = PouKind::action,
                               .name = name(action->name()),
                               .body = syntax::Chart{each(action->step(), &TreeBuilder::step),
                                                     each(action->transition(), &TreeBuilder::transition)},
                               .span = span(tree)});
    } else if (auto* chart = std::get_if<syntax::Chart>(&owner.body); chart != nullptr && !is_codesys) {
      chart->actions.push_back({name(action->name()), code(action->code())});
    } else {
      owner.members.push_back(
          {.kind = PouKind::action, .name = name(action->name()), .body = code(action->code()), .span = span(tree)});
    }
  } else if (tree->routine() != nullptr) {
    owner.members.push_back(routine(pou_kind(token(tree->start).kind), tree, tree->routine()));
  }
  for (Grammar::AccessorContext* accessor : tree->accessor()) {
    syntax::Pou& added =
        owner.members.emplace_back(routine(pou_kind(token(accessor->start).kind), tree, accessor->routine()));
    added.span = span(accessor);
    const syntax::Access own = specifiers(accessor->specifier()).access;
    added.specifiers.access = own != syntax::Access::unspecified ? own : added.specifiers.access;
  }
}

syntax::Pou TreeBuilder::routine(PouKind kind, Grammar::MemberContext* heading, Grammar::RoutineContext* tree) {
  syntax::Pou result{.kind = kind,
                     .name = name(heading->name()),
                     .specifiers = specifiers(heading->specifier()),
                     .result = type(heading->type()),
                     .used_namespaces = used_namespaces(tree->usingDirective()),
                     .sections = each(tree->section(), &TreeBuilder::section),
                     .body = code(tree->code()),
                     .attributes = attributes_before(heading->start),
                     .span = span(heading)};
  if (kind == PouKind::setter) {
    syntax::Section& input =
        result.sections.emplace_back(syntax::Section{syntax::SectionKind::input, result.name.span});
    input.declarations.push_back({.names = {result.name}, .type = std::move(result.result)});
  }
  return result;
}

}  // namespace takt::compiler::parsing

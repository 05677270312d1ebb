#include "compiler/lowering/units.hpp"

#include <fmt/core.h>

#include "compiler/analysis/classes.hpp"
#include "compiler/analysis/construction.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/lowering/instructions.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Declared;
using analysis::Unit;
using syntax::SectionKind;
using typed::Initialise;

/// The body sees TRUE only in the call in which the input has changed that way. Before the first it was FALSE.
void detect_edge(Environment& env, const Declared& input, typed::Statements& out) {
  const ExprPtr level = typed::use(input.variable);
  const ExprPtr before =
      typed::use(add_hidden_member(env.context, *env.unit, input.variable->name + "_before", input.type));
  // The last level is kept over a restart exactly if the present one is.
  typed::Variable& memory = *env.unit->type->record->members.back();
  memory.retain = input.variable->retain;
  memory.non_retain = input.variable->non_retain;
  const bool rising = input.declaration->edge == syntax::Edge::rising;
  out.push_back(
      typed::assign(input.inside, typed::binary(typed::BinaryOp::conjunction, rising ? level : before,
                                                typed::unary(typed::UnaryOp::complement, rising ? before : level))));
  out.push_back(typed::assign(before, level));
}

/// Sets up what lives for one call. References come first, as initial values may use them.
typed::Statements prologue(Environment& env) {
  typed::Statements out;
  typed::Statements locals;
  const bool is_test = env.unit->is(syntax::PouKind::test);
  for (const Declared* declared : env.unit->variables) {
    const typed::Variable* variable = declared->variable;
    if (variable == nullptr || declared->type == nullptr || declared->type->open) {
      continue;
    }
    if (declared->section == SectionKind::in_out && variable->storage == typed::Storage::member) {
      out.push_back(
          {typed::Bind{typed::root_of(*declared->inside),
                       typed::make(declared->type, typed::Dereference{typed::use(variable)}, variable->span)}});
    } else if (declared->declaration != nullptr && declared->declaration->edge != syntax::Edge::none) {
      detect_edge(env, *declared, out);
    } else if (variable->storage == typed::Storage::local && declared->section != SectionKind::input) {
      locals.push_back({Initialise{declared->inside, variable->initial, Initialise::Start::anything}});
      analysis::InstanceWalk(env.context, analysis::Moment::after_init).add(declared->inside, locals);
    } else if (is_test && variable->address) {
      locals.push_back({Initialise{declared->inside, variable->initial, Initialise::Start::initial_value}});
    }
    const bool is_passing = variable->storage == typed::Storage::local && declared->section != SectionKind::input;
    if ((is_test || is_passing) && has_open_addresses(env.context, *declared->type)) {
      env.report(Code::unplaced_variable, variable->span,
                 fmt::format("'{}' has variables whose address is left open, and only VAR_CONFIG can give them one",
                             variable->name),
                 is_test ? "test an instance that the configuration has" : "declare it in VAR of a program or block");
    }
  }
  typed::append(out, std::move(locals));
  out.push_back(typed::assign(env.unit->enable_output->inside, typed::number(env.types.boolean, 1)));
  return out;
}

/// Outside CODESYS a chart's actions are a part of its code, which would go on running its own.
void warn_of_chart_action(analysis::Context& context, const Unit& unit) {
  for (const Unit* base = unit.owner != nullptr ? unit.owner->base : nullptr; base != nullptr; base = base->base) {
    if (!is_chart(*base)) {
      continue;
    }
    for (const syntax::Action& action : std::get<syntax::Chart>(base->pou->body).actions) {
      if (text::same_name(action.name.text, unit.pou->name.text)) {
        context.report(Code::no_effect, unit.pou->name.span,
                       fmt::format("this does not replace the action '{}' of the chart in '{}'", action.name.text,
                                   base->routine->name),
                       "let that action call a method, and replace the method");
      }
    }
  }
}

}  // namespace

void lower_unit(analysis::Context& context, analysis::Unit& unit, std::vector<ChartDrawing>& drawings) {
  for (const Span pragma : unit.pou->embedded_code) {
    context.report(Code::unsupported, pragma, "this pragma holds C code, which is not supported");
  }
  const Unit& whole = unit.owner != nullptr ? *unit.owner : unit;
  const bool has_no_body = whole.is(syntax::PouKind::interface) || unit.is(syntax::PouKind::plain_class) ||
                           (unit.owner != nullptr && is_abstract(unit));
  const auto* statements = std::get_if<syntax::Statements>(std::get_if<syntax::Code>(&unit.pou->body));
  if (has_no_body && (statements == nullptr || !statements->empty())) {
    context.report(Code::bad_class, unit.pou->name.span, fmt::format("'{}' can have no statements", unit.routine->name),
                   "a class has them only in its methods, and an interface or an ABSTRACT method has none");
  }
  if (has_no_body) {
    return;
  }
  warn_of_chart_action(context, unit);
  Environment env(context, unit.scope, &unit);
  env.sees_instances = unit.is(syntax::PouKind::test);
  typed::Statements& body = unit.routine->body = prologue(env);
  if (const auto* code = std::get_if<syntax::Code>(&unit.pou->body)) {
    typed::append(body, lower_code(env, *code));
    for (const Declared* declared : unit.variables) {
      if (declared->variable != nullptr && declared->variable->storage == typed::Storage::local &&
          declared->variable->section == iec_lib::Section::local && declared != unit.result) {
        analysis::InstanceWalk(context, analysis::Moment::exit).add(declared->inside, body);
      }
    }
  } else if (whole.type == nullptr) {
    env.report(Code::bad_chart, unit.pou->name.span,
               "a chart keeps its state between calls, so it belongs in a PROGRAM or FUNCTION_BLOCK");
  } else if (const std::optional<Chart> chart = resolve_chart(env, std::get<syntax::Chart>(unit.pou->body))) {
    check_structure(env, *chart);
    typed::append(body, lower_chart(env, *chart));
    drawings.push_back({unit.routine->name, draw_chart(context.sources, unit.routine->name, *chart)});
  }
}

}  // namespace takt::compiler::lowering

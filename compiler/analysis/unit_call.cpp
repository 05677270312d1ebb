#include "compiler/analysis/unit_call.hpp"

#include <fmt/core.h>

#include <functional>

#include "compiler/analysis/classes.hpp"
#include "compiler/analysis/conversions.hpp"
#include "compiler/analysis/dispatch.hpp"
#include "compiler/analysis/initial_values.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/open_arrays.hpp"
#include "compiler/analysis/places.hpp"
#include "compiler/analysis/references.hpp"
#include "compiler/analysis/standard/functions.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::analysis {
namespace {

using syntax::SectionKind;
using typed::Initialise;

bool is_enable(const Declared& declared) {
  return declared.section == SectionKind::input && text::same_name(declared.name.text, "EN") &&
         !declared.scope->home().rules.is_codesys();
}

/// An input of the library's that is given the place of the call, and that no call names.
bool is_for_callers_place(const Unit& unit, std::string_view name) { return unit.from_library && name == "__CALLER"; }

/// The call of a user's or the library's function, method or block.
class UnitCall {
 public:
  UnitCall(Environment& env, Unit& unit, Span span) : env_(env), unit_(unit), span_(span) {}

  /// False if the arguments do not match, or the callee's declarations are wrong.
  bool match(const std::vector<Argument>& arguments, bool has_variables = false) {
    resolve_unit(env_.context, unit_);
    // What it lacks of its base has been reported.
    if (unit_.names.is_incomplete && unit_.type != nullptr && env_.rules.is_codesys() && !arguments.empty()) {
      return false;
    }
    std::vector<Parameter> names;
    for (Declared* declared : all_variables(unit_)) {
      const bool is_parameter = declared->section == SectionKind::input || declared->section == SectionKind::output ||
                                declared->section == SectionKind::in_out;
      if (!is_parameter && declared != unit_.result) {
        continue;
      }
      if (!resolve_variable(env_.context, *declared)) {
        return false;
      }
      if (is_enable(*declared)) {
        enable_ = declared;
      } else if (is_parameter && declared != unit_.enable_output && !is_for_callers_place(unit_, declared->name.text)) {
        parameters_.push_back(declared);
        names.push_back({std::string(declared->name.text), declared->section == SectionKind::output});
        if (const std::string* alias =
                unit_.from_library ? find_attribute(declared->declaration->attributes, "ALIAS") : nullptr) {
          names.back().aliases = {text::upper(*alias)};
        }
        names.back().is_optional = env_.rules.is_codesys() && declared->declaration->initial;
      }
    }
    auto matched = match_arguments(env_, unit_.routine->name, names, arguments, span_);
    if (!matched) {
      return false;
    }
    arguments_ = std::move(*matched);
    env_.varies = env_.varies || !unit_.is_standard();
    return has_variables || has_all_variables();
  }

  Operand function(const typed::Routine* routine, const ExprPtr& instance = nullptr) {
    Performance call{.has_effects = !unit_.is_standard()};
    typed::CallFunction statement{
        .routine = routine, .span = span_, .instance = instance ? env_.bind(instance, call.steps) : nullptr};
    std::unordered_map<const typed::Variable*, ExprPtr> passed;
    if (!pass_inputs(passed, call)) {
      return {};
    }
    for (const typed::Variable* parameter : unit_.routine->parameters) {
      ExprPtr& argument = passed[parameter];
      if (!argument) {
        argument = default_argument(*parameter, call.steps);
      }
      statement.arguments.push_back(argument);
    }
    call.result = statement.result = unit_.result != nullptr ? env_.temporary(unit_.result->type) : nullptr;
    call.succeeded = passed[unit_.enable_output->variable];
    call.steps.push_back({std::move(statement)});
    if (unit_.is_standard() && arguments_.enable_output == nullptr) {
      standard::fault_unless(call.succeeded, unit_.routine->name, span_, call.steps);
    } else if (unit_.from_library && find_attribute(unit_.pou->attributes, "CHECKS_MEMORY") != nullptr) {
      std::string message = fmt::format("{} was given memory outside the program's variables", unit_.routine->name);
      call.steps.push_back(typed::when(call.succeeded, {}, {{typed::Fault{span_, std::move(message)}}}));
    }
    for (const auto& [index, argument] : arguments_.given) {
      if (const Declared& output = *parameters_[index]; output.section == SectionKind::output && !output.type->open) {
        // The library's outputs are subranges, and go to any integer that holds them.
        const ExprPtr& value = passed[output.variable];
        pass_output(env_, *argument,
                    unit_.is_standard() && output.type->range ? untyped_integer(env_, value, {}, output.type->range)
                                                              : operand_of(value, {}),
                    call.steps);
        call.has_effects = true;
      }
    }
    Operand result = operand_of(control(env_, arguments_, std::move(call)), span_);
    const bool is_generic = result && unit_.is_standard() && result.type != nullptr && result.type->range;
    return is_generic ? untyped_integer(env_, result.value, span_, result.type->range) : result;
  }

  /// `run` gives what runs between the passing of the inputs and that of the outputs.
  Operand block(const ExprPtr& place, const std::function<typed::Statements(const ExprPtr& instance)>& run) {
    typed::Statements steps;
    instance_ = env_.bind(place, steps);
    const auto member = [&](const Declared& declared) { return typed::member(instance_, declared.variable); };
    Performance call{.succeeded = member(*unit_.enable_output), .has_effects = true};
    call.when_disabled.push_back(typed::assign(call.succeeded, typed::number(env_.types.boolean, 0)));
    if (enable_ != nullptr) {
      call.steps.push_back(typed::assign(member(*enable_), typed::number(env_.types.boolean, 1)));
      call.when_disabled.push_back(typed::assign(member(*enable_), typed::number(env_.types.boolean, 0)));
    }
    typed::Statements outputs;
    for (const auto& [index, argument] : arguments_.given) {
      const Declared& parameter = *parameters_[index];
      if (parameter.section == SectionKind::output) {
        pass_output(env_, *argument, operand_of(member(parameter), {}), outputs);
      } else if (parameter.section == SectionKind::input && has_open_addresses(env_.context, *parameter.type)) {
        env_.report(Code::not_assignable, argument->span(),
                    "an instance whose variables have addresses of their own cannot be assigned as a whole",
                    "pass it in VAR_IN_OUT");
      } else if (const ExprPtr value = input_value(parameter, *argument)) {
        const bool by_address = parameter.section == SectionKind::in_out && !parameter.type->open;
        call.steps.push_back(
            typed::assign(member(parameter), by_address ? typed::address_of(parameter.variable->type, value) : value));
      }
    }
    typed::append(call.steps, run(instance_));
    typed::append(call.steps, std::move(outputs));
    const ExprPtr controlled = control(env_, arguments_, std::move(call));
    if (!controlled) {
      return {};
    }
    steps.push_back({typed::Evaluate{controlled}});
    return operand_of(typed::sequence(std::move(steps), nullptr, true), span_);
  }

 private:
  /// The data of the library's communication blocks, named as in IEC 61131-5.
  bool takes_any_variable(const Declared& parameter) const {
    return unit_.is_standard() && (parameter.name.text.starts_with("SD_") || parameter.name.text.starts_with("RD_"));
  }

  /// The variable's type in the high half of an LWORD, and its place in the low.
  ExprPtr any_variable(const Declared& parameter, const Operand& operand) {
    if (!operand || (parameter.name.text.starts_with("RD_") && !require_writable(env_, operand))) {
      return nullptr;
    }
    if (!operand.place || typed::is_fragment(*operand.place) || operand.type->open) {
      env_.report(Code::bad_arguments, operand.span,
                  fmt::format("'{}' needs a variable of whole bytes and a fixed size, and {} is none",
                              parameter.name.text, env_.quote(operand.span)),
                  "copy the value to such a variable");
      return nullptr;
    }
    const ExprPtr number = typed::make(parameter.type, typed::TypeNumber{operand.type});
    return typed::binary(
        typed::BinaryOp::add,
        typed::binary(typed::BinaryOp::multiply, number, typed::number(parameter.type, WideInteger{1} << 32U)),
        typed::convert(typed::address_of(env_.types.udint, operand.place), parameter.type));
  }

  bool has_all_variables() {
    for (std::size_t index = 0; index < parameters_.size(); ++index) {
      const Declared& parameter = *parameters_[index];
      if ((parameter.section == SectionKind::in_out || parameter.type->open || takes_any_variable(parameter)) &&
          std::ranges::count(arguments_.given, index, &std::pair<std::size_t, const Argument*>::first) == 0) {
        env_.report(
            Code::bad_arguments, span_,
            fmt::format("each call of {} must give a variable for '{}'", unit_.routine->name, parameter.name.text));
        return false;
      }
    }
    return true;
  }

  bool pass_inputs(std::unordered_map<const typed::Variable*, ExprPtr>& passed, Performance& call) {
    std::vector<std::pair<const Declared*, ExprPtr>> inputs;
    bool has_effects = false;
    for (const auto& [index, argument] : arguments_.given) {
      const Declared& parameter = *parameters_[index];
      if (parameter.section != SectionKind::output || parameter.type->open) {
        inputs.emplace_back(&parameter, input_value(parameter, *argument));
        has_effects = has_effects || (inputs.back().second && inputs.back().second->has_effects);
      }
    }
    for (const auto& [parameter, given] : inputs) {
      if (!given) {
        return false;
      }
      const typed::Variable* variable = parameter->variable;
      const ExprPtr value = passed_on(*parameter, given, has_effects);
      // Where one argument can change another, each is evaluated in its turn.
      passed[variable] = !has_effects                                 ? value
                         : variable->storage == typed::Storage::alias ? env_.bind(value, call.steps)
                                                                      : env_.keep(value, call.steps);
    }
    call.has_effects = call.has_effects || has_effects;
    return true;
  }

  ExprPtr default_argument(const typed::Variable& parameter, typed::Statements& steps) {
    if (enable_ != nullptr && &parameter == enable_->variable) {
      return typed::number(env_.types.boolean, 1);
    }
    if (is_for_callers_place(unit_, parameter.name)) {
      return typed::make(parameter.type, typed::Here{}, span_);
    }
    ExprPtr value = env_.temporary(parameter.type);
    if (parameter.section == iec_lib::Section::input) {
      resolve_initial_value(env_.context, *find_variable(unit_.names, parameter.name));
      steps.push_back({Initialise{value, parameter.initial, Initialise::Start::anything}});
    }
    return value;
  }

  /// A value, the place for a VAR_IN_OUT, or the description of an array for an ARRAY[*].
  ExprPtr input_value(const Declared& parameter, const Argument& argument) {
    if (takes_any_variable(parameter)) {
      return any_variable(parameter, argument.analyse(env_, nullptr));
    }
    const Operand operand = argument.analyse(env_, parameter.type);
    const bool is_input = parameter.section == SectionKind::input;
    if (!operand || (is_input && !parameter.type->open)) {
      return coerce(env_, operand, parameter.type);
    }
    if (!operand.place && parameter.is_constant() && !parameter.type->open && env_.rules.is_codesys()) {
      return constant_argument(parameter, operand);
    }
    if (!has_type_of(parameter, operand)) {
      return nullptr;
    }
    if (parameter.type->open && !operand.type->open) {
      env_.context.opened_arrays.insert(operand.type);
    }
    if (is_input) {
      return open_input(parameter, operand);
    }
    if (!(parameter.is_constant() && operand.place) && !require_writable(env_, operand)) {
      return nullptr;
    }
    if (typed::is_fragment(*operand.place)) {
      env_.report(Code::not_assignable, operand.span,
                  fmt::format("{} is only a part of a byte or a word, so it cannot be passed to VAR_IN_OUT",
                              env_.quote(operand.span)),
                  "copy it to a variable before the call and back after it");
      return nullptr;
    }
    const ExprPtr address = typed::address_of(parameter.type->open ? parameter.type : env_.types.null, operand.place);
    return !parameter.type->open || operand.type->open ? operand.place : address;
  }

  /// A block's methods reach the copy after the call too, so it lies in the instance unless it is the same for all.
  ExprPtr place_for_copy(const Declared& parameter, const typed::Expr& value, const Type* type, Span span) {
    if (unit_.type != nullptr && value.as<typed::Constant>() != nullptr) {
      return typed::use(
          env_.context.add({.name = "constant", .type = type, .span = span, .storage = typed::Storage::absolute}));
    }
    Unit& owner = *parameter.owner;
    if (!instance_ || (owner.members.empty() && owner.heirs.empty() && owner.base == nullptr)) {
      return env_.temporary(type);
    }
    // Strings of different capacities may be given.
    const std::string name = fmt::format("{}_copy_{}", parameter.name.text, type->size);
    const std::vector<typed::Variable*>& members = owner.type->record->members;
    const auto known = std::ranges::find(members, "__" + name, &typed::Variable::name);
    return typed::member(instance_,
                         known != members.end() ? *known : add_hidden_member(env_.context, owner, name, type));
  }

  /// The place of a copy, for a VAR_IN_OUT CONSTANT.
  ExprPtr constant_argument(const Declared& parameter, const Operand& operand) {
    const bool is_text = parameter.type->is_string() && operand.type->kind == parameter.type->kind;
    const Type* const type = is_text && operand.type->size > parameter.type->size ? operand.type : parameter.type;
    const ExprPtr value = coerce(env_, operand, type);
    if (!value) {
      return nullptr;
    }
    const ExprPtr copy = place_for_copy(parameter, *value, type, operand.span);
    return typed::make(
        parameter.type,
        typed::Dereference{typed::sequence({typed::assign(copy, value)}, typed::address_of(env_.types.udint, copy),
                                           value->has_effects)},
        operand.span);
  }

  /// An input is passed by value, so the callee gets a copy. `passed_on` makes that of an ARRAY[*].
  ExprPtr open_input(const Declared& parameter, const Operand& operand) {
    if (!operand.type->open) {
      const ExprPtr copy = env_.temporary(operand.type);
      return typed::sequence({typed::assign(copy, operand.value)}, typed::address_of(parameter.type, copy),
                             operand.value->has_effects);
    }
    return operand.value;
  }

  /// Unless it is an input, an ARRAY[*] stands for a variable that the callee or a later argument may change.
  ExprPtr passed_on(const Declared& parameter, const ExprPtr& value, bool has_effects) {
    const typed::Variable* root =
        parameter.type->open && parameter.section == SectionKind::input ? typed::root_of(*value) : nullptr;
    return root == nullptr || root->section == iec_lib::Section::input
               ? value
               : copy_open_array(env_, value, parameter, !has_effects, span_);
  }

  bool has_type_of(const Declared& parameter, const Operand& operand) {
    const Type& wanted = *parameter.type;
    const Type& given = *operand.type;
    if (wanted.open ? given.kind == Kind::array && given.dimensions.size() == wanted.dimensions.size() &&
                          same_type(*given.element, *wanted.element)
                    : may_stand_for(env_, given, wanted) || !operand.place) {
      return true;
    }
    if (const std::string& lack = wanted.innermost().lack; !lack.empty()) {
      env_.report(Code::unsupported, operand.span, lack);
      return false;
    }
    env_.report(Code::type_mismatch, operand.span,
                fmt::format("'{}' needs a variable of exactly {}, but {} is {}", parameter.name.text, wanted.name,
                            env_.quote(operand.span), describe(env_, operand)));
    return false;
  }

  Environment& env_;
  Unit& unit_;
  Span span_;
  std::vector<Declared*> parameters_;
  const Declared* enable_ = nullptr;
  MatchedArguments arguments_;
  /// Of a block that is called.
  ExprPtr instance_;
};

}  // namespace

Operand call_routine(Environment& env, Unit& function, const std::vector<Argument>& arguments, Span span) {
  UnitCall call(env, function, span);
  env.note_call(function);
  return call.match(arguments) ? call.function(function.routine) : Operand{};
}

Operand call_member(Environment& env, const Operand& instance, Unit& member, const syntax::Name& name,
                    const std::vector<Argument>& arguments, Span span) {
  // The arguments of an action are its block's.
  const bool passes_to_block = member.is(syntax::PouKind::action) && !arguments.empty() && instance.place;
  UnitCall call(env, member, span);
  UnitCall around(env, unit_of(env.context, *instance.type), span);
  if (!may_access(env, member.pou->specifiers.access, *member.owner, name) ||
      !(passes_to_block ? call.match({}) && around.match(arguments, true) : call.match(arguments))) {
    return {};
  }
  const ExprPtr& place = instance.place ? instance.place : instance.value;
  const typed::Routine* routine = routine_for(env, *place, member);
  if (routine == member.routine && is_abstract(member) && place->as<typed::Self>() != nullptr) {
    env.report(Code::bad_class, name.span,
               fmt::format("'{}' is ABSTRACT, so it has nothing to run", member.routine->name));
  }
  const auto run = [&](const ExprPtr& bound) {
    return typed::Statements{{typed::Evaluate{call.function(routine, bound).value}}};
  };
  return passes_to_block ? around.block(place, run) : call.function(routine, place);
}

Operand call_unasked(Environment& env, const ExprPtr& instance, Unit& method, const std::vector<Argument>& arguments,
                     Span span) {
  UnitCall call(env, method, span);
  env.note_call(method);
  return call.match(arguments) ? call.function(method.routine, instance) : Operand{};
}

Operand call_body(Environment& env, const Operand& instance, bool runs, const std::vector<Argument>& arguments,
                  Span span) {
  Unit& unit = unit_of(env.context, *instance.type);
  UnitCall call(env, unit, span);
  // What the running instance has been given stays.
  if (!call.match(arguments, instance.place->as<typed::Self>() != nullptr)) {
    return {};
  }
  const typed::Routine* routine = routine_for(env, *instance.place, unit);
  return call.block(instance.place, [&](const ExprPtr& bound) {
    return runs ? typed::Statements{{typed::RunBlock{routine, bound}}} : typed::Statements();
  });
}

}  // namespace takt::compiler::analysis

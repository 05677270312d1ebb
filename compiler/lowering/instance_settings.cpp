#include <fmt/core.h>

#include "compiler/analysis/declarations.hpp"
#include "compiler/analysis/expressions.hpp"
#include "compiler/analysis/initial_values.hpp"
#include "compiler/analysis/lookup.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/deployment.hpp"
#include "compiler/typed/build.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Context;
using typed::Initialise;

/// A fixed place inside a program, as a place inside one of its instances.
ExprPtr inside(const ExprPtr& instance, const ExprPtr& place) {
  if (const auto* member = place->as<typed::Member>()) {
    return typed::member(inside(instance, member->object), member->member);
  }
  if (const auto* element = place->as<typed::Element>()) {
    return typed::make(place->type, typed::Element{inside(instance, element->object), element->indices});
  }
  if (const auto* part = place->as<typed::Part>()) {
    return typed::make(place->type, typed::Part{inside(instance, part->object), part->index});
  }
  return typed::member(instance, place->as<typed::VariableUse>()->variable);
}

class SettingLowering {
 public:
  SettingLowering(Context& context, Deployment& deployment)
      : context_(context), deployment_(deployment), env_(configuration_environment(context, deployment)) {
    for (const typed::Root& root : context_.program.roots) {
      root_names_[root.variable] = root.name;
    }
  }

  void run() {
    if (const syntax::Configuration* configuration = context_.configuration) {
      for (const syntax::InstanceSetting& setting : configuration->settings) {
        apply(setting);
      }
      for (const syntax::AccessPath& path : configuration->access_paths) {
        add_access_path(env_, path, nullptr);
      }
    }
    for (const Instance& instance : deployment_.instances) {
      Environment env(context_, instance.program->scope, instance.program);
      for (const syntax::AccessPath& path : instance.program->pou->access_paths) {
        add_access_path(env, path, &instance);
      }
    }
    typed::append(deployment_.settings, std::move(values_));
  }

  void require_addresses() {
    for (const typed::Root& root : context_.program.roots) {
      require_addresses(typed::use(root.variable));
    }
  }

 private:
  void fail(Span span, std::string message, std::string hint = "") {
    context_.report(Code::bad_configuration, span, std::move(message), std::move(hint));
  }

  /// Of a fixed place made of members and elements.
  std::string path_of(const ExprPtr& place) {
    if (const auto* member = place->as<typed::Member>()) {
      const bool is_base = member->member == member->object->type->record->base;
      return path_of(member->object) + (is_base ? "" : "." + member->member->name);
    }
    if (const auto* element = place->as<typed::Element>()) {
      std::string indices;
      for (const ExprPtr& index : element->indices) {
        indices += (indices.empty() ? "" : ",") + analysis::to_string(*typed::integer_value(index));
      }
      return fmt::format("{}[{}]", path_of(element->object), indices);
    }
    // A program that is only called becomes a root later, under its own name.
    const typed::Variable* root = place->as<typed::VariableUse>()->variable;
    return root_names_.try_emplace(root, root->name).first->second;
  }

  Operand variable_of_type(Environment& env, const syntax::Expression& path, const syntax::Type& written) {
    Operand variable = analyse(env, path);
    const typed::Type* type = resolve_type(context_, env.scope, written);
    if (!variable || type == nullptr) {
      return {};
    }
    if (!variable.place) {
      fail(path.span, fmt::format("{} is not a variable", env.quote(path.span)));
      return {};
    }
    if (!same_type(*variable.type, *type) &&
        !(variable.typeless && !type->is_aggregate() && type->bits() == variable.type->bits())) {
      context_.report(Code::type_mismatch, written.span,
                      fmt::format("{} is {}, not {}", env.quote(path.span), variable.type->name, type->name));
      return {};
    }
    variable.place = typed::make(type, variable.place->node, variable.place->span);
    return variable;
  }

  void apply(const syntax::InstanceSetting& setting) {
    const syntax::Declaration& written = setting.declaration;
    const Operand variable = variable_of_type(env_, *setting.path, *written.type);
    if (!variable) {
      deployment_.has_wrong_setting = true;
      return;
    }
    const auto* placed = variable.place->as<typed::Indirect>();
    if (!typed::is_fixed(placed != nullptr ? *placed->location : *variable.place) || variable.read_only != nullptr) {
      return fail(variable.span, "VAR_CONFIG names a variable of an instance, with constant indices");
    }
    if (written.address && placed == nullptr) {
      return fail(written.address->span, fmt::format("{} does not leave its address open", env_.quote(variable.span)),
                  "declare it with AT %I*, AT %Q* or AT %M*");
    }
    if (written.address) {
      place(variable, *placed->location->as<typed::Member>(), *written.address);
    }
    if (written.initial) {
      values_.push_back({Initialise{variable.place, analyse_constant_initializer(env_, *written.initial, variable.type),
                                    Initialise::Start::initial_value}});
    }
  }

  void place(const Operand& variable, const typed::Member& slot, const syntax::Name& address) {
    const ExprPtr slot_place = typed::member(slot.object, slot.member);
    const std::string path = path_of(slot_place);
    const auto [entry, is_new] = deployment_.placed.emplace(path, Placed{slot_place, address.span});
    if (!is_new) {
      return fail(variable.span, fmt::format("{} is given an address twice", env_.quote(variable.span)));
    }
    const analysis::Declared& declared = *find_variable(unit_of(context_, *slot.object->type).names, slot.member->name);
    const std::string open = text::upper(declared.declaration->address->text);
    std::optional<typed::Variable> located = locate(context_, address, variable.type);
    if (located && located->name[1] != open[1]) {
      context_.report(
          Code::bad_address, address.span,
          fmt::format("{} is declared AT {}, so its address must lie in that area", env_.quote(variable.span), open));
    } else if (located) {
      const typed::Variable* target = entry->second.target = context_.add(std::move(*located));
      context_.program.located.push_back({path, target, address.span, false});
      deployment_.settings.push_back(
          typed::assign(slot_place, typed::make(context_.types.udint, typed::Locate{typed::use(target)})));
      deployment_.settings.push_back(
          {Initialise{variable.place, declared.variable->initial, Initialise::Start::zeros}});
    }
  }

  /// Reports the first variable in the place that still has no address.
  bool require_addresses(const ExprPtr& place) {
    const typed::Type& type = *place->type;
    if (deployment_.has_wrong_setting || !has_open_addresses(context_, type)) {
      return true;
    }
    if (type.kind == Kind::array) {
      bool is_complete = true;
      for (std::uint64_t position = 0; position < type.element_count() && is_complete; ++position) {
        std::vector<ExprPtr> indices(type.dimensions.size());
        for (std::uint64_t rest = position, dimension = indices.size(); dimension-- > 0;) {
          const auto [low, high] = type.dimensions[dimension];
          const auto length = static_cast<std::uint64_t>(high - low + 1);
          indices[dimension] = typed::number(context_.types.lint, low + typed::WideInteger{rest % length});
          rest /= length;
        }
        is_complete = require_addresses(typed::make(type.element, typed::Element{place, indices}));
      }
      return is_complete;
    }
    return std::ranges::all_of(type.record->members, [&](const typed::Variable* member) {
      if (member->slot == nullptr) {
        return require_addresses(typed::member(place, member));
      }
      const std::string path = path_of(typed::member(place, member->slot));
      if (!deployment_.placed.contains(path) &&
          (deployment_.goal != Goal::check || context_.configuration != nullptr)) {
        context_.report(Code::unplaced_variable, member->span, fmt::format("'{}' has no address", path),
                        fmt::format("give it one in the configuration: VAR_CONFIG {} AT ... : {}; END_VAR", path,
                                    member->type->name));
      }
      return deployment_.placed.contains(path);
    });
  }

  void add_access_path(Environment& env, const syntax::AccessPath& written, const Instance* instance) {
    const Operand variable = variable_of_type(env, *written.path, *written.type);
    if (!variable) {
      return;
    }
    const typed::Storage storage =
        typed::is_fixed(*variable.place) ? typed::root_of(*variable.place)->storage : typed::Storage::local;
    if (storage != typed::Storage::absolute && storage != typed::Storage::member) {
      return fail(variable.span, "an access path names a variable that stays in one place, with constant indices");
    }
    if (written.writable && variable.read_only != nullptr) {
      return fail(variable.span,
                  fmt::format("{} cannot be READ_WRITE: {}", env.quote(variable.span), variable.read_only));
    }
    const std::string name = (instance != nullptr ? instance->path + "." : "") + std::string(written.name.text);
    if (const auto [entry, added] = access_names_.emplace(text::upper(name), written.name.span); !added) {
      return report_duplicate(context_, written.name, entry->second);
    }
    const bool is_inside = instance != nullptr && storage == typed::Storage::member;
    context_.program.access_paths.push_back(
        {name, is_inside ? inside(instance->declared->inside, variable.place) : variable.place, written.writable});
  }

  Context& context_;
  Deployment& deployment_;
  Environment env_;
  std::unordered_map<const typed::Variable*, std::string> root_names_;
  std::map<std::string, Span> access_names_;
  /// Initial values, which must wait until all addresses are set.
  typed::Statements values_;
};

}  // namespace

void lower_instance_settings(Context& context, Deployment& deployment) { SettingLowering(context, deployment).run(); }

void require_addresses(Context& context, Deployment& deployment) {
  SettingLowering(context, deployment).require_addresses();
}

}  // namespace takt::compiler::lowering

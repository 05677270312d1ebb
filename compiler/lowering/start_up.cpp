#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "compiler/analysis/construction.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/analysis/variables.hpp"
#include "compiler/lowering/deployment.hpp"
#include "compiler/lowering/initial_reads.hpp"
#include "compiler/typed/build.hpp"
#include "text/overloaded.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Context;
using analysis::Declared;
using analysis::Unit;
using typed::Initialise;

/// The units that can run or have instances, starting from some, in the order in which they are found.
std::vector<Unit*> reachable(Context& context, std::vector<Unit*> units) {
  std::unordered_set<const Unit*> seen(units.begin(), units.end());
  const auto add = [&](Unit* unit) { units.insert(units.end(), seen.insert(unit).second ? 1 : 0, unit); };
  for (std::size_t index = 0; index < units.size(); ++index) {  // NOLINT(modernize-loop-convert): it grows
    for (Unit* callee : units[index]->callees) {
      add(callee);
    }
    if (units[index]->base != nullptr) {
      add(units[index]->base);
    }
    for (const Declared* declared : units[index]->variables) {
      if (declared->type != nullptr && declared->type->innermost().record != nullptr) {
        add(&unit_of(context, declared->type->innermost()));
      }
    }
  }
  return units;
}

typed::Statement initialise(const typed::Variable* variable) {
  return {Initialise{typed::use(variable), variable->initial, Initialise::Start::zeros}};
}

bool is_constant(const typed::Initializer* initializer) {
  using typed::Initializer;
  return initializer == nullptr ||
         std::visit(text::Overloaded{
                        [](const ExprPtr& value) { return value && value->as<typed::Constant>() != nullptr; },
                        [](const Initializer::Elements& runs) {
                          return std::ranges::all_of(runs, is_constant, &Initializer::Run::value);
                        },
                        [](const Initializer::Members& members) {
                          return std::ranges::all_of(members,
                                                     [](const auto& each) { return is_constant(each.second); });
                        },
                        [](const Initializer::Steps& steps) { return std::ranges::all_of(steps, is_constant); },
                        [](const Initializer::Code&) { return false; },
                    },
                    initializer->content);
}

class StartUp {
 public:
  StartUp(Context& context, Deployment& deployment)
      : context_(context), program_(context.program), deployment_(deployment), out_(program_.initialise.body) {}

  void run() {
    for (const auto& [name, declared] : context_.resource_globals) {
      resources_[declared->variable] = *declared->resource;
    }
    for (const Instance& instance : deployment_.instances) {
      resources_[instance.declared->variable] = instance.resource;
    }
    const std::unordered_map<const Unit*, std::uint32_t> homes = resources_of_units();
    for (const auto& [unit, home] : homes) {
      if (unit->instance != nullptr) {
        resources_.try_emplace(unit->instance->variable, home);
      }
    }
    for (const typed::Variable* constant : context_.constants) {
      out_.push_back(initialise(constant));
    }
    const auto first_variable = static_cast<std::ptrdiff_t>(out_.size());
    std::vector<Unit*> controller{&deployment_.configuration, &context_.start_up};
    for (Unit& task : deployment_.tasks) {
      controller.push_back(&task);
    }
    for (const typed::Root& root : program_.roots) {
      add_global(root, controller);
    }
    const auto first_instance = static_cast<std::ptrdiff_t>(out_.size());
    typed::append(out_, std::move(constructions_));
    for (const Unit& unit : context_.units) {
      const auto is_its_own = [&](const Instance& each) { return each.declared->variable == unit.instance->variable; };
      if (unit.instance != nullptr && std::ranges::none_of(deployment_.instances, is_its_own) &&
          !(deployment_.plant && is_its_own(*deployment_.plant))) {
        out_.push_back(enter_resource_of(*unit.instance->variable));
        out_.push_back(initialise(unit.instance->variable));
      }
    }
    for (const Instance& instance : deployment_.instances) {
      typed::append(out_, {{typed::EnterResource{instance.resource}}, initialise(instance.declared->variable)});
    }
    typed::Statements located;
    for (const Unit* unit : reachable(context_, controller)) {
      if (const auto home = homes.find(unit); home != homes.end()) {
        located.push_back({typed::EnterResource{home->second}});
      }
      add_located(*unit, &located, false);
      check_inputs(*unit);
    }
    typed::append(located, std::move(deployment_.settings));
    // An FB_init must find its variables at their addresses, and with their initial values.
    typed::Statements early;
    for (typed::Statement& statement : located) {
      (needs_no_instance(statement) ? early : out_).push_back(std::move(statement));
    }
    out_.insert(out_.begin() + first_instance, early.begin(), early.end());
    // Where variables share an address, a declared value wins over what the type of another starts as.
    std::stable_partition(out_.begin() + first_variable, out_.end(),
                          [this](const typed::Statement& each) { return is_located_without_value(each); });
    if (deployment_.plant) {
      add_plant(*deployment_.plant);
    }
    for (const Unit& unit : context_.units) {
      if (unit.is(syntax::PouKind::test)) {
        add_located(unit, nullptr, true);
      }
    }
    add_moments();
    check_overlaps();
  }

 private:
  /// Whether it gives a variable its address, or its declared value if that is constant.
  bool needs_no_instance(const typed::Statement& statement) {
    if (const auto* assignment = std::get_if<typed::Assign>(&statement.node)) {
      return assignment->value->as<typed::Locate>() != nullptr;
    }
    const auto* start = std::get_if<Initialise>(&statement.node);
    return start != nullptr && start->start == Initialise::Start::zeros && is_constant(start->initializer) &&
           !contains(context_, *start->target->type, analysis::is_block);
  }

  bool is_located_without_value(const typed::Statement& statement) {
    const auto* start = std::get_if<Initialise>(&statement.node);
    const auto* use = start != nullptr ? start->target->as<typed::VariableUse>() : nullptr;
    return use != nullptr && use->variable->address && start->initializer == nullptr && needs_no_instance(statement);
  }

  /// If there are several resources: for each unit, the first with a program that reaches it.
  std::unordered_map<const Unit*, std::uint32_t> resources_of_units() {
    std::unordered_map<const Unit*, std::uint32_t> homes;
    for (const Instance& instance : deployment_.instances) {
      if (context_.resource_scopes.size() > 1 && !homes.contains(instance.program)) {
        for (const Unit* unit : reachable(context_, {instance.program})) {
          homes.emplace(unit, instance.resource);
        }
      }
    }
    return homes;
  }

  /// What belongs to no resource starts and ends in the first.
  typed::Statement enter_resource_of(const typed::Variable& root) const {
    const auto found = resources_.find(&root);
    return {typed::EnterResource{found != resources_.end() ? found->second : 0}};
  }

  void add_moments() {
    analysis::InstanceWalk after_init(context_, analysis::Moment::after_init);
    analysis::InstanceWalk at_exit(context_, analysis::Moment::exit);
    typed::Statements exits;
    for (const typed::Root& root : program_.roots) {
      if (context_.resource_scopes.size() > 1) {
        out_.push_back(enter_resource_of(*root.variable));
      }
      after_init.add(typed::use(root.variable), out_);
      const std::size_t before = exits.size();
      at_exit.add(typed::use(root.variable), exits);
      // Behind the calls, as the list is turned round.
      if (exits.size() > before) {
        exits.push_back(enter_resource_of(*root.variable));
      }
    }
    if (!exits.empty()) {
      std::ranges::reverse(exits);
      program_.finalise = &program_.routines.emplace_back(typed::Routine{.name = "exit", .body = std::move(exits)});
    }
  }

  bool is_plants(const typed::Variable& variable) const { return variable.span.file == deployment_.plant_file; }

  void add_global(const typed::Root& root, std::vector<Unit*>& controller) {
    const typed::Variable& variable = *root.variable;
    const typed::Type& inner = variable.type->innermost();
    Unit* unit = inner.record != nullptr ? &unit_of(context_, inner) : nullptr;
    if (unit != nullptr && !is_plants(variable)) {
      controller.push_back(unit);
    }
    if (variable.address) {
      program_.located.push_back({root.name, &variable, variable.span, is_plants(variable)});
    }
    if (!variable.constant && (unit == nullptr || !unit->is(syntax::PouKind::program))) {
      // An FB_init may use any plain global, also one of a library, unless its value needs an instance before it.
      const bool is_late = contains(context_, *variable.type, analysis::is_block) || may_read(variable.initial, late_);
      if (is_late) {
        late_.insert(&variable);
      }
      typed::Statements& start = variable.address && is_plants(variable) ? plant_start_
                                 : is_late                               ? constructions_
                                                                         : out_;
      if (is_late || !is_constant(variable.initial)) {
        start.push_back(enter_resource_of(variable));
      }
      start.push_back(initialise(&variable));
    }
  }

  /// Only what has an instance may put initial values into the process image.
  void add_located(const Unit& unit, typed::Statements* start, bool simulation_only) {
    for (const Declared* declared : unit.variables) {
      if (declared->variable != nullptr && declared->variable->address && listed_.insert(declared->variable).second) {
        program_.located.push_back(
            {declared->variable->name, declared->variable, declared->name.span, simulation_only});
        if (start != nullptr) {
          start->push_back(initialise(declared->variable));
        }
      }
    }
    for (const analysis::Use& use : unit.uses) {
      if (use.variable->address && use.variable->section == iec_lib::Section::internal &&
          listed_.insert(use.variable).second) {
        program_.located.push_back({"", use.variable, use.span, simulation_only});
      }
    }
  }

  void check_inputs(const Unit& unit) {
    for (const analysis::Use& use : unit.uses) {
      if (use.written && use.variable->address && use.variable->address->area == iec_lib::Area::input) {
        context_.report(
            Code::input_written, use.span,
            fmt::format("{} is an input, so the next scan overwrites this value", context_.sources.quote(use.span)),
            "outputs are at %Q and flags at %M");
      }
    }
  }

  /// A bundle with a plant model also runs real machines, so the model's initial values reach the image only once it
  /// runs.
  void add_plant(const Instance& plant) {
    out_.push_back(initialise(plant.declared->variable));
    for (const Unit* unit : reachable(context_, {plant.program})) {
      add_located(*unit, &plant_start_, true);
      for (const analysis::Use& use : unit->uses) {
        const typed::Variable& used = *use.variable;
        const bool is_shared =
            used.address ? used.address->area == iec_lib::Area::memory : !used.constant && !is_plants(used);
        if (is_shared) {
          context_.report(Code::bad_plant, use.span,
                          fmt::format("the plant model cannot use {}, which belongs to the controller",
                                      context_.sources.quote(use.span)),
                          "like a real machine, it sees only %Q and drives only %I");
        }
      }
    }
    const ExprPtr started = typed::use(
        context_.add({.name = "started", .type = context_.types.boolean, .storage = typed::Storage::absolute}));
    plant_start_.push_back(typed::assign(started, typed::number(context_.types.boolean, 1)));
    typed::Routine& routine = program_.routines.emplace_back(typed::Routine{"plant"});
    routine.body = {typed::when(started, {}, std::move(plant_start_)),
                    {typed::RunBlock{plant.program->routine, plant.declared->inside}}};
    program_.plant = &routine;
    program_.plant_instance = plant.path;
  }

  /// `%QW0` and `%QW1` are neighbours on many controllers, but share a byte where addresses count bytes.
  void check_overlaps() {
    std::map<std::tuple<iec_lib::Area, unsigned, std::uint32_t>, const typed::Located*> by_address;
    for (const typed::Located& each : program_.located) {
      by_address.emplace(
          std::tuple(each.variable->address->area, each.variable->address->width_in_bits, each.variable->address->byte),
          &each);
    }
    const iec_lib::Address* before = nullptr;
    for (const auto& [key, located] : by_address) {
      const iec_lib::Address& address = *located->variable->address;
      if (before != nullptr && before->area == address.area && before->width_in_bits == address.width_in_bits &&
          address.byte < before->byte + address.width_in_bits / 8U) {
        context_.report(Code::overlapping_addresses, located->span,
                        fmt::format("{} shares bytes with {}", to_string(address, program_.addressing),
                                    to_string(*before, program_.addressing)),
                        address.channel
                            ? "the last number of a channel's address counts bytes"
                            : "the number in an address counts bytes, unless takt.toml has addressing = \"word\"");
      }
      before = &address;
    }
  }

  Context& context_;
  typed::Program& program_;
  Deployment& deployment_;
  typed::Statements& out_;
  typed::Statements plant_start_;
  typed::Statements constructions_;
  /// The globals that `constructions_` starts.
  std::unordered_set<const typed::Variable*> late_;
  std::unordered_set<const typed::Variable*> listed_;
  std::unordered_map<const typed::Variable*, std::uint32_t> resources_;
};

}  // namespace

void lower_start_up(Context& context, Deployment& deployment) { StartUp(context, deployment).run(); }

}  // namespace takt::compiler::lowering

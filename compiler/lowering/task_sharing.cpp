#include <fmt/core.h>

#include <unordered_set>

#include "compiler/lowering/deployment.hpp"
#include "compiler/lowering/written_outputs.hpp"
#include "compiler/typed/build.hpp"
#include "compiler/typed/layout.hpp"

namespace takt::compiler::lowering {
namespace {

using analysis::Context;
using analysis::Unit;
using analysis::Use;

/// Of all code that the task can run.
std::vector<Use> uses_of(const Unit& task) {
  std::vector<const Unit*> waiting{&task};
  std::unordered_set<const Unit*> seen{&task};
  std::vector<Use> uses;
  while (!waiting.empty()) {
    const Unit* unit = waiting.back();
    waiting.pop_back();
    uses.insert(uses.end(), unit->uses.begin(), unit->uses.end());
    for (const Unit* callee : unit->callees) {
      waiting.insert(waiting.end(), seen.insert(callee).second ? 1 : 0, callee);
    }
  }
  return uses;
}

bool lies_in(const typed::Variable& variable, iec_lib::Area area) {
  return variable.address && variable.address->area == area;
}

/// The bits of the state block that a store may change.
struct Write {
  std::uint64_t first;
  std::uint64_t end;
  std::size_t task;
  Span span;
};

iec_lib::BitRange bits_of(const typed::Expr& whole) {
  const typed::Expr& place = typed::fixed_part(whole);
  return iec_lib::bits_at(typed::location_of(place), typed::size_of(*place.type));
}

Write extent_of(const Use& use, std::size_t task) {
  const auto [first, end] = bits_of(*use.written);
  return {first, end, task, use.span};
}

/// Code that names a global of several resources gets only that of its own.
std::set<const typed::Variable*> foreign_globals(const Context& context, const typed::Task& task) {
  const std::uint32_t resource = std::get<typed::EnterResource>(task.routine->body.front().node).index;
  std::set<const typed::Variable*> foreign;
  for (const auto& [name, declared] : context.resource_globals) {
    if (declared->resource != resource && context.resource_globals.count(name) > 1) {
      foreign.insert(declared->variable);
    }
  }
  return foreign;
}

TaskReach reach_of(const Context& context, const typed::Task& task, const std::vector<Use>& uses) {
  std::set<const typed::Variable*> seen = foreign_globals(context, task);
  std::set<iec_lib::BitRange> written;
  TaskReach reach;
  for (const Use& use : uses) {
    if (seen.insert(use.variable).second) {
      reach.used.push_back(bits_of(*typed::use(use.variable)));
    }
    if (use.written) {
      written.insert(bits_of(*use.written));
    }
  }
  reach.written.assign(written.begin(), written.end());
  for (const ExprPtr& instance : task.instances) {
    if (typed::is_fixed(*instance)) {
      reach.instances.push_back(bits_of(*instance));
    }
  }
  return reach;
}

/// Code does not name the outputs that VAR_CONFIG places. A task is taken to write those in its instances, but for bit
/// strings, which tasks may share bit by bit.
std::vector<Use> placed_outputs(const Deployment& deployment, const TaskReach& reach) {
  std::vector<Use> uses;
  for (const auto& [path, placed] : deployment.placed) {
    if (placed.target != nullptr && lies_in(*placed.target, iec_lib::Area::output) &&
        placed.target->type->is_number() &&
        std::ranges::any_of(reach.instances,
                            [slot = bits_of(*placed.slot)](const auto& each) { return each.overlaps(slot); })) {
      uses.push_back({placed.target, placed.span, typed::use(placed.target)});
    }
  }
  return uses;
}

void warn_of_shared_writes(Context& context, std::vector<Write> writes) {
  std::ranges::stable_sort(writes, {}, &Write::first);
  // For each task, its write that reaches furthest so far.
  std::map<std::size_t, Write> open;
  std::uint64_t reported_to = 0;
  for (const Write& write : writes) {
    std::erase_if(open, [&](const auto& each) { return each.second.end <= write.first; });
    const auto other = std::ranges::find_if(open, [&](const auto& each) { return each.first != write.task; });
    if (other != open.end() && write.first >= reported_to) {
      const auto& tasks = context.program.tasks;
      const Span there = other->second.span;
      const bool is_same_code = there.file == write.span.file && there.offset == write.span.offset;
      context.report(Code::written_by_two_tasks, write.span,
                     fmt::format("task '{}' writes {} here, and task '{}' {}", tasks[write.task].name,
                                 context.sources.quote(write.span), tasks[other->first].name,
                                 is_same_code ? "does too" : "in " + context.sources.describe(there, write.span)),
                     "one can undo the other's change; let one task write it");
      reported_to = std::min(write.end, other->second.end);
    }
    Write& furthest = open.try_emplace(write.task, write).first->second;
    furthest = write.end > furthest.end ? write : furthest;
  }
}

/// The code of a block names its variables without the instance.
void share_members(const typed::Type& type) {
  const typed::Record* record = type.open ? nullptr : type.innermost().record;
  if (record == nullptr) {
    return;
  }
  for (typed::Variable* member : record->members) {
    const std::uint32_t alignment = typed::alignment_of(*member->type);
    if (member->storage == typed::Storage::member && !member->shared && alignment <= record->alignment &&
        *member->offset % alignment == 0) {
      member->shared = true;
      share_members(*member->type);
    }
  }
}

/// Whether VAR_CONFIG gives an address in %M. The code that uses it does not name it.
bool places_in_memory(const typed::Program& program) {
  return std::ranges::any_of(program.located, [](const typed::Located& each) {
    return !each.name.empty() && each.variable->section == iec_lib::Section::internal &&
           lies_in(*each.variable, iec_lib::Area::memory);
  });
}

/// Each task has %I and %Q to itself. Several names may cover one byte of %M, so all of it counts as one variable.
void mark_shared_variables(Context& context, const std::vector<std::vector<Use>>& uses) {
  const auto key_of = [](const typed::Variable* variable) {
    return lies_in(*variable, iec_lib::Area::memory) ? nullptr : variable;
  };
  std::unordered_map<const typed::Variable*, std::set<std::size_t>> users;
  std::unordered_map<const typed::Variable*, std::set<std::size_t>> named_by;
  const bool has_placed_memory = places_in_memory(context.program);
  for (std::size_t task = 0; task < uses.size(); ++task) {
    for (const Use& use : uses[task]) {
      users[key_of(use.variable)].insert(task);
      named_by[use.variable].insert(task);
    }
    for (const ExprPtr& instance : context.program.tasks[task].instances) {
      if (const typed::Variable* root = typed::root_of(*instance)) {
        users[root].insert(task);
      }
    }
    if (has_placed_memory) {
      users[nullptr].insert(task);
    }
  }
  for (typed::Variable& variable : context.program.variables) {
    const bool can_be_shared = !variable.constant && (!variable.address || lies_in(variable, iec_lib::Area::memory));
    const auto found = users.find(key_of(&variable));
    if (!can_be_shared || found == users.end() || found->second.size() < 2) {
      continue;
    }
    variable.shared = *variable.offset % typed::alignment_of(*variable.type) == 0;
    if (variable.shared) {
      share_members(*variable.type);
    } else if (named_by[&variable].size() > 1) {
      context.report(Code::bad_address, variable.span,
                     fmt::format("several tasks use '{}', and at this address one could see half of another's write",
                                 variable.name),
                     fmt::format("put it at a byte that is a multiple of {}", typed::alignment_of(*variable.type)));
    }
  }
}

}  // namespace

void analyse_task_sharing(Context& context, const Deployment& deployment) {
  std::vector<std::vector<Use>> uses;
  std::vector<Write> writes;
  std::vector<std::vector<ExprPtr>> outputs;
  for (const Unit& task : deployment.tasks) {
    const std::size_t index = uses.size();
    uses.push_back(uses_of(task));
    context.program.tasks[index].reach = reach_of(context, context.program.tasks[index], uses.back());
    std::vector<Use> stores = placed_outputs(deployment, context.program.tasks[index].reach);
    std::ranges::copy_if(uses.back(), std::back_inserter(stores),
                         [](const Use& use) { return use.written && !lies_in(*use.variable, iec_lib::Area::input); });
    outputs.emplace_back();
    for (const Use& use : stores) {
      writes.push_back(extent_of(use, index));
      if (lies_in(*use.variable, iec_lib::Area::output)) {
        outputs.back().push_back(use.written);
      }
    }
  }
  list_written_outputs(context.program, outputs);
  warn_of_shared_writes(context, std::move(writes));
  mark_shared_variables(context, uses);
}

}  // namespace takt::compiler::lowering

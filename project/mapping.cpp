#include "project/mapping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "project/refusals.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/variables/mappable.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::project {
namespace {

using compiler::TaskReach;
using iec_lib::BitRange;
using iec_lib::ProgramDescription;
using iec_lib::TaskDescription;

bool any_overlaps(std::span<const BitRange> ranges, const BitRange& bits) {
  return std::ranges::any_of(ranges, [&](const BitRange& range) { return range.overlaps(bits); });
}

class Connector {
 public:
  Connector(std::span<const TaskReach> reach, runtime::Bundle& bundle)
      : reach_(reach), bundle_(bundle), description_(bundle.program.description) {}

  void add(const MappingEntry& entry) {
    const io::Mapping& mapping = entry.mapping;
    const runtime::Variable variable = runtime::resolve_mapping(description_, mapping);
    const BitRange bits = bits_at(variable.location, variable.type->size);
    if (mapping.flow == io::Flow::input) {
      claim(entry, bits);
    } else {
      const std::uint32_t area = description_.areas[static_cast<std::size_t>(iec_lib::Area::output)].offset;
      const std::uint64_t first = std::uint64_t{area + mapping.byte} * 8 + mapping.bit;
      const BitRange channel{first, first + std::uint64_t{mapping.width} * mapping.count};
      claim(entry, channel);
      require_unwritten(entry, channel);
    }
    // A library that is only checked or tested has no task.
    if (!description_.tasks.empty()) {
      description_.tasks[owner_of(entry, bits)].mappings.push_back(
          static_cast<std::uint32_t>(bundle_.io.mappings.size()));
    }
    bundle_.io.mappings.push_back(mapping);
  }

 private:
  /// The bits are those that the copy writes.
  void claim(const MappingEntry& entry, const BitRange& bits) {
    for (const auto& [other, taken] : claims_) {
      if (taken.overlaps(bits)) {
        entry.refuse(fmt::format(fmt::runtime(entry.mapping.flow == io::Flow::input
                                                  ? "two inputs feed '{}': '{}' is mapped in line {} already"
                                                  : "the output of '{}' overlaps that of '{}', in line {}"),
                                 entry.mapping.variable, other->mapping.variable, other->place.line));
      }
    }
    claims_.emplace_back(&entry, bits);
  }

  void require_unwritten(const MappingEntry& entry, const BitRange& channel) const {
    for (const TaskReach& task : reach_) {
      for (const BitRange& written : task.written) {
        if (written.overlaps(channel)) {
          entry.refuse(fmt::format("the output of '{}' overlaps {}, which the program writes", entry.mapping.variable,
                                   address_around(written)),
                       "drive an output either by name or by address");
        }
      }
    }
  }

  std::string address_around(const BitRange& written) const {
    for (const iec_lib::LocatedVariable& located : description_.symbols.located) {
      const BitRange bits = bits_at(located.location, description_.symbols.types[located.type].size);
      if (!located.simulation_only && bits.first <= written.first && written.end <= bits.end) {
        const text::Place place = runtime::place_of(bundle_, located.site);
        return fmt::format("{} ({}:{})", located.address, place.file, place.line);
      }
    }
    return "an address";
  }

  /// The tasks that pass the test, the most urgent first; but those with SINGLE last, as they may never run.
  template <typename Test>
  std::vector<std::size_t> tasks_where(Test test) const {
    std::vector<std::size_t> found;
    for (std::size_t task = 0; task < reach_.size(); ++task) {
      if (test(task)) {
        found.push_back(task);
      }
    }
    std::ranges::stable_sort(
        found, {}, [&](std::size_t task) { return std::pair(waits(task), description_.tasks[task].priority); });
    return found;
  }

  bool waits(std::size_t task) const { return description_.tasks[task].trigger.has_value(); }

  /// The task that runs the innermost instance around the variable.
  std::optional<std::size_t> runner_of(const BitRange& bits) const {
    std::optional<std::size_t> runner;
    std::uint64_t smallest = UINT64_MAX;
    for (std::size_t task = 0; task < reach_.size(); ++task) {
      for (const BitRange& instance : reach_[task].instances) {
        if (instance.overlaps(bits) && instance.end - instance.first < smallest) {
          runner = task;
          smallest = instance.end - instance.first;
        }
      }
    }
    return runner;
  }

  std::size_t owner_of(const MappingEntry& entry, const BitRange& bits) const {
    const bool is_input = entry.mapping.flow == io::Flow::input;
    const bool is_trigger = is_input && std::ranges::any_of(description_.tasks, [&](const TaskDescription& task) {
                              return task.trigger && bits_at(*task.trigger, 1).overlaps(bits);
                            });
    std::vector<std::size_t> concerned;
    if (const std::optional<std::size_t> runner = runner_of(bits)) {
      concerned = {*runner};
    } else if (!is_input) {
      concerned = tasks_where([&](std::size_t task) { return any_overlaps(reach_[task].written, bits); });
    }
    if (concerned.empty()) {
      concerned = tasks_where([&](std::size_t task) { return any_overlaps(reach_[task].used, bits); });
    }
    // A task that waits for its event must not leave another with a stale value, or itself without the event.
    if (!concerned.empty() && (!waits(concerned.front()) || (concerned.size() == 1 && !is_trigger))) {
      return concerned.front();
    }
    const std::size_t any = tasks_where([](std::size_t /*task*/) { return true; }).front();
    if (waits(any) && (is_trigger || concerned.size() > 1)) {
      entry.refuse(
          fmt::format("every task waits for an event, so none could keep '{}' up to date", entry.mapping.variable),
          "use the channel's address instead, or add a task without SINGLE");
    }
    return any;
  }

  std::span<const TaskReach> reach_;
  runtime::Bundle& bundle_;
  ProgramDescription& description_;
  std::vector<std::pair<const MappingEntry*, BitRange>> claims_;
};

}  // namespace

void MappingEntry::refuse(const std::string& message, const std::string& hint, text::Code code) const {
  throw text::InputError({code, place, message, hint});
}

MappingEntry read_mapping(const Setting& table, io::Flow flow) {
  const Setting& variable = table.require("variable", "\"main.level\"");
  return {{variable.text(), flow}, variable.place()};
}

void shape_mapping(MappingEntry& entry, const ProgramDescription& description) {
  io::Mapping& mapping = entry.mapping;
  text::Code code = text::Code::unknown_variable;
  try {
    mapping.variable = runtime::find_variable(description, mapping.variable).path;
    code = text::Code::bad_setting;
    const runtime::Mappable found = runtime::find_mappable(description, mapping.variable, mapping.flow);
    mapping.width = found.width;
    mapping.count = found.count;
  } catch (const runtime::VariableError& error) {
    entry.refuse(error.what(), error.hint(), code);
  }
}

void connect_mappings(std::span<const MappingEntry> entries, std::span<const TaskReach> reach,
                      runtime::Bundle& bundle) {
  Connector connector(reach, bundle);
  Refusals refusals;
  for (const MappingEntry& entry : entries) {
    refusals.attempt([&] { connector.add(entry); });
  }
  refusals.raise();
}

}  // namespace takt::project

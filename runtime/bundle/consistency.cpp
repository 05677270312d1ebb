#include "runtime/bundle/consistency.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "iec_lib/contract/abi.hpp"
#include "iec_lib/values/numbers.hpp"
#include "runtime/bundle/stored_outline.hpp"

namespace takt::runtime {
namespace {

using namespace iec_lib;

/// Values are walked by recursion.
constexpr unsigned deepest_type = 2000;

void require(bool holds, std::string_view subject, std::string_view problem) {
  if (!holds) {
    throw Inconsistency(fmt::format("'{}' {}", subject, problem));
  }
}

bool has_possible_size(const TypeDescription& type) {
  switch (type.kind) {
    case ValueKind::boolean: return type.size == 1;
    case ValueKind::signed_integer:
    case ValueKind::unsigned_integer:
    case ValueKind::bit_string:
    case ValueKind::enumeration: return std::has_single_bit(type.size) && type.size <= 8;
    case ValueKind::real:
    case ValueKind::duration:
    case ValueKind::date:
    case ValueKind::time_of_day:
    case ValueKind::date_and_time: return type.size == 4 || type.size == 8;
    case ValueKind::character: return type.size == 1 || type.size == 2;
    case ValueKind::string: return type.size > 0;
    case ValueKind::wide_string: return type.size > 0 && type.size % 2 == 0;
    case ValueKind::reference: return type.size == 4;
    case ValueKind::array:
    case ValueKind::structure:
    case ValueKind::block: return true;
  }
  return false;
}

/// Checks the types that values in the state block have. Others, such as that of a VAR_IN_OUT, need no layout.
class Layout {
 public:
  explicit Layout(const ProgramDescription& description)
      : description_(description), types_(description.symbols.types), heights_(types_.size()) {}

  /// A value of `type` at `location` in something of `room` bytes. Returns how deeply the type nests.
  unsigned check(std::string_view name, std::uint32_t type, const Location& location, std::uint32_t room,
                 unsigned depth = 0) {
    const unsigned height = check_type(name, type, depth);
    require(std::uint64_t{location.offset} + types_[type].size <= room, name, "lies outside its place");
    require(!location.bit || (*location.bit < 8 && types_[type].kind == ValueKind::boolean), name,
            "has a wrong bit number");
    return height;
  }

  /// A target may hold the reference to it, so targets wait until all else has passed.
  void check_targets() {
    while (!references_.empty()) {
      const TypeDescription& reference = *references_.back();
      references_.pop_back();
      check_type(reference.name, reference.element, 0);
    }
  }

 private:
  unsigned check_type(std::string_view user, std::uint32_t index, unsigned depth) {
    require(index < types_.size(), user, "has an unknown type");
    const TypeDescription& type = types_[index];
    require(depth + heights_[index] < deepest_type, type.name, "contains itself, or is nested too deeply");
    if (heights_[index] > 0) {
      return heights_[index];
    }
    require(has_possible_size(type), type.name, "has a wrong size");
    require(type.members.empty() || type.kind == ValueKind::structure || type.kind == ValueKind::block, type.name,
            "cannot have members");
    require(type.kind != ValueKind::reference || type.element < types_.size(), type.name, "has an unknown target");
    if (type.kind == ValueKind::reference) {
      references_.push_back(&type);
    }
    unsigned height = type.kind == ValueKind::array ? check_array(type, depth) : 0;
    for (const Symbol& member : type.members) {
      height = std::max(height, check_member(type, member, depth + 1));
    }
    return heights_[index] = height + 1;
  }

  unsigned check_array(const TypeDescription& array, unsigned depth) {
    const unsigned height = check_type(array.name, array.element, depth + 1);
    WideInteger count = 1;
    for (const Bounds& bounds : array.dimensions) {
      count *= WideInteger{bounds.high} - bounds.low + 1;
      require(count > 0 && count <= UINT32_MAX, array.name, "has wrong bounds");
    }
    require(!array.dimensions.empty() && count * types_[array.element].size == array.size, array.name,
            "has a wrong size");
    return height;
  }

  unsigned check_member(const TypeDescription& owner, const Symbol& member, unsigned depth) {
    switch (member.storage) {
      case Storage::inside: return check(member.name, member.type, member.location, owner.size, depth);
      case Storage::absolute: return check(member.name, member.type, member.location, description_.state_size, depth);
      case Storage::placed: return check_type(member.name, member.type, depth);
      case Storage::bound: break;
    }
    require(member.type < types_.size(), member.name, "has an unknown type");
    return 0;
  }

  const ProgramDescription& description_;
  const std::vector<TypeDescription>& types_;
  /// 0 until a type has passed.
  std::vector<unsigned> heights_;
  std::vector<const TypeDescription*> references_;
};

void check_mappings(const Bundle& bundle) {
  const std::vector<io::Mapping>& mappings = bundle.io.mappings;
  std::vector<unsigned> owners(mappings.size());
  for (const TaskDescription& task : bundle.program.description.tasks) {
    for (const std::uint32_t index : task.mappings) {
      require(index < mappings.size(), task.name, "copies an unknown mapping");
      ++owners[index];
    }
  }
  for (std::size_t index = 0; index < mappings.size(); ++index) {
    require(owners[index] == 1, mappings[index].variable, "is mapped, but not copied by exactly one task");
  }
}

/// What the flight recorder and a replay rely on.
void check_recording_parts(const Bundle& bundle) {
  const ProgramDescription& description = bundle.program.description;
  require(bundle.recorder.memory <= most_recorder_memory && bundle.recorder.keep >= shortest_recording &&
              bundle.recorder.keep <= longest_recording,
          "recorder", "has a wrong setting");
  require(bundle.task_results.empty() || bundle.task_results.size() == description.tasks.size(), "task_results",
          "does not fit the tasks");
  for (const std::vector<Region>& results : bundle.task_results) {
    std::uint64_t end = 0;
    for (const Region& region : results) {
      require(std::exchange(end, std::uint64_t{region.offset} + region.size) <= region.offset &&
                  end <= description.state_size,
              "task_results", "is out of order, or lies outside the state block");
    }
  }
  if (bundle.recipe) {
    const auto is_source = [&](std::uint32_t index) { return index < bundle.sources.size(); };
    const auto has_sources = [&](const Recipe::Library& each) { return std::ranges::all_of(each.sources, is_source); };
    require((!bundle.recipe->plant || is_source(*bundle.recipe->plant)) &&
                std::ranges::all_of(bundle.recipe->libraries, has_sources),
            "recipe", "names a source that is not there");
  }
}

}  // namespace

void check_variables(const ProgramDescription& description) {
  const std::uint32_t state_size = description.state_size;
  for (const Region& area : description.areas) {
    require(area.size <= area_size && std::uint64_t{area.offset} + area.size <= state_size, "process image",
            "lies outside the state block");
  }

  Layout layout(description);
  for (const Symbol& root : description.symbols.roots) {
    layout.check(root.name, root.type, root.location, state_size);
  }
  for (const LocatedVariable& located : description.symbols.located) {
    layout.check(located.address, located.type, located.location, state_size);
  }
  for (const AccessPath& access : description.symbols.access_paths) {
    layout.check(access.name, access.type, access.location, state_size);
  }
  layout.check_targets();
}

void check_consistency(const Bundle& bundle) {
  const ProgramDescription& description = bundle.program.description;
  const std::uint32_t state_size = description.state_size;
  check_variables(description);
  // Each task gets pages of its own for these two.
  const Region inputs = description.areas[static_cast<std::size_t>(Area::input)];
  const Region outputs = description.areas[static_cast<std::size_t>(Area::output)];
  require(inputs.offset % state_alignment == 0 && inputs.size == area_size && outputs.size == area_size &&
              outputs.offset == inputs.offset + area_size,
          "process image", "has a wrong layout");
  for (const io::Device& device : io::devices_of(bundle.io)) {
    const auto fits = [](const io::ByteRange& range) { return range.end() <= area_size; };
    require(std::ranges::all_of(device.inputs, fits) && std::ranges::all_of(device.outputs, fits), device.name,
            "lies outside the process image");
  }
  for (const LocatedVariable& located : description.symbols.located) {
    require(located.site < description.sites.size(), located.address, "has an unknown place in the sources");
  }
  for (const TaskDescription& task : description.tasks) {
    require(task.interval.count() >= 0, task.name, "has a negative interval");
    require(!task.trigger || (task.trigger->offset < state_size && task.trigger->bit.value_or(0) < 8), task.name,
            "has a trigger outside the state block");
    for (const Region& written : task.written_outputs) {
      require(written.offset >= outputs.offset &&
                  std::uint64_t{written.offset - outputs.offset} + written.size <= outputs.size,
              task.name, "has an output outside the process image");
    }
  }
  for (const TaskSettings& settings : bundle.task_settings) {
    require(std::ranges::count(description.tasks, settings.name, &TaskDescription::name) > 0, settings.name,
            "has settings, but is not a task");
    const std::chrono::nanoseconds watchdog = settings.watchdog.value_or(shortest_watchdog);
    require(watchdog >= shortest_watchdog && watchdog <= longest_watchdog, settings.name, "has a wrong watchdog");
    require(settings.cpu.value_or(0) <= highest_cpu, settings.name, "has a wrong processor number");
  }
  for (const Site& site : description.sites) {
    require(site.file < description.files.size(), site.message, "is said of an unknown file");
  }
  check_mappings(bundle);
  check_outline(bundle);
  check_recording_parts(bundle);
}

}  // namespace takt::runtime

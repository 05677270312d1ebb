#include "runtime/replay/carrier.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/modbus/configuration.hpp"
#include "io/mqtt/configuration.hpp"
#include "runtime/bundle/manifest.hpp"
#include "runtime/tasks/process_image.hpp"
#include "runtime/variables/value_reading.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Area;
using iec_lib::ProgramDescription;

std::string layout_of(ProgramDescription description) {
  description.architecture.clear();
  description.files.clear();
  description.sites.clear();
  description.imports.clear();
  for (iec_lib::LocatedVariable& located : description.symbols.located) {
    located.site = 0;
  }
  return write_description(description);
}

/// Whether the same bytes mean the same value. The numbers of an enumeration may have moved.
bool is_stored_alike(const iec_lib::TypeDescription& one, const iec_lib::TypeDescription& other) {
  return one.kind == other.kind && one.size == other.size && one.range == other.range &&
         one.is_windows_1252 == other.is_windows_1252 && one.kind != iec_lib::ValueKind::enumeration &&
         one.kind != iec_lib::ValueKind::reference;
}

/// The part of takt.toml by which the recorded inputs might mean something else to the other program; or null. What
/// came by MQTT is carried over by name, so its settings do not count.
const char* obstacle_in(const Bundle& recorded, const Bundle& other) {
  io::Configuration wanted = other.io;
  wanted.mqtt = recorded.io.mqtt;
  if (recorded.program.description.addressing != other.program.description.addressing) {
    return "its 'addressing' differs";
  }
  return io::can_serve(recorded.io, wanted)                    ? nullptr
         : wanted.modbus != recorded.io.modbus                 ? "its [[modbus]] settings differ"
         : wanted.modbus_servers != recorded.io.modbus_servers ? "its [modbus_server] settings differ"
         : wanted.mappings != recorded.io.mappings             ? "other variables are mapped to its devices"
                                                               : "its [[profibus]] settings or GSD files differ";
}

}  // namespace

bool has_same_layout(const ProgramDescription& one, const ProgramDescription& other) {
  return layout_of(one) == layout_of(other);
}

Carrier::Carrier(const Bundle& recorded, const Bundle& other, const std::string& file)
    : from_(recorded.program.description), to_(other.program.description), file_(file), transfer_(from_, to_) {
  if (const char* const obstacle = obstacle_in(recorded, other)) {
    refuse(fmt::format("{}, so the recorded inputs might mean something else", obstacle));
  }
  for (const iec_lib::TaskDescription& task : from_.tasks) {
    const auto found =
        std::ranges::find_if(to_.tasks, [&](const auto& each) { return text::same_name(each.name, task.name); });
    if (found == to_.tasks.end() || found->interval != task.interval ||
        found->trigger.has_value() != task.trigger.has_value()) {
      refuse(fmt::format("the task '{}' is gone, or runs at other times", task.name));
    }
    tasks_.push_back(static_cast<std::uint32_t>(found - to_.tasks.begin()));
  }
  if (to_.tasks.size() != from_.tasks.size()) {
    refuse("it has a task of which no scans were recorded");
  }
  if (!transfer_.obstacles().empty()) {
    refuse(transfer_.obstacles().front());
  }
}

void Carrier::refuse(const std::string& why) const {
  throw text::InputError({text::Code::bad_bundle,
                          {file_},
                          "the program does not fit this recording: " + why,
                          "it needs the same fieldbuses and tasks, and may differ as in an online change"});
}

void Carrier::carry(std::span<const std::byte> from, std::span<std::byte> to) {
  if (!transfer_.apply(from, to)) {
    refuse(transfer_.refusal());
  }
}

const Carrier::Pair& Carrier::pair_at(const iec_lib::Location& location) {
  const auto [entry, is_new] = pairs_.try_emplace({location.offset, location.bit});
  Pair& pair = entry->second;
  if (is_new) {
    try {
      pair.recorded = leaf_at(from_, location);
      pair.other = pair.recorded ? std::optional(find_variable(to_, pair.recorded->path)) : std::nullopt;
    } catch (const VariableError&) {
      pair.other.reset();
    }
  }
  return pair;
}

std::vector<Store> Carrier::carry(const Store& part, const Pair& pair) const {
  const Variable& from = pair.recorded.value();
  const Variable& to = pair.other.value();
  const std::uint32_t inner = part.location.offset - from.location.offset;
  const bool is_boolean = from.type->kind == iec_lib::ValueKind::boolean;
  if (is_stored_alike(*from.type, *to.type) && to.read_only == nullptr) {
    return {
        {{to.location.offset + inner, is_boolean ? to.location.bit : part.location.bit}, part.bytes, ChartMarks(to)}};
  }
  const bool is_text =
      from.type->kind == iec_lib::ValueKind::string || from.type->kind == iec_lib::ValueKind::wide_string;
  if (inner != 0 || (part.location.bit && !is_boolean) || (part.bytes.size() < from.type->size && !is_text)) {
    return {};
  }
  std::string bytes = part.bytes;
  bytes.resize(from.type->size);
  try {
    return parse_value(to_, to, format_value(from_, {from.path, from.type}, std::as_bytes(std::span(bytes))));
  } catch (const VariableError&) {
    return {};
  }
}

std::vector<Store> Carrier::carry(const Store& store) {
  for (const Area area : {Area::input, Area::output, Area::memory}) {
    const iec_lib::Region from = from_.areas[static_cast<std::size_t>(area)];
    const iec_lib::Region to = to_.areas[static_cast<std::size_t>(area)];
    const std::uint32_t inner = store.location.offset - from.offset;
    if (lies_in(from_, area, store.location) && inner + store.bytes.size() <= to.size) {
      return {{{to.offset + inner, store.location.bit}, store.bytes}};
    }
  }
  std::vector<Store> stores;
  for (std::uint32_t done = 0; done < store.bytes.size();) {
    const iec_lib::Location location{store.location.offset + done, store.location.bit};
    const Pair& pair = pair_at(location);
    const std::uint32_t size =
        pair.recorded ? pair.recorded->location.offset + pair.recorded->type->size - location.offset : 1;
    const std::vector<Store> carried =
        pair.other ? carry({location, store.bytes.substr(done, size)}, pair) : std::vector<Store>();
    if (carried.empty()) {
      dropped_.insert(pair.recorded ? pair.recorded->path : "a variable without a name");
    }
    stores.insert(stores.end(), carried.begin(), carried.end());
    done += size;
  }
  return stores;
}

}  // namespace takt::runtime

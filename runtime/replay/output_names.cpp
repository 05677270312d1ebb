#include "runtime/replay/output_names.hpp"

#include <fmt/core.h>

#include <bit>
#include <optional>

#include "runtime/variables/mappable.hpp"
#include "runtime/variables/value_reading.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ProgramDescription;

std::uint32_t outputs_of(const ProgramDescription& description) {
  return description.areas[static_cast<std::size_t>(iec_lib::Area::output)].offset;
}

/// The element of a mapped variable, at its place in the image.
std::optional<Variable> mapped_at(const Bundle& bundle, const iec_lib::Location& bit) {
  const ProgramDescription& description = bundle.program.description;
  const std::uint32_t position = (bit.offset - outputs_of(description)) * 8 + bit.bit.value_or(0);
  for (const io::Mapping& mapping : bundle.io.mappings) {
    const std::uint32_t index = (position - mapping.byte * 8 - mapping.bit) / mapping.width;
    if (mapping.flow != io::Flow::output || index >= mapping.count) {
      continue;
    }
    const Variable whole = resolve_mapping(description, mapping);
    Variable part = whole.type->kind == iec_lib::ValueKind::array ? element_of(description, whole, index) : whole;
    const std::uint32_t inner = whole.type->kind == iec_lib::ValueKind::string ? 0 : index * mapping.width / 8;
    part.location = mapping.width == 1 ? bit : iec_lib::Location{outputs_of(description) + mapping.byte + inner};
    return part;
  }
  return std::nullopt;
}

/// The smallest, and of those one with a name.
std::optional<Variable> located_at(const ProgramDescription& description, const iec_lib::Location& bit) {
  const auto rank = [](const Variable& each) {
    return std::pair(each.location.bit ? 0 : each.type->size, each.path.starts_with('%'));
  };
  std::optional<Variable> best;
  for (const iec_lib::LocatedVariable& located : description.symbols.located) {
    const Variable whole{located.name.empty() ? located.address : located.name,
                         &description.symbols.types[located.type], located.location};
    std::optional<Variable> leaf = located.simulation_only ? std::nullopt : leaf_at(description, whole, bit);
    if (leaf && !located.name.empty() && leaf->path == located.name) {
      leaf->path += " at " + located.address;
    }
    best = leaf && (!best || rank(*leaf) < rank(*best)) ? leaf : best;
  }
  return best;
}

/// Without a variable, of the byte.
std::string compare(const ProgramDescription& description, const std::optional<Variable>& variable,
                    const std::string& byte_name, std::uint32_t offset, std::span<const std::byte> state,
                    std::span<const std::byte> recorded) {
  const auto value_in = [&](std::span<const std::byte> block) {
    return variable ? format_value(description, *variable, block)
                    : std::to_string(std::to_integer<unsigned>(block[offset]));
  };
  return fmt::format("{} is {}, and was recorded as {}", variable ? variable->path : byte_name, value_in(state),
                     value_in(recorded));
}

}  // namespace

std::string describe_output(const Bundle& bundle, const iec_lib::Location& bit, std::span<const std::byte> state,
                            std::span<const std::byte> recorded) {
  const ProgramDescription& description = bundle.program.description;
  std::optional<Variable> variable = mapped_at(bundle, bit);
  // In the image a string has no closing zero of its own.
  iec_lib::TypeDescription shortened;
  if (variable && variable->type->kind == iec_lib::ValueKind::string) {
    shortened = *variable->type;
    --shortened.size;
    variable->type = &shortened;
  }
  return compare(description, variable ? variable : located_at(description, bit),
                 fmt::format("byte {} of %Q", bit.offset - outputs_of(description)), bit.offset, state, recorded);
}

std::string describe_variable(const ProgramDescription& description, std::uint32_t offset,
                              std::span<const std::byte> state, std::span<const std::byte> recorded) {
  const auto bits = std::to_integer<unsigned>(state[offset] ^ recorded[offset]);
  return compare(description, leaf_at(description, {offset, static_cast<std::uint8_t>(std::countr_zero(bits))}),
                 fmt::format("byte {} of the state", offset), offset, state, recorded);
}

}  // namespace takt::runtime

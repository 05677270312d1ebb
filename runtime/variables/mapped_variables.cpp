#include "runtime/variables/mapped_variables.hpp"

#include <algorithm>
#include <utility>

#include "runtime/variables/mappable.hpp"
#include "runtime/variables/whole_access.hpp"

namespace takt::runtime {

using iec_lib::Location;

Location MappedVariables::Link::channel_at(std::uint32_t index) const {
  if (!channel.bit) {
    return {channel.offset + index * size};
  }
  const std::uint32_t bit = *channel.bit + index;
  return {channel.offset + bit / 8, static_cast<std::uint8_t>(bit % 8)};
}

void MappedVariables::Link::add_force(const Store& force) {
  const std::size_t end =
      std::min(force.location.offset + force.bytes.size(), variable.offset + elements.size() * size);
  for (std::size_t at = std::max(force.location.offset, variable.offset); at < end; ++at) {
    std::uint64_t bits = force.location.bit ? 1U << *force.location.bit : 0xFFU;
    std::uint64_t value = static_cast<std::uint8_t>(force.bytes[at - force.location.offset]);
    value = force.location.bit && value != 0 ? bits : value;
    if (variable.bit) {
      bits = (bits >> *variable.bit) & 1U;
      value = (value >> *variable.bit) & 1U;
    }
    const std::size_t shift = (at - variable.offset) % size * 8;
    Element& element = elements[(at - variable.offset) / size];
    element.forced_bits |= bits << shift;
    element.forced_value = (element.forced_value & ~(bits << shift)) | (value << shift);
  }
}

MappedVariables::MappedVariables(const Bundle& bundle) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  for (const io::Mapping& mapping : bundle.io.mappings) {
    const Variable variable = resolve_mapping(description, mapping);
    const iec_lib::Area area = mapping.flow == io::Flow::input ? iec_lib::Area::input : iec_lib::Area::output;
    all_.push_back(static_cast<std::uint32_t>(links_.size()));
    links_.push_back({.flow = mapping.flow,
                      .variable = variable.location,
                      .channel = {description.areas[static_cast<std::size_t>(area)].offset + mapping.byte,
                                  mapping.width == 1 ? std::optional(mapping.bit) : std::nullopt},
                      .size = (mapping.width + 7U) / 8U,
                      .is_string = variable.type->kind == iec_lib::ValueKind::string,
                      .elements = std::vector<Element>(mapping.count),
                      .marks = ChartMarks(variable)});
  }
}

void MappedVariables::copy_inputs(Choice choice, State state) const noexcept {
  for (const std::uint32_t chosen : choice) {
    const Link& link = links_[chosen];
    for (std::uint32_t index = 0; link.flow == io::Flow::input && index < link.elements.size(); ++index) {
      const std::uint64_t value = load_whole(state, link.channel_at(index), link.size);
      store_whole(state, link.variable_at(index), link.size, link.elements[index].with_force(value));
      link.marks.apply(state);
    }
  }
}

void MappedVariables::copy_outputs(Choice choice, State state) const noexcept {
  for (const std::uint32_t chosen : choice) {
    const Link& link = links_[chosen];
    // Behind the end of a string lies what longer ones have left.
    bool has_ended = false;
    for (std::uint32_t index = 0; link.flow == io::Flow::output && index < link.elements.size(); ++index) {
      const std::uint64_t value =
          has_ended ? 0 : link.elements[index].with_force(load_whole(state, link.variable_at(index), link.size));
      has_ended = link.is_string && value == 0;
      store_whole(state, link.channel_at(index), link.size, value);
    }
  }
}

void MappedVariables::copy_changed_inputs(State state) noexcept {
  for (Link& link : links_) {
    for (std::uint32_t index = 0; link.flow == io::Flow::input && index < link.elements.size(); ++index) {
      const std::uint64_t value = load_whole(state, link.channel_at(index), link.size);
      if (std::exchange(link.elements[index].last_seen, value) != value) {
        store_whole(state, link.variable_at(index), link.size, value);
        link.marks.apply(state);
      }
    }
  }
}

void MappedVariables::set_forces(std::span<const Store> forces) noexcept {
  for (Link& link : links_) {
    std::ranges::fill(link.elements, Element());
    for (const Store& force : forces) {
      link.add_force(force);
    }
  }
}

}  // namespace takt::runtime

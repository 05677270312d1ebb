#include "runtime/mqtt/sources.hpp"

#include "runtime/variables/variable_path.hpp"

namespace takt::runtime::mqtt {
namespace {

std::uint32_t input_offset(const Bundle& bundle) {
  return bundle.program.description.areas[static_cast<std::size_t>(iec_lib::Area::input)].offset;
}

}  // namespace

Sources::Sources(const Bundle& bundle) {
  const auto add = [this](const BitRange& bits, const Source& source) {
    if (bits.first < bits.end) {
      stretches_.emplace(bits.end, Stretch{bits, source});
    }
  };
  const std::vector<io::Device> devices = io::devices_of(bundle.io);
  for (std::size_t device = 0; device < devices.size(); ++device) {
    for (const io::ByteRange& range : devices[device].inputs) {
      add(bits_at({input_offset(bundle) + range.start}, range.size), {.index = device, .row = 0});
    }
  }
  add_mappings(bundle, devices);
  const std::vector<io::mqtt::Subscription>& subscriptions = bundle.io.mqtt.front().subscriptions;
  for (std::size_t index = 0; index < subscriptions.size(); ++index) {
    const Shape shape = shape_of(bundle.program.description, subscriptions[index].members);
    for (const Variable* const leaf : shape.leaves()) {
      add(bits_of(*leaf), {.index = index});
    }
  }
}

void Sources::add_mappings(const Bundle& bundle, const std::vector<io::Device>& devices) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  for (std::size_t task = 0; task < description.tasks.size(); ++task) {
    for (const std::uint32_t index : description.tasks[task].mappings) {
      const io::Mapping& mapping = bundle.io.mappings[index];
      const io::ByteRange bytes = mapping.bytes();
      const auto device = std::ranges::find_if(devices, [&](const io::Device& each) {
        return io::find_overlap({&bytes, 1}, each.inputs) != nullptr;
      });
      if (mapping.flow == io::Flow::output || device == devices.end()) {
        continue;
      }
      const BitRange bits = bits_of(find_variable(description, mapping.variable));
      const std::uint64_t first = (std::uint64_t{input_offset(bundle)} + mapping.byte) * 8 + mapping.bit;
      const Source source{BitRange{first, first + std::uint64_t{mapping.width} * mapping.count},
                          static_cast<std::size_t>(device - devices.begin()), task + 1};
      stretches_.emplace(bits.end, Stretch{bits, source, std::max<std::uint64_t>(mapping.width, 8), mapping.width});
    }
  }
}

std::vector<Source> Sources::of(const Variable& leaf) const {
  const BitRange bits = bits_of(leaf);
  std::vector<Source> sources;
  for (auto met = stretches_.upper_bound(bits.first); met != stretches_.end() && met->second.bits.overlaps(bits);
       ++met) {
    const Stretch& stretch = met->second;
    Source& source = sources.emplace_back(stretch.source);
    if (source.channel) {
      const std::uint64_t first =
          (std::max(bits.first, stretch.bits.first) - stretch.bits.first) / stretch.element_bits;
      const std::uint64_t last = (bits.end - 1 - stretch.bits.first) / stretch.element_bits;
      source.channel = {source.channel->first + first * stretch.channel_bits,
                        std::min(source.channel->end, source.channel->first + (last + 1) * stretch.channel_bits)};
    }
  }
  return sources;
}

Quality quality_of(const BitRange& leaf, std::span<const Source> sources, const Sample& sample,
                   const std::vector<bool>& sound) {
  bool is_forced = sample.is_forced(leaf);
  bool is_offline = false;
  for (const Source& source : sources) {
    is_forced = is_forced || (source.channel && sample.is_forced(*source.channel));
    is_offline = is_offline ||
                 !(source.row ? sample.notes.at(*source.row).at(source.index).is_online() : sound.at(source.index));
  }
  // A force is how a missing input is given a value on purpose.
  return is_forced ? Quality::forced : is_offline ? Quality::offline : Quality::good;
}

}  // namespace takt::runtime::mqtt

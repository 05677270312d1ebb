#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "runtime/mqtt/encoding.hpp"
#include "runtime/mqtt/visit.hpp"

namespace takt::runtime::mqtt {

/// Where a value comes from that the program does not compute.
struct Source {
  /// The bits that a device's input passes through; a force on them is one on the value.
  std::optional<BitRange> channel;
  /// A device, and the row of `Sample::notes` that tells how it stood. Without a row, a subscription.
  std::size_t index = 0;
  std::optional<std::size_t> row;
};

/// Finds the sources of a program's variables.
class Sources {
 public:
  explicit Sources(const Bundle& bundle);

  /// Of an elementary variable. One that lies across several devices has several.
  std::vector<Source> of(const Variable& leaf) const;

 private:
  struct Stretch {
    BitRange bits;
    Source source;
    /// For a mapped variable: how many bits each element has here, and in its channel.
    std::uint64_t element_bits = 0;
    std::uint64_t channel_bits = 0;
  };

  void add_mappings(const Bundle& bundle, const std::vector<io::Device>& devices);

  /// By their ends. None overlaps another.
  std::map<std::uint64_t, Stretch> stretches_;
};

/// The quality of an elementary value while the program runs. `sound` tells for each subscription whether it works.
Quality quality_of(const BitRange& leaf, std::span<const Source> sources, const Sample& sample,
                   const std::vector<bool>& sound);

}  // namespace takt::runtime::mqtt

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/mqtt/message.hpp"
#include "runtime/mqtt/sources.hpp"

namespace takt::runtime::mqtt {

/// Decides what to publish when. Samples and the time go in, and messages come out.
class Publisher {
 public:
  using Instant = io::mqtt::Instant;

  /// A bundle has MQTT settings, and must outlive its use here.
  explicit Publisher(const Bundle& bundle);
  /// Goes on with another program that has the same settings. What has been published is not repeated.
  void bind(const Bundle& bundle);

  /// What a sample must hold.
  const std::vector<iec_lib::Region>& regions() const { return regions_; }
  /// When the next sample is wanted.
  Instant due() const { return due_; }
  /// Asks for a sample at once, and publishes everything from it.
  void refresh();

  /// `sound` tells for each subscription whether it works.
  std::vector<io::mqtt::Message> look(const Sample& sample, const std::vector<bool>& sound, Instant now);

 private:
  struct Leaf {
    /// Its location is that in the bytes of its topic.
    Variable variable;
    BitRange bits;
    std::vector<Source> sources;
  };

  struct Layout {
    const io::mqtt::Publication* settings = nullptr;
    std::vector<Leaf> leaves;
    std::vector<std::string> punctuation;
    /// Of a sample's bytes.
    iec_lib::Region part;
    /// Those at the last look and of the last message; empty if they were another program's.
    std::vector<std::byte> seen;
    std::vector<std::byte> sent;
  };

  struct Topic {
    Layout layout;
    /// Of the last message.
    std::string value;
    std::optional<Quality> quality;
    Instant due;
  };

  Layout lay_out(const io::mqtt::Publication& publication, const Sources& sources, std::uint32_t start);
  std::string value_of(const Layout& layout, std::span<const std::byte> bytes) const;
  bool has_changed(Topic& topic, std::span<const std::byte> bytes) const;
  bool leaves_deadband(const Layout& layout, std::span<const std::byte> bytes) const;

  const Bundle* bundle_ = nullptr;
  std::vector<Topic> topics_;
  std::vector<iec_lib::Region> regions_;
  Instant next_look_;
  Instant due_;
};

}  // namespace takt::runtime::mqtt

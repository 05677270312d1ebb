#include "runtime/mqtt/publisher.hpp"

#include <bit>
#include <cmath>

#include "runtime/variables/value_reading.hpp"

namespace takt::runtime::mqtt {
namespace {

using iec_lib::ValueKind;
using io::mqtt::Instant;

/// Leaves that are no further apart are copied in one piece.
constexpr std::uint32_t widest_gap = 8;

/// The first time after `now` that keeps the rhythm; the first of all sets it.
Instant next_after(Instant due, std::chrono::microseconds period, Instant now) {
  return due > now ? due : now + period - (due == Instant() ? Instant::duration() : (now - due) % period);
}

/// Nothing for what a deadband does not apply to. A `long double` holds every 64-bit integer.
std::optional<long double> number_in(const Variable& leaf, std::span<const std::byte> bytes) {
  const std::uint64_t bits = read_bits(leaf, bytes);
  switch (leaf.type->kind) {
    case ValueKind::unsigned_integer: return bits;
    case ValueKind::signed_integer: {
      const unsigned unused = 64 - leaf.type->size * 8;
      return static_cast<std::int64_t>(bits << unused) >> unused;
    }
    case ValueKind::real:
      return leaf.type->size == sizeof(float) ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                              : std::bit_cast<double>(bits);
    default: return std::nullopt;
  }
}

}  // namespace

Publisher::Publisher(const Bundle& bundle) : topics_(bundle.io.mqtt.front().publications.size()) { bind(bundle); }

void Publisher::bind(const Bundle& bundle) {
  bundle_ = &bundle;
  regions_.clear();
  const Sources sources(bundle);
  std::uint32_t start = 0;
  for (std::size_t index = 0; index < topics_.size(); ++index) {
    topics_[index].layout = lay_out(bundle.io.mqtt.front().publications.at(index), sources, start);
    start += topics_[index].layout.part.size;
  }
  due_ = topics_.empty() ? Instant::max() : Instant();
}

Publisher::Layout Publisher::lay_out(const io::mqtt::Publication& publication, const Sources& sources,
                                     std::uint32_t start) {
  const Shape shape = shape_of(bundle_->program.description, publication.members);
  Layout layout{&publication, {}, punctuation_of(shape), {start, 0}};
  for (const Variable* const leaf : shape.leaves()) {
    const std::uint32_t offset = leaf->location.offset;
    const auto end = [this] { return regions_.back().offset + regions_.back().size; };
    if (layout.leaves.empty() || offset < end() || offset - end() > widest_gap) {
      regions_.push_back({offset, 0});
    }
    const std::uint32_t added = offset + leaf->type->size - end();
    regions_.back().size += added;
    layout.part.size += added;
    layout.leaves.push_back(
        {{.type = leaf->type, .location = {layout.part.size - leaf->type->size, leaf->location.bit}},
         bits_of(*leaf),
         sources.of(*leaf)});
  }
  return layout;
}

void Publisher::refresh() {
  for (Topic& topic : topics_) {
    topic.quality.reset();
    due_ = {};
  }
}

std::vector<io::mqtt::Message> Publisher::look(const Sample& sample, const std::vector<bool>& sound, Instant now) {
  next_look_ = next_after(next_look_, bundle_->io.mqtt.front().sample, now);
  due_ = topics_.empty() ? Instant::max() : next_look_;
  std::vector<io::mqtt::Message> messages;
  for (Topic& topic : topics_) {
    Layout& layout = topic.layout;
    const io::mqtt::Publication& settings = *layout.settings;
    const std::span bytes = std::span(sample.bytes).subspan(layout.part.offset, layout.part.size);
    Quality quality = sample.is_faulted ? Quality::fault : sample.is_running ? Quality::good : Quality::stopped;
    for (const Leaf& leaf : layout.leaves) {
      quality = std::max(quality, quality_of(leaf.bits, leaf.sources, sample, sound));
    }
    const bool has_period = settings.every.count() > 0;
    if (quality != topic.quality || (has_period && now >= topic.due) ||
        (settings.on_change && has_changed(topic, bytes))) {
      topic.value = value_of(layout, bytes);
      topic.quality = quality;
      layout.sent.assign(bytes.begin(), bytes.end());
      layout.seen = layout.sent;
      messages.push_back(
          {settings.topic, payload_of(topic.value, sample.time, quality), settings.qos, settings.retain, now});
    }
    if (has_period) {
      topic.due = next_after(topic.due, settings.every, now);
      due_ = std::min(due_, topic.due);
    }
  }
  return messages;
}

std::string Publisher::value_of(const Layout& layout, std::span<const std::byte> bytes) const {
  std::string value = layout.punctuation.front();
  for (std::size_t index = 0; index < layout.leaves.size(); ++index) {
    value += leaf_json(bundle_->program.description, layout.leaves[index].variable, bytes);
    value += layout.punctuation[index + 1];
  }
  return value;
}

bool Publisher::has_changed(Topic& topic, std::span<const std::byte> bytes) const {
  Layout& layout = topic.layout;
  if (std::ranges::equal(bytes, layout.seen)) {
    return false;
  }
  layout.seen.assign(bytes.begin(), bytes.end());
  if (layout.settings->deadband > 0 && !layout.sent.empty()) {
    return leaves_deadband(layout, bytes);
  }
  // Bytes may differ where the value does not: in gaps, in other bits, and behind the end of a string.
  layout.sent = layout.seen;
  return value_of(layout, bytes) != topic.value;
}

bool Publisher::leaves_deadband(const Layout& layout, std::span<const std::byte> bytes) const {
  const iec_lib::ProgramDescription& description = bundle_->program.description;
  return std::ranges::any_of(layout.leaves, [&](const Leaf& leaf) {
    const std::optional<long double> now = number_in(leaf.variable, bytes);
    const std::optional<long double> before = number_in(leaf.variable, layout.sent);
    return now && std::isfinite(*now) && std::isfinite(*before)
               ? std::abs(*now - *before) > layout.settings->deadband
               : leaf_json(description, leaf.variable, bytes) != leaf_json(description, leaf.variable, layout.sent);
  });
}

}  // namespace takt::runtime::mqtt

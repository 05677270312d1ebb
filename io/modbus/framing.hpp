#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <utility>

#include "io/modbus/configuration.hpp"
#include "io/modbus/pdu.hpp"

namespace takt::io::modbus {

struct Message {
  /// Only Modbus TCP has one.
  std::uint16_t transaction = 0;
  std::uint8_t unit = 0;
  /// Not empty, and not owned.
  ByteView pdu;
};

/// Replaces the content of `frame`.
void encode(Framing framing, const Message& message, Bytes& frame);

/// Indexed by unit.
using UnitSet = std::bitset<256>;

/// Cuts a stream of bytes into messages. RTU frames are cut by their lengths, as adapters and networks deliver bytes in
/// bursts of their own; after noise it searches for the next with a right CRC.
class Deframer {
 public:
  enum class Role : std::uint8_t { client, server };

  /// With RTU, a server passes over the requests and replies of units other than `units`.
  Deframer(Framing framing, Role role, const UnitSet& units = UnitSet().set())
      : framing_(framing), role_(role), units_(units) {}

  void push(ByteView bytes);
  /// A character had a parity or framing error.
  void push_damage();
  /// The line has been silent, which ends an RTU frame whose length cannot be told.
  void push_pause() { has_paused_ = framing_ == Framing::rtu; }
  /// The next bytes will be the echo of so many that were sent.
  void expect_echo(std::size_t size) { echo_left_ = size; }

  /// Valid until the next call of another function.
  std::optional<Message> next();

  void clear();
  /// What has come since the last message.
  ByteView rest() const { return ByteView(bytes_).subspan(taken_); }
  /// Whether a TCP header made no sense. Nothing after it can be trusted.
  bool is_lost() const { return is_lost_; }
  /// How many stretches of noise and spoilt frames it has passed over since the last call.
  unsigned take_damage_count() { return std::exchange(damage_count_, 0); }

 private:
  enum class Fit : std::uint8_t { no, perhaps, yes };

  std::optional<Message> next_tcp();
  std::optional<Message> next_rtu();
  std::optional<Message> next_ascii();
  void end_noise();
  Message take_rtu(std::size_t start, std::size_t size);
  Fit fit_at_search(std::optional<std::size_t> (*size_of)(ByteView), std::size_t& size) const;

  Framing framing_;
  Role role_;
  UnitSet units_;
  Bytes bytes_;
  /// The end of the last message, and where the search for the next has got to.
  std::size_t taken_ = 0;
  std::size_t search_ = 0;
  std::size_t echo_left_ = 0;
  Bytes decoded_;
  bool has_paused_ = false;
  bool is_lost_ = false;
  /// Whether bytes have been dropped since the last frame or pause.
  bool is_in_noise_ = false;
  unsigned damage_count_ = 0;
};

}  // namespace takt::io::modbus

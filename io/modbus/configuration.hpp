#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/driver.hpp"
#include "io/modbus/block.hpp"
#include "io/serial/terminal.hpp"

namespace takt::io::modbus {

/// How a message is marked off: by the header of Modbus TCP, by length and CRC, or as a line of hexadecimal text.
enum class Framing : std::uint8_t { tcp, rtu, ascii };

/// A serial port, or a TCP address.
struct Link {
  /// The path of the serial port; empty for TCP.
  std::string port;
  serial::LineFormat format;
  /// Whether the adapter hears what it sends.
  bool echo = false;
  /// A name, or an IP address without brackets.
  std::string host;
  std::uint16_t tcp_port = 502;
  Framing framing = Framing::tcp;

  bool is_serial() const { return !port.empty(); }
  /// The port's path, or HOST:PORT.
  std::string name() const;
  /// Zero over TCP.
  std::chrono::nanoseconds transmission_time(std::size_t characters) const;
  /// The silent interval between two frames: 3.5 characters, and at least 1.75 ms. Zero over TCP.
  std::chrono::nanoseconds frame_gap() const;

  bool operator==(const Link&) const = default;
};

struct Poll {
  /// Its place is in %Q if it writes, else in %I.
  Block block;
  bool writes = false;
  /// Zero for a write that goes only on change.
  std::chrono::microseconds every = std::chrono::milliseconds(100);
  bool on_change = false;
  /// Inputs keep their last values when the poll fails. Outputs are not written when they are to be safe.
  bool holds = false;
  /// Whether even a single coil or register is written with function 15 or 16.
  bool always_multiple = false;
  /// The most coils or registers in one request, where the device takes fewer than the protocol.
  std::uint16_t max_count = UINT16_MAX;
  /// Set where a range goes with function 5 or 6, one at a time. Else it is not stored.
  std::optional<bool> always_single;

  bool operator==(const Poll&) const = default;
};

struct Unit {
  std::string name;
  std::uint8_t number = 1;
  bool switched_off = false;
  std::vector<Poll> polls;

  bool operator==(const Unit&) const = default;
};

struct ClientConfiguration {
  Link link;
  std::chrono::microseconds timeout = std::chrono::milliseconds(500);
  std::uint8_t retries = 1;
  /// The longest wait between two tries to reach a dead unit, or to connect.
  std::chrono::microseconds backoff = std::chrono::seconds(5);
  /// After each reply, and after a broadcast.
  std::chrono::microseconds pause{0};
  std::chrono::microseconds broadcast_delay = std::chrono::milliseconds(100);
  std::vector<Unit> units;

  /// Modbus TCP has no broadcast: there, devices answer as unit 0.
  bool is_broadcast(std::uint8_t unit) const { return unit == 0 && link.framing != Framing::tcp; }

  bool operator==(const ClientConfiguration&) const = default;
};

struct ServedBlock {
  /// The path of a variable, or the address of the first byte.
  std::string variable;
  /// Its place is in the server's copy, where each block follows the one before.
  Block block;
  bool writable = false;
  /// Whether a part of a value of several registers may be written by itself.
  bool divisible = false;

  bool operator==(const ServedBlock&) const = default;
};

struct ServerConfiguration {
  /// Where it listens, and its serial ports.
  std::vector<Link> links;
  /// None: any over Modbus TCP, and else 1.
  std::optional<std::uint8_t> unit;
  std::uint32_t max_clients = 64;
  std::chrono::microseconds idle_timeout = std::chrono::minutes(1);
  /// Addresses and networks such as "10.0.0.0/8". With none, all may connect.
  std::vector<std::string> allowed;
  /// By table and start. No two overlap.
  std::vector<ServedBlock> blocks;

  bool operator==(const ServerConfiguration&) const = default;
};

/// One for each unit, in their order.
std::vector<Device> devices_of(const std::vector<ClientConfiguration>& clients);

}  // namespace takt::io::modbus

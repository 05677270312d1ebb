#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/file_descriptor.hpp"

namespace takt::modbus_tests {

/// A port of 127.0.0.1 that refuses connections, and that the system gives to nobody else. A server that asks for it
/// with SO_REUSEADDR gets it, as often as it is started.
class ReservedPort {
 public:
  ReservedPort();

  std::uint16_t number() const { return number_; }
  std::string address() const { return "127.0.0.1:" + std::to_string(number_); }

 private:
  io::FileDescriptor socket_;
  std::uint16_t number_ = 0;
};

/// A connection to such a port, for the bytes that no proper client sends. Text is hexadecimal, as in "03 00 0A".
class RawClient {
 public:
  explicit RawClient(const ReservedPort& port, const char* from = "127.0.0.1");

  void send(std::string_view hex) const;
  void send(std::span<const std::uint8_t> bytes) const;
  /// Says that no more will come, and drops what the server still sends. False if it does not end the connection then.
  bool finish() const;

  /// The next frame of Modbus TCP; "closed" at the end of the connection, and "silence" if neither comes.
  std::string receive() const;
  /// Both from the function code on, with unit 1.
  std::string ask(std::string_view pdu) const;
  /// With function 3 and 16. Each throws if it fails.
  std::vector<std::uint16_t> read(std::uint16_t start, std::uint8_t count) const;
  void write(std::uint16_t start, const std::vector<std::uint16_t>& values) const;

 private:
  io::FileDescriptor socket_;
};

}  // namespace takt::modbus_tests

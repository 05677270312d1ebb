#include "io/profibus/fdl/frame.hpp"

#include <numeric>

namespace takt::io::profibus::fdl {
namespace {

constexpr std::uint8_t start_no_data = 0x10;
constexpr std::uint8_t start_variable = 0x68;
constexpr std::uint8_t start_fixed = 0xA2;
constexpr std::uint8_t start_token = 0xDC;
constexpr std::uint8_t short_acknowledge = 0xE5;
constexpr std::uint8_t end_delimiter = 0x16;

constexpr std::uint8_t extension_follows = 0x80;
constexpr std::uint8_t highest_sap = 63;

// The body is what the checksum covers: both addresses, the control byte, SAPs and data.
constexpr std::uint8_t empty_body_size = 3;
constexpr std::uint8_t fixed_body_size = 11;
constexpr std::uint8_t max_body_size = 249;

constexpr Decoded incomplete{Decoded::Status::incomplete};
constexpr Decoded invalid{Decoded::Status::invalid};

std::uint8_t checksum(std::span<const std::uint8_t> body) {
  return static_cast<std::uint8_t>(std::accumulate(body.begin(), body.end(), 0U));
}

std::uint8_t address_byte(StationAddress address, std::optional<Sap> sap) {
  return static_cast<std::uint8_t>(number(address) | (sap ? extension_follows : 0));
}

StationAddress address_in(std::uint8_t byte) { return static_cast<StationAddress>(byte & ~extension_follows); }

/// False for a missing extension byte, and for segment addresses, which DP does not use.
bool take_sap(std::uint8_t address, std::span<const std::uint8_t>& data, std::optional<Sap>& sap) {
  if ((address & extension_follows) == 0) {
    return true;
  }
  if (data.empty() || data.front() > highest_sap) {
    return false;
  }
  sap = Sap{data.front()};
  data = data.subspan(1);
  return true;
}

Decoded decode_telegram(std::span<const std::uint8_t> bytes, std::size_t header_size, std::size_t body_size) {
  const std::size_t size = header_size + body_size + 2;
  if (bytes.size() < size) {
    return incomplete;
  }
  const auto body = bytes.subspan(header_size, body_size);
  Frame frame{.destination = address_in(body[0]),
              .source = address_in(body[1]),
              .control = body[2],
              .data = body.subspan(empty_body_size)};
  if (bytes[size - 2] != checksum(body) || bytes[size - 1] != end_delimiter || frame.source == broadcast_address ||
      !take_sap(body[0], frame.data, frame.destination_sap) || !take_sap(body[1], frame.data, frame.source_sap)) {
    return invalid;
  }
  return {Decoded::Status::complete, size, frame};
}

Decoded decode_variable(std::span<const std::uint8_t> bytes) {
  if (bytes.size() < 4) {
    return incomplete;
  }
  if (bytes[1] != bytes[2] || bytes[3] != start_variable || bytes[1] <= empty_body_size || bytes[1] > max_body_size) {
    return invalid;
  }
  return decode_telegram(bytes, 4, bytes[1]);
}

Decoded decode_token(std::span<const std::uint8_t> bytes) {
  if (bytes.size() < 3) {
    return incomplete;
  }
  const Frame token{Frame::Kind::token, StationAddress{bytes[1]}, StationAddress{bytes[2]}};
  if (token.destination >= broadcast_address || token.source >= broadcast_address) {
    return invalid;
  }
  return {Decoded::Status::complete, 3, token};
}

void encode_telegram(const Frame& frame, std::vector<std::uint8_t>& bytes) {
  const auto body_size = static_cast<std::uint8_t>(empty_body_size + frame.data.size() +
                                                   (frame.destination_sap ? 1 : 0) + (frame.source_sap ? 1 : 0));
  if (body_size == empty_body_size) {
    bytes = {start_no_data};
  } else {
    bytes = {start_variable, body_size, body_size, start_variable};
  }
  bytes.push_back(address_byte(frame.destination, frame.destination_sap));
  bytes.push_back(address_byte(frame.source, frame.source_sap));
  bytes.push_back(frame.control);
  for (const std::optional<Sap>& sap : {frame.destination_sap, frame.source_sap}) {
    if (sap) {
      bytes.push_back(static_cast<std::uint8_t>(*sap));
    }
  }
  bytes.insert(bytes.end(), frame.data.begin(), frame.data.end());
  bytes.push_back(checksum(std::span(bytes).last(body_size)));
  bytes.push_back(end_delimiter);
}

}  // namespace

void encode(const Frame& frame, std::vector<std::uint8_t>& bytes) {
  switch (frame.kind) {
    case Frame::Kind::telegram: encode_telegram(frame, bytes); break;
    case Frame::Kind::token: bytes = {start_token, number(frame.destination), number(frame.source)}; break;
    case Frame::Kind::short_acknowledge: bytes = {short_acknowledge}; break;
  }
}

Decoded decode(std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) {
    return incomplete;
  }
  switch (bytes.front()) {
    case start_no_data: return decode_telegram(bytes, 1, empty_body_size);
    case start_fixed: return decode_telegram(bytes, 1, fixed_body_size);
    case start_variable: return decode_variable(bytes);
    case start_token: return decode_token(bytes);
    case short_acknowledge: return {Decoded::Status::complete, 1, {Frame::Kind::short_acknowledge}};
    default: return invalid;
  }
}

}  // namespace takt::io::profibus::fdl

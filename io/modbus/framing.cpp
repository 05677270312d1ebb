#include "io/modbus/framing.hpp"

#include <algorithm>
#include <boost/crc.hpp>
#include <charconv>
#include <numeric>
#include <utility>

namespace takt::io::modbus {
namespace {

constexpr std::size_t tcp_header_size = 7;
/// The unit and the CRC.
constexpr std::size_t rtu_overhead = 3;
constexpr std::size_t longest_frame = 2 * (max_pdu_size + 2) + 3;

std::uint16_t crc_of(ByteView bytes) {
  return boost::crc<16, 0x8005, 0xFFFF, 0, true, true>(bytes.data(), bytes.size());
}

/// Of a frame with its CRC, the CRC is zero.
bool is_rtu_frame(ByteView bytes) {
  return bytes.size() > rtu_overhead && bytes.size() <= max_pdu_size + rtu_overhead && crc_of(bytes) == 0;
}

std::uint8_t sum_of(ByteView bytes) {
  return static_cast<std::uint8_t>(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

void append_hex(Bytes& frame, unsigned byte) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  frame.push_back(digits[byte / 16 % 16]);
  frame.push_back(digits[byte % 16]);
}

bool read_hex(ByteView text, Bytes& bytes) {
  bytes.resize(text.size() / 2);
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    const auto* const digits = reinterpret_cast<const char*>(&text[2 * index]);
    if (std::from_chars(digits, digits + 2, bytes[index], 16).ptr != digits + 2) {
      return false;
    }
  }
  return text.size() % 2 == 0;
}

}  // namespace

void encode(Framing framing, const Message& message, Bytes& frame) {
  if (framing == Framing::ascii) {
    frame.assign(1, ':');
    append_hex(frame, message.unit);
    std::ranges::for_each(message.pdu, [&](std::uint8_t byte) { append_hex(frame, byte); });
    append_hex(frame, 0x200U - message.unit - sum_of(message.pdu));
    frame.push_back('\r');
    frame.push_back('\n');
    return;
  }
  frame.clear();
  if (framing == Framing::tcp) {
    frame = {
        static_cast<std::uint8_t>(message.transaction >> 8U), static_cast<std::uint8_t>(message.transaction), 0, 0, 0,
        static_cast<std::uint8_t>(message.pdu.size() + 1)};
  }
  frame.push_back(message.unit);
  frame.insert(frame.end(), message.pdu.begin(), message.pdu.end());
  if (framing == Framing::rtu) {
    const std::uint16_t crc = crc_of(frame);
    frame.push_back(static_cast<std::uint8_t>(crc));
    frame.push_back(static_cast<std::uint8_t>(crc >> 8U));
  }
}

void Deframer::push(ByteView bytes) {
  const std::size_t echo = std::min(echo_left_, bytes.size());
  echo_left_ -= echo;
  // Noise that is further back than any frame is long cannot be the start of one.
  const std::size_t done = std::max(taken_, search_ - std::min(search_, longest_frame));
  bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<std::ptrdiff_t>(done));
  search_ -= done;
  taken_ = 0;
  has_paused_ = false;
  if (!is_lost_) {
    bytes_.insert(bytes_.end(), bytes.begin() + static_cast<std::ptrdiff_t>(echo), bytes.end());
  }
}

void Deframer::push_damage() {
  is_in_noise_ = true;
  taken_ = search_ = bytes_.size();
  echo_left_ -= echo_left_ > 0 ? 1 : 0;
}

void Deframer::clear() { *this = Deframer(framing_, role_, units_); }

std::optional<Message> Deframer::next() {
  switch (framing_) {
    case Framing::tcp: return next_tcp();
    case Framing::rtu: return next_rtu();
    case Framing::ascii: break;
  }
  return next_ascii();
}

std::optional<Message> Deframer::next_tcp() {
  for (ByteView frame = rest(); frame.size() >= tcp_header_size && !is_lost_; frame = rest()) {
    const std::size_t length = frame[4] * 256U + frame[5];
    is_lost_ = length < 2 || length > max_pdu_size + 1;
    damage_count_ += is_lost_ ? 1 : 0;
    if (is_lost_ || frame.size() < tcp_header_size - 1 + length) {
      break;
    }
    search_ = taken_ += tcp_header_size - 1 + length;
    // Anything else is another protocol.
    if (frame[2] == 0 && frame[3] == 0) {
      return Message{static_cast<std::uint16_t>(frame[0] << 8U | frame[1]), frame[6],
                     frame.subspan(tcp_header_size, length - 1)};
    }
  }
  return std::nullopt;
}

Deframer::Fit Deframer::fit_at_search(std::optional<std::size_t> (*size_of)(ByteView), std::size_t& size) const {
  const ByteView frame = ByteView(bytes_).subspan(search_);
  const std::optional<std::size_t> pdu_size = frame.size() < 2 ? 1 : size_of(frame.subspan(1));
  if (!pdu_size || *pdu_size > max_pdu_size) {
    return Fit::no;
  }
  size = *pdu_size + rtu_overhead;
  if (frame.size() < size) {
    return has_paused_ ? Fit::no : Fit::perhaps;
  }
  return is_rtu_frame(frame.first(size)) ? Fit::yes : Fit::no;
}

void Deframer::end_noise() { damage_count_ += std::exchange(is_in_noise_, false) ? 1 : 0; }

Message Deframer::take_rtu(std::size_t start, std::size_t size) {
  is_in_noise_ = is_in_noise_ || start > taken_;
  end_noise();
  search_ = taken_ = start + size;
  return {0, bytes_[start], ByteView(bytes_).subspan(start + 1, size - rtu_overhead)};
}

std::optional<Message> Deframer::next_rtu() {
  if (has_paused_ && is_rtu_frame(rest())) {
    return take_rtu(taken_, rest().size());
  }
  while (search_ < bytes_.size()) {
    const bool is_ours = units_[bytes_[search_]];
    std::size_t size = 0;
    Fit fit = fit_at_search(role_ == Role::client ? reply_size : request_size, size);
    if (fit != Fit::yes && !is_ours) {
      fit = std::max(fit, fit_at_search(reply_size, size));
    }
    if (fit == Fit::perhaps) {
      return std::nullopt;
    }
    if (fit == Fit::no) {
      ++search_;
    } else if (const Message message = take_rtu(search_, size); is_ours) {
      return message;
    }
  }
  if (has_paused_) {
    is_in_noise_ = is_in_noise_ || search_ > taken_;
    end_noise();
    taken_ = search_;
  }
  return std::nullopt;
}

std::optional<Message> Deframer::next_ascii() {
  while (search_ < bytes_.size()) {
    const std::uint8_t byte = bytes_[search_++];
    taken_ = byte == ':' ? search_ - 1 : taken_;
    if (byte != '\n') {
      continue;
    }
    const ByteView line = rest().first(search_ - taken_);
    // The shortest has a unit, a function and the check byte.
    if (line.size() >= 9 && line.size() <= longest_frame && line.front() == ':' && line[line.size() - 2] == '\r' &&
        read_hex(line.subspan(1, line.size() - 3), decoded_) && sum_of(decoded_) == 0) {
      taken_ = search_;
      return Message{0, decoded_.front(), ByteView(decoded_).subspan(1, decoded_.size() - 2)};
    }
    ++damage_count_;
  }
  return std::nullopt;
}

}  // namespace takt::io::modbus

#include "io/profibus/fdl/receiver.hpp"

namespace takt::io::profibus::fdl {

void Receiver::push(std::span<const std::uint8_t> bytes) {
  bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<std::ptrdiff_t>(read_));
  read_ = 0;
  bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
}

void Receiver::push_damage() {
  restart();
  searching_ = true;
}

std::optional<Frame> Receiver::next() {
  for (;;) {
    const Decoded decoded = decode(std::span(bytes_).subspan(read_));
    if (decoded.status == Decoded::Status::incomplete) {
      return std::nullopt;
    }
    if (decoded.status == Decoded::Status::complete && (!searching_ || decoded.frame.kind == Frame::Kind::telegram)) {
      searching_ = false;
      read_ += decoded.size;
      return decoded.frame;
    }
    searching_ = true;
    ++read_;
  }
}

void Receiver::restart() {
  bytes_.clear();
  read_ = 0;
  searching_ = false;
}

}  // namespace takt::io::profibus::fdl

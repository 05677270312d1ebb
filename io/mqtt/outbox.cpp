#include "io/mqtt/outbox.hpp"

#include <algorithm>
#include <utility>

namespace takt::io::mqtt {

void Outbox::add(Message message) {
  newest_[message.topic] = next_serial_;
  waiting_bytes_ += message.size();
  waiting_.push_back({{next_serial_++, std::move(message)}});
  trim();
}

std::optional<Outbox::Sending> Outbox::next(Instant now) {
  if (waiting_.empty() || sent_.size() >= window) {
    return std::nullopt;
  }
  Sending sending = static_cast<const Sending&>(sent_.emplace_back(std::move(waiting_.front())));
  waiting_.pop_front();
  Message& message = sending.message;
  waiting_bytes_ -= message.size();
  // A historian wants it, but a controller that follows the topic must not act out the past.
  if (now - message.time >= patience && newest_[message.topic] != sending.serial) {
    message.payload.insert(message.payload.size() - 1, R"(,"outdated":true)");
  }
  return sending;
}

void Outbox::confirm(std::uint64_t serial) {
  std::erase_if(sent_, [&](const Entry& entry) { return entry.serial == serial; });
}

void Outbox::connection_lost() {
  // Those behind the first may never have been looked at.
  const bool gives_up = !sent_.empty() && ++sent_.front().tries >= most_tries;
  for (; !sent_.empty(); sent_.pop_back()) {
    waiting_bytes_ += sent_.back().message.size();
    waiting_.push_front(std::move(sent_.back()));
  }
  if (gives_up) {
    drop_oldest();
  }
  trim();
  // A broker that has restarted may have lost what it retained, and subscribers have given the values up.
  refresh_from_ = next_serial_;
}

void Outbox::clear() {
  dropped_ += size();
  sent_.clear();
  waiting_.clear();
  waiting_bytes_ = 0;
  refresh_from_.reset();
}

bool Outbox::take_refresh() {
  const std::deque<Entry>& oldest = sent_.empty() ? waiting_ : sent_;
  if (!refresh_from_ || (!oldest.empty() && oldest.front().serial < *refresh_from_)) {
    return false;
  }
  refresh_from_.reset();
  return true;
}

void Outbox::drop_oldest() {
  const Entry& oldest = waiting_.front();
  if (!refresh_from_ && newest_[oldest.message.topic] == oldest.serial) {
    refresh_from_ = next_serial_;
  }
  waiting_bytes_ -= oldest.message.size();
  waiting_.pop_front();
  ++dropped_;
}

void Outbox::trim() {
  while (waiting_.size() > most_messages_ || waiting_bytes_ > most_bytes_) {
    drop_oldest();
  }
}

}  // namespace takt::io::mqtt

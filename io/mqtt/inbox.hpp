#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <string>
#include <utility>

#include "io/mqtt/configuration.hpp"
#include "io/mqtt/message.hpp"

namespace takt::io::mqtt {

/// The messages that the program has not taken yet, in their order. A topic that floods it loses its own oldest
/// messages, and never another's.
class Inbox {
 public:
  static constexpr std::size_t most_of_a_topic = 64;

  void add(Message message) {
    bytes_ += message.size();
    std::size_t& count = ++counts_[message.topic];
    const Message& added = messages_.emplace_back(std::move(message));
    for (; count > most_of_a_topic || (count > 1 && bytes_ > max_waiting_bytes); --count) {
      const auto oldest = std::ranges::find(messages_, added.topic, &Message::topic);
      bytes_ -= oldest->size();
      messages_.erase(oldest);
      ++skipped_;
    }
  }

  std::list<Message> take() {
    counts_.clear();
    bytes_ = 0;
    return std::exchange(messages_, {});
  }

  std::uint64_t skipped() const { return skipped_; }

 private:
  std::list<Message> messages_;
  std::map<std::string, std::size_t> counts_;
  std::size_t bytes_ = 0;
  std::uint64_t skipped_ = 0;
};

}  // namespace takt::io::mqtt

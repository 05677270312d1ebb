#pragma once

#include <poll.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/mqtt/message.hpp"
#include "io/mqtt/preparation.hpp"

struct mosquitto;

namespace takt::io::mqtt {

/// One connection, by MQTT 3.1.1 with a clean session. No call waits. One thread uses it, which blocks SIGPIPE.
///
/// Each connection has a libmosquitto client of its own, so that the library never repeats or queues anything from an
/// earlier one.
class Session {
 public:
  struct Events {
    /// A payload over the limit is cut to one byte more than that.
    std::vector<Message> messages;
    /// As `publish` was given them.
    std::vector<std::uint64_t> confirmed;
    std::vector<std::string> denied_topics;
  };

  /// Begins to connect to one of the prepared addresses. The first two arguments must outlive it.
  Session(const Configuration& configuration, const Prepared& prepared, const std::string& address, Instant now);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// What to wait for. Call `advance` when that has come, and at least once a second.
  pollfd wanted() const;
  void advance(short ready, Instant now);
  Events take_events();

  /// Whether the broker has accepted it, even if it has ended since.
  bool was_accepted() const { return was_accepted_; }
  /// Whether anything has answered at that address.
  bool was_reached() const { return was_reached_; }
  /// Set once it has ended.
  const std::optional<Trouble>& trouble() const { return trouble_; }

  /// These are for an accepted session. Of QoS 0, a message counts as confirmed when the system has taken it.
  void publish(const Message& message, std::uint64_t serial);
  void subscribe(const Filter& filter);
  /// Ends it without the last will.
  void say_goodbye();

 private:
  struct Callbacks;

  void check(int result);
  void fail(const std::string& cause);
  void end(Trouble trouble);
  bool is_shaking_hands() const;

  const Configuration& configuration_;
  const Prepared& prepared_;
  Instant deadline_;
  bool was_reached_ = false;
  bool was_accepted_ = false;
  std::optional<Trouble> trouble_;
  Events events_;
  /// By libmosquitto's message numbers.
  std::map<int, std::uint64_t> serials_;
  std::map<int, std::string> asked_topics_;
  std::vector<int> finished_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
};

}  // namespace takt::io::mqtt

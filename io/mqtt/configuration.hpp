#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace takt::io::mqtt {

/// Of one message, in either direction.
inline constexpr std::size_t max_payload = std::size_t{1} << 20U;
/// Of all messages that wait for the broker, or for the program.
inline constexpr std::size_t max_waiting_bytes = std::size_t{16} << 20U;

/// What a status topic says.
inline constexpr const char* online_text = "online";
inline constexpr const char* offline_text = "offline";

struct Address {
  /// A name, or an IP address without brackets.
  std::string host;
  std::uint16_t port = 1883;

  std::string text() const;
  bool operator==(const Address&) const = default;
};

/// How to reach the broker and log in. Secrets stay in files on the controller, and only their paths are here.
struct Access {
  /// Without a host there is no broker, as in a simulation that names none.
  Address address;
  bool tls = false;
  /// Each may be empty. Without a CA file, the system's authorities are trusted.
  std::string ca_file;
  std::string certificate_file;
  std::string key_file;
  std::string user;
  std::string password_file;

  bool operator==(const Access&) const = default;
};

/// A variable in a message.
struct Member {
  /// Its name in the JSON object; empty if it is the message's whole value.
  std::string key;
  std::string variable;

  bool operator==(const Member&) const = default;
};

struct Publication {
  std::string topic;
  std::vector<Member> members;
  bool on_change = true;
  /// Zero for no period.
  std::chrono::microseconds every{};
  double deadband = 0;
  std::uint8_t qos = 1;
  bool retain = true;
  /// Whether messages to `command_topic` write the variables.
  bool writable = false;

  std::string command_topic() const { return topic + "/set"; }
  bool operator==(const Publication&) const = default;
};

/// Variables that follow a topic.
struct Subscription {
  std::string topic;
  std::vector<Member> members;
  /// Each may be empty: where the publisher says whether it is online, and a BOOL that tells whether the values count.
  std::string status_topic;
  std::string valid;
  /// Zero for none.
  std::chrono::microseconds timeout{};
  std::uint8_t qos = 1;
  /// Whether the variables keep their values when the subscription fails, instead of becoming zero.
  bool holds = false;

  bool operator==(const Subscription&) const = default;
};

struct Configuration {
  /// The broker's, as a device.
  std::string name = "mqtt";
  bool switched_off = false;
  Access access;
  std::optional<Address> simulation_broker;
  std::string client_id;
  std::string status_topic;
  std::chrono::microseconds keep_alive = std::chrono::seconds(10);
  std::chrono::microseconds backoff = std::chrono::seconds(5);
  /// How often the published variables are looked at.
  std::chrono::microseconds sample = std::chrono::milliseconds(100);
  /// How many messages may wait for the broker.
  std::uint32_t buffer = 10'000;
  std::vector<Publication> publications;
  std::vector<Subscription> subscriptions;

  bool operator==(const Configuration&) const = default;
};

struct Filter {
  std::string topic;
  std::uint8_t qos = 1;
};

/// What to subscribe to, each topic once. Status topics come first, so that a publisher is known to be dead before its
/// retained values arrive.
std::vector<Filter> filters_of(const Configuration& configuration);

}  // namespace takt::io::mqtt

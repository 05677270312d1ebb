#include "io/mqtt/validation.hpp"

#include <fmt/core.h>
#include <mosquitto.h>

#include <array>
#include <cmath>
#include <set>

#include "text/spelling.hpp"

namespace takt::io::mqtt {
namespace {

using namespace std::chrono_literals;

/// The protocol allows 65535 bytes, but brokers allow far less.
constexpr std::size_t longest_text = 1024;
constexpr std::uint32_t largest_buffer = 1'000'000;

/// MQTT forbids control characters and noncharacters, and a broker ends the connection for one.
bool is_mqtt_text(const std::string& text) {
  return text.size() <= longest_text &&
         mosquitto_validate_utf8(text.c_str(), static_cast<int>(text.size())) == MOSQ_ERR_SUCCESS;
}

Rule text_rule(const std::string& text, const char* key) {
  return {is_mqtt_text(text), key,
          fmt::format("'{}' is longer than {} bytes, or holds a character that MQTT forbids", key, longest_text)};
}

Rule file_rule(const std::string& path, const char* key) {
  return {path.empty() || (path.starts_with('/') && is_mqtt_text(path)), key,
          fmt::format("'{}' names a file on the controller, so its path starts with '/'", key)};
}

Rule address_rule(const Address& address, const char* key) {
  return {!address.host.empty() && is_mqtt_text(address.host) && address.port != 0, key,
          fmt::format("'{}' is not HOST:PORT", key)};
}

Rule qos_rule(std::uint8_t qos) { return {qos <= 2, "qos", "'qos' is 0, 1 or 2"}; }

Rule period_rule(std::chrono::microseconds period, const char* key) {
  return {period >= 5ms && period <= 24h, key, fmt::format(R"('{}' must be from "5ms" to "24h")", key)};
}

Rule members_rule(const std::vector<Member>& members) {
  std::set<std::string> keys;
  for (const Member& member : members) {
    keys.insert(text::upper(member.key));
  }
  const bool is_whole = members.size() == 1 && members.front().key.empty();
  const bool are_names = std::ranges::all_of(members, is_mqtt_text, &Member::key) && !keys.contains("");
  return {is_whole || (!members.empty() && keys.size() == members.size() && are_names), "variables",
          "'variables' needs at least one entry, and names that are not empty and differ in more than letter case"};
}

std::optional<Flaw> flaw_in_any_topic(const std::string& topic, const char* key) {
  return first_broken({
      text_rule(topic, key),
      {!topic.empty() && text::trim(topic) == topic, key,
       fmt::format("the topic '{}' is empty, or has a blank at one of its ends", topic)},
      {topic.find_first_of("+#") == std::string::npos, key,
       fmt::format("the topic '{}' holds a wildcard, '+' or '#', but must name one topic", topic)},
      {!topic.starts_with("$share/"), key, "a shared subscription would miss the messages that others get"},
  });
}

}  // namespace

std::optional<Flaw> flaw_in_topic(const std::string& topic, const char* key) {
  if (topic.starts_with('$')) {
    return Flaw{key, fmt::format("the topic '{}' starts with '$', as only the broker's own do", topic)};
  }
  return flaw_in_any_topic(topic, key);
}

std::optional<Flaw> flaw_in(const Configuration& configuration) {
  const Access& access = configuration.access;
  const std::optional<Flaw> flaw = first_broken({
      {!configuration.name.empty(), "name", "the broker needs a name"},
      address_rule(access.address, "broker"),
      address_rule(configuration.simulation_broker.value_or(access.address), "simulation_broker"),
      {access.tls || (access.ca_file.empty() && access.certificate_file.empty()), "tls",
       "certificates are for TLS, and 'tls' is false"},
      {access.certificate_file.empty() == access.key_file.empty(),
       access.key_file.empty() ? "certificate_file" : "key_file", "'certificate_file' and 'key_file' go together"},
      {access.password_file.empty() || !access.user.empty(), "password_file", "a password needs a 'user'"},
      file_rule(access.ca_file, "ca_file"),
      file_rule(access.certificate_file, "certificate_file"),
      file_rule(access.key_file, "key_file"),
      file_rule(access.password_file, "password_file"),
      text_rule(access.user, "user"),
      text_rule(configuration.client_id, "client_id"),
      {!configuration.client_id.empty(), "client_id", "'client_id' is empty"},
      // libmosquitto refuses less.
      {configuration.keep_alive >= 5s && configuration.keep_alive <= 1h && configuration.keep_alive % 1s == 0s,
       "keep_alive", R"('keep_alive' must be whole seconds, from "5s" to "1h")"},
      {configuration.backoff >= 100ms && configuration.backoff <= 1h, "backoff",
       R"('backoff' must be from "100ms" to "1h")"},
      period_rule(configuration.sample, "sample"),
      {configuration.buffer >= std::max<std::size_t>(2 * configuration.publications.size(), 1) &&
           configuration.buffer <= largest_buffer,
       "buffer",
       fmt::format("'buffer' must hold two messages of each publication, and at most {} in all", largest_buffer)},
  });
  return flaw ? flaw : flaw_in_topic(configuration.status_topic, "status_topic");
}

TopicCheck::TopicCheck(const Configuration& configuration) : uses_{{configuration.status_topic, Use::own_status}} {}

std::optional<Flaw> TopicCheck::add(const Publication& publication) {
  std::optional<Flaw> flaw = first_broken({
      members_rule(publication.members),
      qos_rule(publication.qos),
      period_rule(publication.every == 0s && publication.on_change ? 1s : publication.every, "every"),
      {std::isfinite(publication.deadband) && publication.deadband >= 0, "deadband", "'deadband' must be 0 or more"},
      {publication.deadband == 0 || publication.on_change, "deadband", "'deadband' needs 'on_change = true'"},
  });
  flaw = flaw ? flaw : flaw_in_topic(publication.topic, "topic");
  flaw = flaw ? flaw : claim(publication.topic, Use::publication, "topic");
  return flaw || !publication.writable ? flaw : claim(publication.command_topic(), Use::command, "writable");
}

std::optional<Flaw> TopicCheck::add(const Subscription& subscription) {
  std::optional<Flaw> flaw = first_broken({
      members_rule(subscription.members),
      qos_rule(subscription.qos),
      period_rule(subscription.timeout == 0s ? 1s : subscription.timeout, "timeout"),
  });
  flaw = flaw ? flaw : flaw_in_any_topic(subscription.topic, "topic");
  flaw = flaw ? flaw : claim(subscription.topic, Use::subscription, "topic");
  if (flaw || subscription.status_topic.empty()) {
    return flaw;
  }
  flaw = flaw_in_any_topic(subscription.status_topic, "status_topic");
  return flaw ? flaw : claim(subscription.status_topic, Use::others_status, "status_topic");
}

std::optional<Flaw> TopicCheck::claim(const std::string& topic, Use use, const char* key) {
  // In the order of Use.
  constexpr std::array uses{"this controller's status", "a publication", "the commands of a writable publication",
                            "a subscription", "the status of a subscription's publisher"};
  const auto [found, is_new] = uses_.emplace(topic, use);
  if (is_new || (found->second == use && use >= Use::subscription)) {
    return std::nullopt;
  }
  const bool is_echo = found->second <= Use::publication && use >= Use::command;
  return Flaw{key, fmt::format("the topic '{}' is already that of {}{}", topic,
                               uses.at(static_cast<std::size_t>(found->second)),
                               is_echo ? ", so the controller would hear its own messages" : "")};
}

}  // namespace takt::io::mqtt

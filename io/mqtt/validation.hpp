#pragma once

#include <map>
#include <optional>
#include <string>

#include "io/flaw.hpp"
#include "io/mqtt/configuration.hpp"

namespace takt::io::mqtt {

/// For a topic that is to be published to, or the start of such topics.
std::optional<Flaw> flaw_in_topic(const std::string& topic, const char* key);

/// All but its publications and subscriptions.
std::optional<Flaw> flaw_in(const Configuration& configuration);

/// Checks the publications and subscriptions of one configuration, each also against those before it.
class TopicCheck {
 public:
  explicit TopicCheck(const Configuration& configuration);

  std::optional<Flaw> add(const Publication& publication);
  std::optional<Flaw> add(const Subscription& subscription);

 private:
  enum class Use : std::uint8_t { own_status, publication, command, subscription, others_status };

  std::optional<Flaw> claim(const std::string& topic, Use use, const char* key);

  std::map<std::string, Use> uses_;
};

}  // namespace takt::io::mqtt

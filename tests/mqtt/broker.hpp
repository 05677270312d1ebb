#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/cli/takt_process.hpp"
#include "tests/modbus/sockets.hpp"

namespace takt::mqtt_tests {

/// A Mosquitto of the test's own on loopback, with its files in a scratch folder. A `mosquitto_sub` hears all that goes
/// through it, and keeps its session through a restart.
class Broker {
 public:
  /// Returns once that client listens. `guarded` are the settings of a second listener, if there is to be one.
  void start(const std::string& guarded = "");
  void stop();
  void send(int signal) const { process_->send(signal); }
  /// Waits until its log has the text.
  bool logs(std::string_view text) const { return process_->says(text); }
  /// Ends it, and counts the text in its log.
  std::size_t count_in_log(std::string_view text);

  /// With `mosquitto_pub`.
  void publish(const std::string& topic, const std::string& payload, bool retain = false) const;
  /// The payloads of a topic so far.
  std::vector<std::string> heard(const std::string& topic) const;
  /// What a new subscriber gets first.
  std::string retained(const std::string& topic) const;

  /// Writes NAME.pem and NAME.key: an authority, or with an `issuer` a certificate for those alternative names.
  void certify(const std::string& name, const std::string& issuer = "", const std::string& names = "") const;
  /// Runs a program in the folder, and gives its output. Throws if it fails.
  std::string run(const std::string& program, const std::vector<std::string>& arguments) const;

  support::ScratchFolder folder;
  modbus_tests::ReservedPort port;
  modbus_tests::ReservedPort guarded_port;

 private:
  std::vector<std::string> with_address(std::vector<std::string> arguments) const;

  std::optional<cli::TaktProcess> process_;
  std::optional<cli::TaktProcess> listener_;
  int starts_ = 0;
};

}  // namespace takt::mqtt_tests

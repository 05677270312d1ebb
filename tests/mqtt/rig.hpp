#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/mqtt/broker.hpp"
#include "tests/mqtt/program.hpp"

namespace takt::mqtt_tests {

/// A project, and the `takt run` that is its controller. Commands are split at blanks.
class Plc {
 public:
  explicit Plc(std::string name) : name_(std::move(name)) {}

  /// `settings` go on from the line `[mqtt]`. The bundle is "program.plc".
  void build(const std::string& source, const std::string& settings) const;
  /// Returns once it is in RUN.
  void run(const std::string& options = "");

  /// Each expects the status.
  cli::Outcome takt(int status, const std::string& command) const;
  std::string order(const std::string& command) const { return takt(0, command + " --plc plc").out; }

  /// Waits until the variables have these values, which are separated by blanks.
  testing::AssertionResult comes_to(const std::string& names, const std::string& values) const;
  /// Waits until the log has the text.
  testing::AssertionResult logs(const std::string& text) const;

  support::ScratchFolder folder;
  std::optional<cli::TaktProcess> process;

 private:
  std::string name_;
};

class Rig : public testing::Test {
 protected:
  /// The keys that lead to the broker.
  std::string to_broker() const {
    return "broker = '" + broker.port.address() + "'\nbackoff = '100ms'\nsample = '10ms'\n";
  }
  /// Starts the broker and the press.
  void start(const std::string& source, const std::string& settings);

  /// Waits until the last message on the press's topic has this value and quality, or this status.
  testing::AssertionResult publishes(const std::string& name, const std::string& expected) const;

  Broker broker;
  Plc press{"press"};
};

}  // namespace takt::mqtt_tests

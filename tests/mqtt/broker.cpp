#include "tests/mqtt/broker.hpp"

#include <fmt/core.h>

#include <csignal>
#include <sstream>
#include <stdexcept>

namespace takt::mqtt_tests {

void Broker::start(const std::string& guarded) {
  // Started by root it would become another user, lose its folder, and outlive a test that crashes.
  std::string settings = fmt::format(
      "per_listener_settings true\nuser root\npersistence true\npersistence_location {}/\nmax_queued_messages 100000\n"
      "listener {} 127.0.0.1\nallow_anonymous true\n",
      folder.path(), port.number());
  if (!guarded.empty()) {
    settings += fmt::format("listener {} 127.0.0.1\n{}\n", guarded_port.number(), guarded);
  }
  folder.write("mosquitto.conf", settings);
  process_.emplace(folder.path(), std::vector<std::string>{"-c", "mosquitto.conf"}, nullptr, "/usr/sbin/mosquitto");
  if (!logs(" running")) {
    throw std::runtime_error("mosquitto does not start: " + process_->wait().err);
  }
  if (!listener_) {
    listener_.emplace(folder.path(), with_address({"-v", "-c", "-i", "listener", "-t", "#"}), nullptr,
                      "/usr/bin/mosquitto_sub");
  }
  const std::string mark = fmt::format("start/{}", ++starts_);
  publish(mark, "mark", true);
  if (!listener_->says(mark)) {
    throw std::runtime_error("mosquitto_sub hears nothing");
  }
}

void Broker::stop() { count_in_log("terminating"); }

std::size_t Broker::count_in_log(std::string_view text) {
  send(SIGTERM);
  const std::string log = process_->wait().err;
  std::size_t count = 0;
  for (std::size_t at = log.find(text); at != std::string::npos; at = log.find(text, at + 1)) {
    ++count;
  }
  return count;
}

std::vector<std::string> Broker::with_address(std::vector<std::string> arguments) const {
  arguments.insert(arguments.end(), {"-h", "127.0.0.1", "-p", std::to_string(port.number()), "-q", "1"});
  return arguments;
}

std::string Broker::run(const std::string& program, const std::vector<std::string>& arguments) const {
  const cli::Outcome outcome = cli::TaktProcess(folder.path(), arguments, nullptr, "/usr/bin/" + program).wait();
  if (outcome.status != 0) {
    throw std::runtime_error(program + " has failed: " + outcome.err);
  }
  return outcome.out;
}

void Broker::publish(const std::string& topic, const std::string& payload, bool retain) const {
  folder.write("payload", payload);
  std::vector<std::string> arguments = with_address({"-t", topic, "-f", "payload"});
  arguments.insert(arguments.end(), retain ? 1 : 0, "-r");
  run("mosquitto_pub", arguments);
}

std::vector<std::string> Broker::heard(const std::string& topic) const {
  std::istringstream lines(listener_->out());
  std::vector<std::string> payloads;
  // The last line may be unfinished.
  for (std::string line; std::getline(lines, line) && !lines.eof();) {
    if (line.starts_with(topic + " ")) {
      payloads.push_back(line.substr(topic.size() + 1));
    }
  }
  return payloads;
}

std::string Broker::retained(const std::string& topic) const {
  return run("mosquitto_sub", with_address({"-t", topic, "-C", "1", "-N"}));
}

void Broker::certify(const std::string& name, const std::string& issuer, const std::string& names) const {
  std::vector<std::string> arguments{
      "req",         "-x509",   "-newkey",     "ec",   "-pkeyopt",   "ec_paramgen_curve:P-256", "-noenc", "-subj",
      "/CN=" + name, "-keyout", name + ".key", "-out", name + ".pem"};
  if (!issuer.empty()) {
    arguments.insert(arguments.end(), {"-CA", issuer + ".pem", "-CAkey", issuer + ".key", "-addext",
                                       "basicConstraints=CA:FALSE", "-addext", "subjectAltName=" + names});
  }
  run("openssl", arguments);
}

}  // namespace takt::mqtt_tests

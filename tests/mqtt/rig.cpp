#include "tests/mqtt/rig.hpp"

#include <iterator>
#include <sstream>

namespace takt::mqtt_tests {
namespace {

std::vector<std::string> words_of(const std::string& command) {
  std::istringstream stream(command);
  return {std::istream_iterator<std::string>(stream), {}};
}

}  // namespace

void Plc::build(const std::string& source, const std::string& settings) const {
  folder.write("project/main.st", source);
  folder.write("project/takt.toml", "[project]\nname = '" + name_ + "'\n[mqtt]\n" + settings);
  // A mistake in the project would otherwise show only as a long wait.
  if (takt(0, "build project -o program.plc").status != 0) {
    throw std::runtime_error("the project does not build");
  }
}

void Plc::run(const std::string& options) {
  process.emplace(folder.path(), words_of("run program.plc --state plc " + options));
  const auto is_running = [this] {
    return cli::TaktProcess(folder.path(), words_of("status --json --plc plc")).wait().out.find("\"RUN\"") !=
           std::string::npos;
  };
  if (!cli::eventually(is_running)) {
    throw std::runtime_error("the program does not run: " + process->wait().err);
  }
}

cli::Outcome Plc::takt(int status, const std::string& command) const {
  cli::Outcome outcome = cli::TaktProcess(folder.path(), words_of(command)).wait();
  EXPECT_EQ(outcome.status, status) << command << "\n" << outcome.out << outcome.err;
  return outcome;
}

testing::AssertionResult Plc::comes_to(const std::string& names, const std::string& values) const {
  std::string last;
  const auto has_them = [&] {
    last = order("read " + names);
    std::ranges::replace(last, '\n', ' ');
    return last == values + " " || last.empty();
  };
  return cli::eventually(has_them) && !last.empty() ? testing::AssertionSuccess()
                                                    : testing::AssertionFailure() << names << " stay " << last << "\n"
                                                                                  << order("logs");
}

testing::AssertionResult Plc::logs(const std::string& text) const {
  return cli::eventually([&] { return folder.read("plc/log.jsonl").find(text) != std::string::npos; })
             ? testing::AssertionSuccess()
             : testing::AssertionFailure() << "no '" << text << "' in\n"
                                           << folder.read("plc/log.jsonl");
}

void Rig::start(const std::string& source, const std::string& settings) {
  broker.start();
  press.build(source, to_broker() + settings);
  press.run();
}

testing::AssertionResult Rig::publishes(const std::string& name, const std::string& expected) const {
  std::string last;
  const auto has_it = [&] {
    const std::vector<std::string> all = broker.heard("takt/press/" + name);
    last = all.empty() ? "" : all.back();
    return (last.starts_with('{') ? value_in(last) + " " + quality_in(last) : last) == expected;
  };
  return cli::eventually(has_it) ? testing::AssertionSuccess()
                                 : testing::AssertionFailure() << name << " stays '" << last << "'\n"
                                                               << press.folder.read("plc/log.jsonl");
}

}  // namespace takt::mqtt_tests

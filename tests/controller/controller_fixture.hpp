#pragma once

#include <csignal>
#include <sstream>

#include "tests/api/running_controller.hpp"

namespace takt::cli {

class ControllerFixture : public RunningController {
 protected:
  /// Builds the source as NAME.plc, and gives that file's name.
  std::string build(const std::string& name, const std::string& source) const {
    folder.write(name + ".st", source);
    takt(0, {"build", name + ".st", "-o", name + ".plc"});
    return name + ".plc";
  }

  std::vector<std::int64_t> numbers(Arguments names) const {
    names.insert(names.begin(), "read");
    std::istringstream lines(takt(0, names).out);
    std::vector<std::int64_t> values;
    for (std::int64_t value = 0; lines >> value;) {
      values.push_back(value);
    }
    EXPECT_EQ(values.size(), names.size() - 1);
    values.resize(names.size() - 1);
    return values;
  }

  bool is_in(const std::string& state) const {
    return takt(0, {"status", "--json"}).out.find(R"("state": ")" + state + '"') != std::string::npos;
  }

  void kill_and_restart() {
    daemon->send(SIGKILL);
    daemon->wait();
    start_daemon();
  }
};

/// A configuration that runs the PROGRAM `Control` as `main`.
inline std::string every(const std::string& interval) {
  return "\nCONFIGURATION c TASK t(INTERVAL := T#" + interval +
         ", PRIORITY := 1); PROGRAM main WITH t : Control; END_CONFIGURATION\n";
}

}  // namespace takt::cli

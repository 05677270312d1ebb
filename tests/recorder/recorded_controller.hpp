#pragma once

#include <nlohmann/json.hpp>

#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {

using Row = std::vector<std::string>;

/// A controller whose recordings are replayed.
class RecordedController : public ControllerFixture {
 protected:
  nlohmann::json status() const { return nlohmann::json::parse(takt(0, {"status", "--json"}).out); }

  std::int64_t number(const std::string& name) const { return numbers({name}).front(); }

  bool becomes(const std::string& name, const std::string& value) const {
    return eventually([&] { return line({"read", name}) == value; });
  }

  /// Waits until the variable has grown by so much.
  bool grows(const std::string& name, std::int64_t by = 3) const {
    const std::int64_t goal = number(name) + by;
    return eventually([&] { return number(name) >= goal; });
  }

  /// These two give the recording's path.
  std::string save() const { return line({"record", "save"}); }
  std::string await_fault() const {
    EXPECT_TRUE(eventually([&] { return takt(0, {"logs"}).out.find("-fault.taktrec") != std::string::npos; }));
    return "plc/recordings/0001-fault.taktrec";
  }

  void simulate(const std::string& project) {
    std::filesystem::copy(project, folder / "project");
    end_daemon();
    start_daemon({"--simulate"});
  }

  /// Without the header. No cell may be quoted.
  static std::vector<Row> rows_of(const Outcome& replay) {
    std::vector<Row> rows;
    std::istringstream lines(replay.out.substr(replay.out.find('\n') + 1));
    for (std::string text; std::getline(lines, text);) {
      std::istringstream cells(text);
      Row& row = rows.emplace_back();
      for (std::string cell; std::getline(cells, cell, ',');) {
        row.push_back(cell);
      }
    }
    return rows;
  }
};

}  // namespace takt::cli

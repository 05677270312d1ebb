#pragma once

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/api/running_controller.hpp"

namespace takt::cli {

using Json = nlohmann::json;

/// A running controller, seen with a token of the role view.
class InspectedController : public RunningController {
 protected:
  /// Loads the folder `project`, with this as its `main.st`.
  void load(const std::string& program, const Arguments& more = {}) const {
    folder.write("project/main.st", program);
    Arguments arguments{"load", "project"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    takt(0, arguments);
  }

  void simulate() {
    end_daemon();
    start_daemon({"--simulate"});
  }

  /// Each expects that status.
  Json get(const std::string& route, unsigned status = 200) const { return ask({"GET", "/api/v1/" + route}, status); }
  Json post(const std::string& route, const Json& body, unsigned status = 200) const {
    return ask({"POST", "/api/v1/" + route, body.dump()}, status);
  }

  /// One field of each item.
  static Json column(const Json& list, const std::string& key) {
    Json values = Json::array();
    for (const Json& item : list) {
      values.push_back(item.at(key));
    }
    return values;
  }

  static Json named(const Json& list, const std::string& name) {
    const auto found = std::ranges::find_if(list, [&](const Json& item) { return item["name"] == name; });
    return found != list.end() ? *found : throw std::runtime_error(name + " is not in " + list.dump());
  }

  const std::string token = line({"token", "add", "viewer", "--role", "view"});

 private:
  Json ask(const runtime::api::Request& question, unsigned status) const {
    const runtime::api::Response response = request(token, question);
    EXPECT_EQ(response.status, status) << question.target << " " << question.body << "\n" << response.body;
    return Json::parse(response.body);
  }
};

}  // namespace takt::cli

#include "runtime/trends/trend.hpp"

#include <thread>

#include "runtime/bundle_file.hpp"
#include "runtime/trends/trend_list.hpp"
#include "runtime/variables/value_writing.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/recorder/recorded_controller.hpp"

namespace takt::cli {
namespace {

using namespace std::chrono_literals;
using nlohmann::json;
using runtime::Edge;
using runtime::Trend;
using runtime::TrendPage;
using runtime::TrendState;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string signals = R"(TYPE Speed : (slow, fast); END_TYPE
PROGRAM Control
  VAR count, twice : LINT; big : ULINT; small : SINT; ratio : REAL; wait : TIME; mode : Speed; text : STRING; lamp AT %QX0.5 : BOOL; END_VAR
  count := count + 1;
  twice := 2 * count;
  lamp := count MOD 2 = 1;
END_PROGRAM)" + every("1ms");

/// Trends that the test itself gives their samples.
class Sampling : public RecordedController {
 protected:
  std::shared_ptr<Trend> make(const runtime::TrendRequest& request) const {
    return std::make_shared<Trend>(bundle, request);
  }

  void set(const std::string& name, const std::string& value) {
    for (const runtime::Store& store : parse_value(description, runtime::find_variable(description, name), value)) {
      store.apply(state);
    }
  }

  /// The sample that fires, or 0.
  std::uint64_t firing(const std::string& name, Edge edge, const std::optional<std::string>& level,
                       const Arguments& values) {
    const auto trend = make({{name}, {}, {{name, edge, level, 10, 10}}});
    for (const std::string& value : values) {
      set(name, value);
      trend->sample(0, 0s, state);
    }
    return trend->read(0, 100).trigger.value_or(0);
  }

  const std::shared_ptr<const runtime::Bundle> bundle =
      std::make_shared<runtime::Bundle>(runtime::read_bundle(folder / build("signals", signals)));
  const iec_lib::ProgramDescription& description = bundle->program.description;
  std::vector<std::byte> state = std::vector<std::byte>(description.state_size);
};

TEST_F(Sampling, GivesExactTextAndNumbersToDraw) {
  const auto trend = make({{"main.big", "main.small", "main.ratio", "main.wait", "main.mode", "%QX0.5"}});
  const Arguments values{"18446744073709551615", "-128", "0.5", "T#-1s500ms", "fast", "TRUE"};
  for (std::size_t index = 0; index < values.size(); ++index) {
    set(trend->variables()[index].path, values[index]);
  }
  trend->sample(9, 80ms, state);
  const runtime::TrendSample sample = trend->read(0, 10).samples.at(0);
  EXPECT_EQ(std::pair(sample.scan, sample.time), std::pair(std::uint64_t{9}, std::int64_t{80'000'000}));
  EXPECT_EQ(sample.values, values);
  EXPECT_THAT(sample.numbers, ElementsAre(0x1p64, -128, 0.5, -1500, 1, 1));
}

TEST_F(Sampling, ATriggerFiresWhereTheLevelIsCrossed) {
  EXPECT_EQ(firing("main.small", Edge::rising, "-5", {"0", "-6", "-6", "-5", "7"}), 4U);
  EXPECT_EQ(firing("main.small", Edge::falling, "-5", {"-9", "0", "-5", "-6"}), 4U);
  EXPECT_EQ(firing("main.small", Edge::either, "0", {"1", "2", "-1", "1"}), 3U);
  EXPECT_EQ(
      firing("main.big", Edge::rising, "18446744073709551615", {"0", "18446744073709551614", "18446744073709551615"}),
      3U);
  EXPECT_EQ(firing("main.lamp", Edge::falling, {}, {"FALSE", "TRUE", "FALSE"}), 3U);
  EXPECT_EQ(firing("main.ratio", Edge::either, "1.0", {"0.0", "NaN", "2.0"}), 0U);
}

TEST_F(Sampling, ATriggerKeepsWhatCameBeforeAndAfterHoweverLateItIsRead) {
  const auto trend = make({{"main.count"}, {}, {{"MAIN.count", Edge::rising, "100", 3, 2}}});
  std::vector<TrendState> states;
  for (std::uint64_t scan = 1; scan <= 2 * Trend::capacity; ++scan) {
    set("main.count", std::to_string(std::min<std::uint64_t>(scan, 200)));
    trend->sample(scan, 0s, state);
    states.insert(states.end(), scan >= 99 && scan <= 102 ? 1 : 0, trend->read(0, 0).state);
  }
  EXPECT_THAT(states, ElementsAre(TrendState::waiting, TrendState::triggered, TrendState::triggered, TrendState::done));
  const TrendPage page = trend->read(0, 100);
  EXPECT_EQ(std::tuple(page.first, page.trigger, page.last, page.samples.size()), std::tuple(97U, 100U, 102U, 6U));
}

TEST_F(Sampling, AReaderThatFallsBehindLosesSamplesButGetsNoWrongOne) {
  const auto trend = make({{"main.count", "main.twice"}});
  const auto place = [&](std::size_t index) {
    return reinterpret_cast<std::uint64_t*>(&state[trend->variables()[index].location.offset]);
  };
  // A reader that is slower than the task would never get a sample, so the task rests during every other reading.
  std::atomic<bool> rests = false;
  const std::jthread task([&](const std::stop_token& stop) {
    for (std::uint64_t scan = 1; !stop.stop_requested(); ++scan) {
      while (rests && !stop.stop_requested()) {
        std::this_thread::yield();
      }
      *place(0) = scan;
      *place(1) = 2 * scan;
      trend->sample(scan, 0s, state);
    }
  });
  std::uint64_t checked = 0;
  ASSERT_TRUE(eventually([&] {
    const TrendPage page = trend->read(0, 2000);
    rests = !rests;
    for (std::uint64_t number = page.first; const runtime::TrendSample& sample : page.samples) {
      EXPECT_TRUE(sample.scan == number &&
                  sample.values == Arguments({std::to_string(number), std::to_string(2 * number)}))
          << number;
      ++number;
    }
    checked += page.first > 1 ? page.samples.size() : 0;
    return checked > 10'000;
  }));
}

TEST_F(Sampling, ATrendThatIsLeftUnreadMakesWayForANewOne) {
  runtime::TrendList list;
  const auto add = [&](std::chrono::seconds now, bool waits = false) {
    return list.add(
        make({{"main.lamp"}, {}, waits ? std::optional(runtime::TriggerRequest{"main.lamp"}) : std::nullopt}), now);
  };
  const std::uint64_t waiting = add(0s, true).value();
  const std::uint64_t read = add(0s).value();
  const std::uint64_t forgotten = add(1s).value();
  for (int count = 3; count < 8; ++count) {
    ASSERT_TRUE(add(30s));
  }
  list.use(read, 50s);
  EXPECT_FALSE(add(60s));
  EXPECT_TRUE(add(61s));
  EXPECT_TRUE(list.use(waiting, 61s) && list.use(read, 61s) && !list.use(forgotten, 61s));
}

class TrendRoutes : public RecordedController {
 protected:
  TrendRoutes() { takt(0, {"load", build("signals", signals)}); }

  json ask(unsigned expected, const std::string& method, const std::string& query, const std::string& body = "") const {
    const runtime::api::Response response = request(token, {method, "/api/v1/trends" + query, body});
    EXPECT_EQ(response.status, expected) << response.body;
    return json::parse(response.body);
  }

  std::string add(const std::string& body) const { return "?id=" + ask(200, "POST", "", body)["id"].dump(); }

  const std::string token = line({"token", "add", "wall", "--role", "view"});
};

TEST_F(TrendRoutes, EveryScanIsSampledUntilTheProgramChanges) {
  const std::string id = add(R"({"names": ["main.count", "main.lamp"]})");
  json page;
  ASSERT_TRUE(eventually([&] { return (page = ask(200, "GET", id + "&after=5&limit=300"))["samples"].size() == 300; }));
  EXPECT_EQ(page["first"], 6);
  for (std::uint64_t scan = page["samples"][0]["scan"]; const json& sample : page["samples"]) {
    ASSERT_EQ(sample["scan"], scan);
    ASSERT_EQ(sample["values"], json::array({std::to_string(scan), scan % 2 == 1 ? "TRUE" : "FALSE"}));
    ++scan;
  }
  takt(0, {"load", "signals.st", "--online"});
  EXPECT_EQ(ask(200, "GET", id + "&limit=1")["state"], "ended");
  ask(200, "DELETE", id);
  ask(404, "GET", id);
}

TEST_F(TrendRoutes, ATriggerFiresWhileNobodyReads) {
  const std::string id = add(R"({"names": ["main.small"], "task": "T",
                                 "trigger": {"name": "main.small", "edge": "falling", "level": "0", "before": 1, "after": 1}})");
  ASSERT_TRUE(grows("main.count"));
  takt(0, {"write", "main.small", "-3"});
  ASSERT_TRUE(grows("main.count"));
  const json page = ask(200, "GET", id);
  EXPECT_EQ(page["state"], "done");
  ASSERT_EQ(page["samples"].size(), 3U);
  EXPECT_EQ(json({page["samples"][0]["numbers"][0], page["samples"][1]["numbers"][0]}), json({0, -3}));
}

TEST_F(TrendRoutes, WrongRequestsAreRefusedWithTheirCause) {
  const auto with_trigger = [](const std::string& fields) {
    return R"({"names": ["main.small"], "trigger": {)" + fields + "}}";
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"names": ["main.text"]})", "which a trend cannot show"},
      {R"({"names": ["main.cout"]})", "cout"},
      {R"({"names": ["main.count"], "task": "u"})", "no task 'u'"},
      {json({{"names", Arguments(17, "main.count")}}).dump(), "from 1 to 16"},
      {with_trigger(R"("name": "main.count", "level": "1", "before": 0, "after": 0)"), "not one of the trend's"},
      {with_trigger(R"("name": "main.small", "before": 0, "after": 0)"), "needs a level"},
      {with_trigger(R"("name": "main.small", "level": "300", "before": 0, "after": 0)"), "300"},
      {with_trigger(R"("name": "main.small", "level": "1", "before": 65535, "after": 1)"), "at most 65536"},
      {with_trigger(R"("name": "main.small", "level": "1", "before": -1, "after": 1)"), "'before'"},
      {with_trigger(R"("name": "main.small", "edge": "up")"), "rising, falling or either"}};
  for (const auto& [body, cause] : cases) {
    EXPECT_THAT(ask(400, "POST", "", body)["error"]["message"].get<std::string>(), HasSubstr(cause));
  }
  for (int count = 0; count < 8; ++count) {
    add(R"({"names": ["main.count"]})");
  }
  ask(409, "POST", "", R"({"names": ["main.count"]})");
}

}  // namespace
}  // namespace takt::cli

// SIGKILL at seeded random moments. TAKT_KILLS sets how many.

#include <chrono>
#include <random>
#include <thread>

#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class Kills : public ControllerFixture {
 protected:
  static int count() {
    const char* const wanted = std::getenv("TAKT_KILLS");
    return wanted != nullptr ? std::stoi(wanted) : 8;
  }

  /// Each scan writes its number into all of 80 kB. The first counts what differs from the number that it finds.
  static std::string program(int version) {
    return R"(PROGRAM Control
      VAR RETAIN count : DINT; copies : ARRAY[1..20000] OF DINT; END_VAR
      VAR version : DINT := )" +
           std::to_string(version) + R"(; found : DINT := -1; torn, i : DINT; END_VAR
      IF found < 0 THEN
        found := count;
        FOR i := 1 TO 20000 DO torn := torn + BOOL_TO_DINT(copies[i] <> count); END_FOR;
      END_IF;
      count := count + 1;
      FOR i := 1 TO 20000 DO copies[i] := count; END_FOR;
    END_PROGRAM)" +
           every("1ms");
  }

  /// The count that the restarted program found, once it has checked that all is whole.
  std::int64_t expect_whole() const {
    EXPECT_TRUE(eventually([&] { return numbers({"main.found"})[0] >= 0; }));
    const std::vector<std::int64_t> values = numbers({"main.found", "main.torn"});
    EXPECT_EQ(values[1], 0);
    EXPECT_TRUE(is_in("RUN"));
    return values[0];
  }

  std::mt19937 random{2024};
};

TEST_F(Kills, LeaveRetainedDataWholeAndAtMostASecondOld) {
  takt(0, {"load", build("counter", program(1))});
  std::int64_t at_least = 0;
  for (int round = 0; round < count(); ++round) {
    SCOPED_TRACE(round);
    std::vector<std::pair<Clock::time_point, std::int64_t>> seen;
    for (const auto end = Clock::now() + std::chrono::milliseconds(random() % 1800); Clock::now() < end;) {
      const std::int64_t value = numbers({"main.count"})[0];
      seen.emplace_back(Clock::now(), value);
    }
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 50'000));
    for (const auto& [time, value] : seen) {
      at_least = Clock::now() - time >= 1s ? value : at_least;
    }
    kill_and_restart();
    const std::int64_t found = expect_whole();
    ASSERT_GE(found, at_least);
    at_least = found;
  }
  EXPECT_GT(at_least, 0);
}

TEST_F(Kills, DuringALoadLeaveTheOldProgramOrTheNew) {
  const std::array bundles{build("zero", program(0)), build("one", program(1))};
  takt(0, {"load", bundles[0]});
  std::int64_t version = 0;
  std::int64_t at_least = 0;
  for (int round = 0; round < count(); ++round) {
    SCOPED_TRACE(round);
    // The new bundle's file is the first thing that a load writes, so the kills are spread from that moment on.
    const auto written = [&] { return std::filesystem::last_write_time(folder / "plc/programs"); };
    const auto before = written();
    Arguments arguments{"load", bundles.at(1 - version)};
    arguments.insert(arguments.end(), round % 2, "--online");
    TaktProcess load(folder.path(), arguments);
    for (const auto limit = Clock::now() + 60s; written() == before && Clock::now() < limit;) {
      std::this_thread::sleep_for(100us);
    }
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 15'000));
    kill_and_restart();
    const bool was_confirmed = load.wait().status == 0;

    const std::int64_t found = expect_whole();
    ASSERT_GE(found, at_least);
    at_least = found;
    const std::int64_t now = numbers({"main.version"})[0];
    EXPECT_TRUE(now != version || !was_confirmed);
    RecordProperty("round " + std::to_string(round), now == version ? "old" : "new");
    version = now;
  }
}

}  // namespace
}  // namespace takt::cli

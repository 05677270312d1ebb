// SIGKILL at seeded random moments. TAKT_KILLS sets how many.

#include <poll.h>
#include <sys/inotify.h>

#include <chrono>
#include <random>
#include <thread>

#include "io/file_descriptor.hpp"
#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class FolderWatch {
 public:
  explicit FolderWatch(const std::filesystem::path& folder) : events_(inotify_init1(IN_CLOEXEC | IN_NONBLOCK)) {
    EXPECT_GE(inotify_add_watch(events_.number(), folder.c_str(), IN_CREATE | IN_MODIFY | IN_MOVED_TO), 0);
  }

  void forget() const {
    while (take() > 0) {
    }
  }

  void wait_for_changes(std::size_t count) const {
    for (pollfd source{events_.number(), POLLIN}; count > 0; count -= std::min(count, take())) {
      ASSERT_EQ(poll(&source, 1, 60'000), 1);
    }
  }

 private:
  std::size_t take() const {
    alignas(inotify_event) std::array<char, 4096> buffer{};
    const ssize_t size = read(events_.number(), buffer.data(), buffer.size());
    std::size_t count = 0;
    for (ssize_t at = 0; at < size; ++count) {
      at += static_cast<ssize_t>(sizeof(inotify_event) + reinterpret_cast<const inotify_event*>(&buffer.at(at))->len);
    }
    return count;
  }

  io::FileDescriptor events_;
};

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
    const FolderWatch programs(folder / "plc/programs");
    const FolderWatch records(folder / "plc");
    Arguments arguments{"load", bundles.at(1 - version)};
    arguments.insert(arguments.end(), round % 2, "--online");
    TaktProcess load(folder.path(), arguments);
    // A load first writes the bundle, and then changes the folder about twenty times. Counting those changes spreads
    // the kills over all of it, however fast the machine is.
    programs.wait_for_changes(1);
    records.forget();
    records.wait_for_changes(random() % 24);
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

#include <gmock/gmock.h>

#include "runtime/replay/log_reader.hpp"
#include "runtime/trends/trend.hpp"
#include "tests/runtime/engine_rig.hpp"
#include "tests/runtime/hand_made_program.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;

/// Gives the number of the oldest scan of the first task.
std::uint64_t expect_unbroken(const Recording& recording) {
  std::uint64_t oldest = 0;
  std::array<std::uint64_t, 2> last{};
  for (const Segment& segment : recording.flight.segments) {
    last = segment.follows ? last : decltype(last)();
    LogReader reader(recording, segment);
    while (const std::optional<RecordedEvent> event = reader.next()) {
      if (const auto* const scan = std::get_if<RecordedScan>(&*event)) {
        const std::uint64_t before = std::exchange(last.at(scan->task), scan->number);
        EXPECT_TRUE(before == 0 || scan->number == before + 1) << scan->number << " follows " << before;
        oldest = oldest == 0 && scan->task == 0 ? scan->number : oldest;
      }
    }
  }
  return oldest;
}

TEST(Flight, HasEveryScanOnceHoweverOftenItIsCopiedWhileTheRingTurns) {
  Recording recording{hand_made::make_bundle()};
  Bundle& bundle = recording.bundle;
  bundle.program.description.tasks = {{"quick", "count", 200us}, {"other", "tick", 1ms, 1}};
  bundle.task_settings = {{"quick", longest_watchdog}, {"other", longest_watchdog}};
  bundle.recorder.memory = 256U << 10U;
  const EngineRig rig(bundle);
  ASSERT_EQ(rig.engine->record(), std::nullopt);
  const auto trend = std::make_shared<Trend>(std::make_shared<Bundle>(bundle), TrendRequest{{"main.count"}, "quick"});
  rig.engine->set_trends({trend});
  rig.engine->start();

  // The memory holds fewer than 6,000 scans of 44 bytes, so by then all of it has been used again.
  EXPECT_TRUE(EngineRig::eventually([&] {
    rig.write({{"Level", "1"}});
    rig.force({{"%QX1.0", "TRUE"}});
    for (const TrendSample& sample : trend->read(rig.statistics("quick").scans / 2, 10).samples) {
      EXPECT_EQ(sample.values.at(0), std::to_string(static_cast<std::int16_t>(sample.scan)));
    }
    recording.flight = rig.engine->flight();
    return expect_unbroken(recording) > 6000 || HasFailure();
  }));
}

}  // namespace
}  // namespace takt::runtime

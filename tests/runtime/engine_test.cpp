#include <gmock/gmock.h>
#include <sched.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <thread>

#include "runtime/tasks/histogram.hpp"
#include "tests/runtime/engine_rig.hpp"
#include "tests/runtime/hand_made_program.hpp"
#include "tests/support/input_error.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using hand_made::State;
using std::chrono::nanoseconds;
using testing::AllOf;
using testing::HasSubstr;
using Surroundings = EngineRig::Surroundings;
using Tasks = std::vector<iec_lib::TaskDescription>;

constexpr auto eventually = EngineRig::eventually;
constexpr iec_lib::Location trigger{offsetof(State, trigger)};

/// No watchdog runs out unless a test wants it to.
Bundle bundle_with(Tasks tasks) {
  Bundle bundle = hand_made::make_bundle();
  for (const iec_lib::TaskDescription& task : tasks) {
    bundle.task_settings.push_back({task.name, longest_watchdog});
  }
  bundle.program.description.tasks = std::move(tasks);
  return bundle;
}

State& state_of(const Boundary& boundary) { return *reinterpret_cast<State*>(boundary.state.data()); }

bool copy_variables(const Boundary& from, const Boundary& to) {
  std::ranges::copy(from.state.subspan(offsetof(State, memory)), &to.state[offsetof(State, memory)]);
  return true;
}

class Engines : public testing::Test {
 protected:
  void load(Tasks tasks, Surroundings surroundings = Surroundings::none) {
    load(bundle_with(std::move(tasks)), surroundings);
  }

  void load(Bundle bundle, Surroundings surroundings) {
    rig.emplace(std::move(bundle), surroundings);
    engine().at_boundary([&](const Boundary& boundary) { state = &state_of(boundary); });
  }

  void TearDown() override {
    if (state != nullptr) {
      release();
      engine().at_boundary([&](const Boundary& boundary) { state = &state_of(boundary); });
      EXPECT_EQ(state->surprises, 0);
    }
  }

  Engine& engine() { return *rig->engine; }

  void hold() { std::atomic_ref(state->hold) = true; }
  void release() { std::atomic_ref(state->hold) = false; }
  bool is_held() {
    // A scan that had passed the place already sets the flag only for a moment.
    return eventually([&] {
      const std::uint64_t scans = rig->statistics("slow").scans;
      const bool holding = std::atomic_ref(state->holding);
      std::this_thread::sleep_for(5ms);
      return holding && std::atomic_ref(state->holding) && scans == rig->statistics("slow").scans;
    });
  }

  bool change_to(Tasks tasks) {
    std::unique_ptr<Engine> next = rig->make_engine(bundle_with(std::move(tasks)));
    if (!engine().hand_over(*next, [&](const Boundary& from, const Boundary& to) {
          state = &state_of(to);
          return copy_variables(from, to);
        })) {
      return false;
    }
    rig->engine = std::move(next);
    return true;
  }

  void expect_hog_to_be_lowered() {
    pid_t thread = 0;
    for (const auto& entry : std::filesystem::directory_iterator("/proc/self/task")) {
      if (std::string name; std::ifstream(entry.path() / "comm") >> name && name == "scan-hog") {
        thread = std::stoi(entry.path().filename());
      }
    }
    const auto policy = [&] { return sched_getscheduler(thread) & ~SCHED_RESET_ON_FORK; };
    if (policy() != SCHED_FIFO) {
      ASSERT_THAT(rig->real_time.warning().value_or(""), HasSubstr("SCHED_FIFO"));
      GTEST_SKIP() << "real-time priority is not permitted";
    }
    engine().start();
    EXPECT_TRUE(eventually([&] { return policy() == SCHED_OTHER; }));
    std::atomic_ref(state->trigger) = true;
    EXPECT_TRUE(eventually([&] { return policy() == SCHED_FIFO; }));
  }

  const Tasks fast_and_slow{{"slow", "hold", 2ms, 5}, {"fast", "tick", 1ms, 1}};
  std::optional<EngineRig> rig;
  /// To reach into a running scan.
  State* state = nullptr;
};

TEST_F(Engines, InputsHoldStillAndOutputsLeaveOnlyFromAWholeScan) {
  load(fast_and_slow, Surroundings::station);
  engine().start();
  ASSERT_TRUE(rig->scans_more("slow"));
  engine().at_boundary([&](const Boundary& boundary) {
    state_of(boundary).trigger = true;
    hold();
  });
  ASSERT_TRUE(is_held());
  // The two tasks share the byte, and the fast one goes on working its bits.
  rig->set_terminals(0x51);
  EXPECT_TRUE(rig->terminals_become(0x50));
  EXPECT_EQ(rig->settled_terminals(), 0x50);
  release();
  EXPECT_TRUE(eventually([&] { return rig->terminals() != 0x50; }));
  EXPECT_EQ(rig->terminals(), 0x53);
}

TEST_F(Engines, AWordThatTwoTasksWriteIsOneOfTheirValues) {
  const std::vector<iec_lib::Region> word{{offsetof(State, outputs) + 2, 2}};
  Bundle bundle =
      bundle_with({{"slow", "hold_and_write_word", 1h, 5, {}, word}, {"fast", "write_word", 1ms, 1, {}, word}});
  bundle.program.description.symbols.located.push_back({"", "%QW2", 1, {word[0].offset}});
  load(bundle, Surroundings::none);
  hold();
  engine().start();
  ASSERT_TRUE(is_held() && rig->scans_more("fast"));
  release();
  EXPECT_THAT(rig->number("%QW2"), testing::AnyOf(0x00FF, 0x0100));
}

TEST_F(Engines, NoOutputLeavesBeforeEveryTaskHasScanned) {
  load(fast_and_slow, Surroundings::station);
  rig->write({{"%QX0.1", "TRUE"}});
  rig->set_terminals(0x10);
  hold();
  engine().start();
  ASSERT_TRUE(rig->scans_more("fast"));
  EXPECT_EQ(rig->settled_terminals(), 0);
  release();
  EXPECT_TRUE(eventually([&] { return rig->terminals() != 0; }));
  EXPECT_EQ(rig->terminals(), 0x10);
}

TEST_F(Engines, StopMakesTheOutputsSafeBeforeTheLastScanEndsAndHoldsTheClock) {
  load(fast_and_slow, Surroundings::station);
  rig->set_terminals(0x10);
  engine().initialise(1h);
  engine().start();
  ASSERT_TRUE(rig->terminals_become(0x10));
  hold();
  ASSERT_TRUE(is_held());
  std::jthread stopper([&] { engine().stop(); });
  EXPECT_TRUE(rig->terminals_become(0));
  release();
  stopper.join();
  EXPECT_EQ(rig->settled_terminals(), 0);

  std::array<nanoseconds, 2> clocks{};
  for (nanoseconds& clock : clocks) {
    engine().at_boundary([&](const Boundary& boundary) { clock = boundary.now; });
  }
  EXPECT_EQ(clocks[0], clocks[1]);
  EXPECT_GE(clocks[0].count(), state->last_time);
  EXPECT_GE(nanoseconds(state->last_time), 1h);
  engine().start();
  EXPECT_TRUE(rig->terminals_become(0x10));
}

TEST_F(Engines, AWaitingJobDoesNotHoldUpAnUrgentTask) {
  load(fast_and_slow);
  engine().start();
  hold();
  ASSERT_TRUE(is_held());
  std::atomic<bool> done = false;
  const std::jthread asker([&] { engine().at_boundary([&](const Boundary& /*boundary*/) { done = true; }); });
  EXPECT_TRUE(rig->scans_more("fast", 50));
  EXPECT_FALSE(done);
  release();
}

TEST_F(Engines, NoJobSeesHalfAScan) {
  load({{"slow", "hold", 0s, 5}, {"fast", "tick", 200us, 1}, {"third", "count", 300us, 3}});
  engine().keep({{offsetof(State, main), sizeof(hand_made::Main)}});
  engine().start();
  for (int job = 0; job < 1000; ++job) {
    std::int64_t difference = 0;
    engine().at_boundary([&](const Boundary& boundary) {
      difference = state_of(boundary).level - static_cast<std::int64_t>(state_of(boundary).main.huge);
    });
    ASSERT_EQ(difference, 0);
  }
  EXPECT_TRUE(rig->scans_more("slow") && rig->scans_more("fast") && rig->scans_more("third"));
}

TEST_F(Engines, CyclesThatPassDuringAScanAreCountedAndLeftOut) {
  load(fast_and_slow);
  hold();
  engine().start();
  ASSERT_TRUE(is_held() && rig->scans_more("fast", 50));
  release();
  ASSERT_TRUE(rig->scans_more("slow"));
  engine().stop();
  nanoseconds clock{};
  engine().at_boundary([&](const Boundary& boundary) { clock = boundary.now; });
  const TaskStatistics slow = rig->statistics("slow");
  EXPECT_GE(slow.overruns, 20U);
  EXPECT_LE(slow.scans + slow.overruns, static_cast<std::uint64_t>(clock / 2ms + 1));
  EXPECT_GE(slow.execution.max, 40ms);
  EXPECT_EQ(state->last_time % 1'000'000, 0);
}

TEST_F(Engines, AnEventTaskRunsOnceForEachEdgeOfAnInputOrAWrite) {
  load({{"written", "tick", 0s, 1, trigger}, {"wired", "count", 0s, 1, {{offsetof(State, inputs), 3}}}},
       Surroundings::station);
  engine().start();
  for (std::uint64_t edges = 1; edges <= 3; ++edges) {
    for (const bool level : {true, true, false}) {
      engine().at_boundary([&](const Boundary& boundary) { state_of(boundary).trigger = level; });
    }
    ASSERT_TRUE(eventually([&] { return rig->statistics("written").scans == edges; }));
    rig->set_terminals(0x08);
    ASSERT_TRUE(eventually([&] { return rig->statistics("wired").scans == edges; }));
    rig->set_terminals(0);
    EXPECT_EQ(rig->read("%IX0.3"), "FALSE");
  }
  EXPECT_EQ(rig->number("cpu1.counter"), 3);
  EXPECT_EQ(rig->number("main.count"), 3);
}

TEST_F(Engines, AScanStartsAnEventTaskThroughAnOutput) {
  load({{"fast", "tick", 1ms, 1}, {"event", "a", 0s, 0, {{offsetof(State, outputs), 4}}}});
  engine().start();
  rig->write({{"%IX0.4", "TRUE"}});
  ASSERT_TRUE(eventually([&] { return rig->statistics("event").scans > 0; }) && rig->scans_more("fast", 20));
  EXPECT_EQ(rig->statistics("event").scans, 1U);
}

TEST_F(Engines, AnIntervalRestsWhileTheTriggerIsTrue) {
  load({{"fast", "tick", 1ms, 1}, {"both", "count", 1ms, 0, trigger}});
  state->trigger = true;
  engine().start();
  ASSERT_TRUE(eventually([&] { return rig->statistics("both").scans > 0; }) && rig->scans_more("fast", 20));
  EXPECT_EQ(rig->statistics("both").scans, 1U);
  engine().at_boundary([&](const Boundary& boundary) { state_of(boundary).trigger = false; });
  EXPECT_TRUE(rig->scans_more("both", 5));
}

TEST_F(Engines, AFaultBreaksOffTheOtherTasksAndKeepsTheLastWholeScans) {
  load({{"slow", "hold", 2ms, 5}, {"check", "fail_on_input", 1ms, 1}}, Surroundings::station);
  engine().keep({{offsetof(State, level), 4}});
  rig->set_terminals(0x01);
  engine().start();
  ASSERT_TRUE(rig->terminals_become(0x03) && rig->scans_more("slow", 20));
  hold();
  ASSERT_TRUE(is_held());
  rig->set_terminals(0x05);
  EXPECT_THAT(rig->await_fault(),
              AllOf(HasSubstr("main.st:2:3: fault: index 4"), HasSubstr("instance main, task check")));
  EXPECT_EQ(rig->settled_terminals(), 0);

  const auto scans = static_cast<std::int64_t>(rig->statistics("slow").scans);
  EXPECT_EQ(rig->number("Level"), scans + 1);
  const auto kept = std::make_unique<State>();
  EXPECT_GT(engine().recover_kept(std::as_writable_bytes(std::span(kept.get(), 1))), 0s);
  // A scan that ended while the other task was running is not in the copy.
  EXPECT_THAT(kept->level, AllOf(testing::Gt(0), testing::Le(scans)));

  engine().start();
  EXPECT_EQ(rig->settled_terminals(), 0);
  rig->set_terminals(0x01);
  engine().initialise();
  EXPECT_FALSE(engine().fault());
  EXPECT_EQ(rig->statistics("slow").scans, 0U);
  engine().start();
  EXPECT_TRUE(rig->terminals_become(0x03));
  EXPECT_FALSE(engine().fault());
}

TEST_F(Engines, TheWatchdogEndsAScanAndTheKeptCopyIsFromTheOneBefore) {
  Bundle bundle = bundle_with({{"slow", "hold", 1ms}});
  bundle.task_settings.clear();
  load(bundle, Surroundings::station);
  engine().keep({{offsetof(State, level), 4}});
  rig->set_terminals(0x01);
  engine().start();
  ASSERT_TRUE(rig->terminals_become(0x03));
  hold();
  EXPECT_THAT(rig->await_fault(), AllOf(HasSubstr("within the watchdog time of 500ms"), HasSubstr("task slow")));
  EXPECT_EQ(rig->settled_terminals(), 0);
  const auto kept = std::make_unique<State>();
  engine().recover_kept(std::as_writable_bytes(std::span(kept.get(), 1)));
  EXPECT_EQ(kept->level, rig->statistics("slow").scans);
}

TEST_F(Engines, EndingAFaultedEngineLeavesTheOutputsOfTheNextAlone) {
  load({{"check", "fail_on_input", 1ms}}, Surroundings::station);
  rig->set_terminals(0x14);
  engine().start();
  ASSERT_THAT(rig->await_fault(), HasSubstr("task check"));
  std::unique_ptr<Engine> next = rig->make_engine(bundle_with({{"fast", "tick", 1ms}}));
  EXPECT_FALSE(engine().hand_over(*next, copy_variables));
  next->start();
  ASSERT_TRUE(rig->terminals_become(0x10));
  state = nullptr;
  rig->engine = std::move(next);
  EXPECT_EQ(rig->settled_terminals(), 0x10);
}

TEST_F(Engines, ForcesHoldForTheProgramAndTheOutputs) {
  load({{"fast", "tick", 1ms}}, Surroundings::station);
  rig->set_terminals(0x10);
  engine().start();
  ASSERT_TRUE(rig->terminals_become(0x10));
  rig->force({{"%QX0.4", "FALSE"}, {"%IX0.5", "TRUE"}, {"%QX0.0", "TRUE"}, {"cpu1.counter", "7"}});
  ASSERT_TRUE(rig->scans_more("fast"));
  EXPECT_EQ(rig->settled_terminals(), 0x21);
  rig->write({{"cpu1.counter", "100"}});
  EXPECT_EQ(rig->number("cpu1.counter"), 7);
  rig->force({});
  // No task writes %QX0.0, so it keeps its value.
  EXPECT_TRUE(rig->terminals_become(0x11));
  EXPECT_GT(rig->number("cpu1.counter"), 7);
}

TEST_F(Engines, HandingOverLosesAndDoublesNoScanAndMovesNoOutput) {
  const Tasks tasks{{"fast", "tick", 1ms, 1}, {"hourly", "count", 1h, 2}, {"event", "a", 0s, 3, trigger}};
  load(tasks, Surroundings::station);
  state->trigger = true;
  rig->set_terminals(0x11);
  engine().start();
  ASSERT_TRUE(rig->terminals_become(0x11) && eventually([&] { return rig->statistics("event").scans > 0; }));
  std::atomic<unsigned> glitches = 0;
  const std::jthread watcher([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::sleep_for(100us)) {
      glitches += rig->terminals() != 0x11 ? 1 : 0;
    }
  });
  for (int change = 0; change < 50; ++change) {
    ASSERT_TRUE(change_to(tasks));
  }
  ASSERT_TRUE(rig->scans_more("fast"));
  EXPECT_EQ(rig->settled_terminals(), 0x11);
  EXPECT_EQ(glitches, 0U);

  engine().stop();
  const TaskStatistics fast = rig->statistics("fast");
  EXPECT_EQ(state->counter, fast.scans);
  // Every deadline up to the last scan's has been run or counted, on the grid of the first.
  const auto deadlines = static_cast<std::uint64_t>(nanoseconds(state->last_time) / 1ms + 1);
  EXPECT_LE(fast.scans, deadlines);
  EXPECT_GE(fast.scans + fast.overruns, deadlines);
  EXPECT_EQ(state->last_time % 1'000'000, 0);
  EXPECT_EQ(state->main.count, 1);
  EXPECT_EQ(rig->statistics("event").scans, 1U);
}

TEST_F(Engines, HandingOverFollowsNewTasksAndIntervalsAndKeepsTheRunState) {
  load({{"fast", "tick", 1h}});
  engine().start();
  ASSERT_TRUE(eventually([&] { return rig->statistics("fast").scans > 0; }));
  const Tasks changed{{"FAST", "tick", 1ms}, {"added", "count", 1ms}};
  ASSERT_TRUE(change_to(changed));
  EXPECT_TRUE(rig->scans_more("FAST") && rig->scans_more("added"));

  EXPECT_FALSE(engine().hand_over(*rig->make_engine(bundle_with(changed)), [](auto&, auto&) { return false; }));
  EXPECT_TRUE(rig->scans_more("FAST"));

  engine().stop();
  const std::int64_t counted = rig->number("cpu1.counter");
  ASSERT_TRUE(change_to(changed));
  std::this_thread::sleep_for(20ms);
  EXPECT_EQ(rig->number("cpu1.counter"), counted);
  engine().start();
  EXPECT_TRUE(rig->scans_more("FAST"));
}

TEST_F(Engines, AnOverflowOfTheNativeStackIsAFault) {
#ifdef TAKT_THREAD_SANITIZER
  GTEST_SKIP() << "the sanitizer's own stack would overflow first";
#endif
  load({{"deep", "overflow_stack", 1ms}});
  for (int run = 0; run < 2; ++run) {
    engine().initialise();
    engine().start();
    EXPECT_THAT(rig->await_fault(), AllOf(HasSubstr("the stack is exhausted"), HasSubstr("task deep")));
  }
}

TEST_F(Engines, ATaskThatTakesEveryProcessorLosesItsPriorityForAWhile) {
  // Threads inherit the one processor of the thread that starts them.
  std::jthread([&] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    load({{"hog", "loop_for_ever", 1ms}});
  }).join();
  expect_hog_to_be_lowered();
}

TEST_F(Engines, SoDoesOneThatFillsOneProcessorIfTheKernelWouldThrottleThat) {
  if (int runtime = 0; std::ifstream("/proc/sys/kernel/sched_rt_runtime_us") >> runtime && runtime < 0) {
    GTEST_SKIP() << "the kernel does not throttle";
  }
  load({{"hog", "loop_for_ever", 1ms}});
  expect_hog_to_be_lowered();
}

TEST_F(Engines, APriorityThatTheProcessWasStartedWithIsNotPassedOn) {
  std::jthread([] {
    if (const sched_param high{60}; sched_setscheduler(0, SCHED_FIFO, &high) != 0) {
      GTEST_SKIP() << "real-time priority is not permitted";
    }
    const RealTime real_time;
    std::jthread([] { EXPECT_EQ(sched_getscheduler(0), SCHED_OTHER); }).join();
  }).join();
}

TEST_F(Engines, TheRecordersMemoryIsLockedToo) {
  load({{"fast", "tick", 1ms}});
  ASSERT_EQ(engine().record(), std::nullopt);
  // Each mapping has a line with its resident size, and ends with its flags.
  std::map<bool, std::size_t> kibibytes;
  std::size_t resident = 0;
  std::ifstream mappings("/proc/self/smaps");
  for (std::string line; std::getline(mappings, line);) {
    if (line.starts_with("Rss:")) {
      resident = std::stoul(line.substr(4));
    } else if (line.starts_with("VmFlags:")) {
      kibibytes[line.find(" lo") != std::string::npos] += resident;
    }
  }
  if (kibibytes[true] == 0) {
    GTEST_SKIP() << "locking is not permitted, or a sanitizer leaves it out";
  }
  EXPECT_LT(kibibytes[false], 1024U);
}

TEST_F(Engines, WhatThisComputerCannotRunIsRefused) {
  load({{"fast", "tick", 1ms}});
  Bundle bundle = engine().bundle();
  bundle.task_settings[0].cpu = highest_cpu;
  EXPECT_THAT(support::input_error_of([&] { rig->make_engine(bundle); }), HasSubstr("processor 1023"));
  bundle.program.description.tasks.resize(61, {"more", "tick", 1ms});
  EXPECT_THAT(support::input_error_of([&] { rig->make_engine(bundle); }), HasSubstr("61 tasks"));
}

TEST(SharedImages, WritersNeitherTearNorUndoEachOther) {
  constexpr std::uint32_t writers = 4;
  constexpr unsigned rounds = 20'000;
  io::ImageExchange merged({{0, writers}, {8, writers}});
  io::ImageExchange passed_on({{0, writers}, {8, writers}});
  std::vector<std::jthread> threads;
  std::atomic<unsigned> wrong = 0;
  threads.reserve(writers);
  for (std::uint32_t own = 0; own < writers; ++own) {
    threads.emplace_back([&, own] {
      std::array<std::uint8_t, 8 + writers> area{};
      std::array<std::uint8_t, std::size_t{2} * writers> mask{};
      mask[own] = mask[writers + own] = 0xFF;
      for (unsigned round = 1; round <= rounds; ++round) {
        area[own] = area[8 + own] = static_cast<std::uint8_t>(round);
        const std::uint64_t order = merged.merge(area, mask);
        passed_on.publish(area, 0, order);
        passed_on.fetch(area);
        wrong += area[own] == round % 256 && std::equal(area.begin(), area.begin() + writers, &area[8]) ? 0 : 1;
      }
    });
  }
  threads.clear();
  EXPECT_EQ(wrong, 0U);
  EXPECT_EQ(passed_on.order(), writers * rounds);
}

TEST(Histograms, GiveMeanPercentileAndBuckets) {
  Histogram histogram;
  EXPECT_EQ(histogram.distribution().p99, 0s);
  for (int time = 1; time <= 1000; ++time) {
    histogram.add(time * 1us);
  }
  const TimeDistribution times = histogram.distribution();
  EXPECT_EQ(times.mean, 500500ns);
  EXPECT_EQ(times.max, 1ms);
  EXPECT_THAT(times.p99, AllOf(testing::Ge(990us), testing::Le(1ms)));
  std::int64_t below = 0;
  for (const TimeDistribution::Bucket& bucket : times.histogram) {
    below += static_cast<std::int64_t>(bucket.count);
    EXPECT_EQ(below, std::min<std::int64_t>((bucket.limit - 1ns) / 1us, 1000));
  }
  histogram.add(100h);
  EXPECT_GT(histogram.distribution().histogram.back().limit, 100h);
}

}  // namespace
}  // namespace takt::runtime

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sched.h>

#include <stdexcept>

#include "project/build.hpp"
#include "tests/runtime/engine_rig.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;

constexpr auto eventually = EngineRig::eventually;

/// Programs as users write them, in real time.
class CompiledTasks : public testing::Test {
 protected:
  project::Build build(const std::string& source, const std::string& settings) const {
    folder.write("main.st", source);
    folder.write("takt.toml", settings);
    return project::build({{folder.path()}}, compiler::Goal::program);
  }

  static std::string messages_of(const project::Build& built) {
    std::string messages;
    for (const text::Diagnostic& diagnostic : built.diagnostics) {
      messages += text::render(diagnostic);
    }
    return messages;
  }

  void start(const std::string& source, const std::string& settings = "",
             EngineRig::Surroundings surroundings = EngineRig::Surroundings::none) {
    project::Build built = build(source, settings);
    if (!built.bundle) {
      throw std::runtime_error(messages_of(built));
    }
    rig.emplace(std::move(*built.bundle), surroundings);
    rig->engine->start();
  }

  /// Runs the programs `urgent` and `patient` in the tasks `fast` and `slow`.
  static std::string two_tasks(std::string_view globals, std::string_view slow = "INTERVAL := T#5ms") {
    return fmt::format(R"(
CONFIGURATION c VAR_GLOBAL {} END_VAR RESOURCE r ON PLC
  TASK slow({}, PRIORITY := 9); TASK fast(INTERVAL := T#1ms, PRIORITY := 2);
  PROGRAM low WITH slow : patient; PROGRAM high WITH fast : urgent;
END_RESOURCE END_CONFIGURATION)",
                       globals, slow);
  }

  static std::string on_one_processor(std::string_view watchdog) {
    return fmt::format(
        "task = [{{name = 'fast', cpu = {0}, watchdog = '60s'}}, {{name = 'slow', cpu = {0}, watchdog = '{1}'}}]",
        sched_getcpu(), watchdog);
  }

  bool has_priorities() const { return rig->real_time.warning().value_or("").find("SCHED_FIFO") == std::string::npos; }

  /// `main` switches %QX0.0 on, and goes wrong once `go` is set.
  std::string fault_of(const std::string& source, const std::string& settings = "") {
    start(source, settings, EngineRig::Surroundings::station);
    EXPECT_TRUE(rig->terminals_become(1));
    rig->write({{"main.go", "TRUE"}});
    std::string fault = rig->await_fault();
    EXPECT_EQ(rig->settled_terminals(), 0);
    return fault;
  }

  support::ScratchFolder folder;
  std::optional<EngineRig> rig;
};

TEST_F(CompiledTasks, AnUrgentTaskPreemptsAndIsNotPreempted) {
  start(R"(
PROGRAM patient VAR_EXTERNAL ticks, passes : DINT; END_VAR VAR goal : DINT; END_VAR
  goal := ticks + 3;
  WHILE ticks < goal DO passes := passes + 1; END_WHILE;
END_PROGRAM
PROGRAM urgent VAR_EXTERNAL ticks, passes : DINT; END_VAR VAR seen, i : DINT; disturbed : BOOL; END_VAR
  seen := passes;
  FOR i := 1 TO 20000 DO disturbed := disturbed OR passes <> seen; END_FOR;
  ticks := ticks + 1;
END_PROGRAM)" +
            two_tasks("ticks, passes : DINT;", "INTERVAL := T#20ms"),
        on_one_processor("60s"));
  // Each of these scans ends only if the fast task runs in the middle of it.
  EXPECT_TRUE(rig->scans_more("slow", 10));
  EXPECT_NE(rig->number("passes"), 0);
  if (!has_priorities()) {
    GTEST_SKIP() << "real-time priority is not permitted";
  }
  EXPECT_EQ(rig->read("high.disturbed"), "FALSE");
}

TEST_F(CompiledTasks, ASharedVariableNeverTears) {
  start(R"(
PROGRAM patient VAR_EXTERNAL shared : LWORD; END_VAR VAR i : DINT; END_VAR
  FOR i := 1 TO 100001 DO shared := NOT shared; END_FOR;
END_PROGRAM
PROGRAM urgent VAR_EXTERNAL shared : LWORD; END_VAR VAR i, zeros, ones, torn : DINT; copy : LWORD; END_VAR
  FOR i := 1 TO 5000 DO
    copy := shared;
    IF copy = 0 THEN zeros := 1; ELSIF copy = 16#FFFF_FFFF_FFFF_FFFF THEN ones := 1; ELSE torn := torn + 1; END_IF;
  END_FOR;
END_PROGRAM)" +
        two_tasks("shared : LWORD;", "INTERVAL := T#1ms"));
  ASSERT_TRUE(rig->scans_more("fast", 200));
  EXPECT_TRUE(eventually([&] { return rig->number("high.zeros") + rig->number("high.ones") == 2; }));
  EXPECT_EQ(rig->number("high.torn"), 0);
}

TEST_F(CompiledTasks, AScanStartsAnEventTaskOnceForEachEdge) {
  start(R"(
PROGRAM patient VAR_EXTERNAL answers : INT; END_VAR answers := answers + 1; END_PROGRAM
PROGRAM urgent VAR_EXTERNAL ask : BOOL; answers : INT; END_VAR VAR questions : INT; END_VAR
  ask := NOT ask AND answers = questions AND questions < 20;
  IF ask THEN questions := questions + 1; END_IF;
END_PROGRAM)" +
        two_tasks("ask : BOOL; answers : INT;", "SINGLE := ask"));
  ASSERT_TRUE(eventually([&] { return rig->number("answers") >= 20; }) && rig->scans_more("fast", 20));
  EXPECT_EQ(rig->statistics("slow").scans, 20U);
  EXPECT_EQ(rig->statistics("slow").overruns, 0U);
}

TEST_F(CompiledTasks, AProgramWithoutATaskRunsFreelyAndItsTimersKeepTime) {
  start(R"(PROGRAM p VAR delay : TON; END_VAR delay(IN := TRUE, PT := T#50ms); END_PROGRAM
CONFIGURATION c RESOURCE r ON PLC PROGRAM main : p; END_RESOURCE END_CONFIGURATION)");
  ASSERT_TRUE(eventually([&] { return rig->read("main.delay.Q") == "TRUE"; }) && rig->scans_more("main", 100));
  rig->engine->stop();
  std::chrono::nanoseconds clock{};
  rig->engine->at_boundary([&](const Boundary& boundary) { clock = boundary.now; });
  EXPECT_GE(clock, 50ms);
  // It rests between scans.
  EXPECT_LE(rig->statistics("main").scans, static_cast<std::uint64_t>(clock / 200us + 1));
}

TEST_F(CompiledTasks, EachFailedCheckIsAFaultWithSafeOutputs) {
  for (const auto& [statement, message] : {std::pair{"n := 1 / n;", "division by zero"},
                                           {"table[n] := 1;", "the index 0 is outside 1..3"},
                                           {"nowhere^ := 1;", "NULL"}}) {
    EXPECT_THAT(fault_of(fmt::format(
                    R"(FUNCTION_BLOCK Part VAR n : INT; table : ARRAY[1..3] OF INT; nowhere : REF_TO INT; END_VAR
  {}
END_FUNCTION_BLOCK
PROGRAM main VAR go : BOOL; feeder : Part; END_VAR %QX0.0 := TRUE; IF go THEN feeder(); END_IF; END_PROGRAM)",
                    statement)),
                AllOf(HasSubstr("main.st:2:"), HasSubstr(message), HasSubstr("instance main.feeder, task main")));
  }
}

TEST_F(CompiledTasks, EndlessRecursionIsAFaultWithSafeOutputs) {
  EXPECT_THAT(
      fault_of(R"(FUNCTION deeper : DINT VAR_INPUT n : DINT; END_VAR deeper := deeper(n + 1) + 1; END_FUNCTION
PROGRAM main VAR go : BOOL; n : DINT; END_VAR %QX0.0 := TRUE; IF go THEN n := deeper(0); END_IF; END_PROGRAM)"),
      AllOf(HasSubstr("main.st:1:"), testing::Not(HasSubstr("watchdog")), HasSubstr("instance main, task main")));
}

TEST_F(CompiledTasks, TheWatchdogNamesAnEndlessLoopInSt) {
  EXPECT_THAT(fault_of(R"(FUNCTION_BLOCK Part VAR n, i : INT; END_VAR
  FOR i := 1 TO 3 DO n := n + 1; END_FOR;
  WHILE n <> 0 DO n := n + 2; END_WHILE;
END_FUNCTION_BLOCK
PROGRAM main VAR go : BOOL; feeder : Part; END_VAR %QX0.0 := TRUE; IF go THEN feeder(); END_IF; END_PROGRAM)",
                       "[[task]]\nname = 'MAIN'\nwatchdog = '400ms'"),
              AllOf(HasSubstr("main.st:3:"), HasSubstr("watchdog time of 400ms"),
                    HasSubstr("instance main.feeder, task main")));
}

TEST_F(CompiledTasks, TheWatchdogNamesAnEndlessLoopInIl) {
  EXPECT_THAT(fault_of(R"(PROGRAM main VAR go : BOOL; END_VAR
  LD TRUE
  ST %QX0.0
again: LD go
  JMPC again
END_PROGRAM)"),
              AllOf(testing::ContainsRegex("main.st:[45]:"), HasSubstr("watchdog time of 500ms"),
                    HasSubstr("instance main, task main")));
}

TEST_F(CompiledTasks, TheWatchdogBlamesTheTaskThatHoldsTheProcessor) {
  start(R"(PROGRAM urgent VAR_EXTERNAL busy : BOOL; END_VAR
  WHILE busy DO ; END_WHILE;
END_PROGRAM
PROGRAM patient VAR_EXTERNAL busy : BOOL; END_VAR busy := TRUE; WHILE busy DO ; END_WHILE; END_PROGRAM)" +
            two_tasks("busy : BOOL;"),
        on_one_processor("500ms"));
  EXPECT_THAT(rig->await_fault(), AllOf(HasSubstr("main.st:2:"), HasSubstr("held up the task 'slow'"),
                                        HasSubstr("instance high, task fast")));
}

TEST_F(CompiledTasks, WrongTaskSettingsAreErrorsAtTheirLine) {
  for (const auto& [settings, message] :
       {std::pair{"name = 'mian'", "did you mean 'main'?"},
        {"name = 'conveyor'", "the program has 'main'"},
        {"cpu = 1", "'name'"},
        {"name = 'main'\nwatchdog = '0s'", "from 1ms to 60s"},
        {"name = 'main'\nwatchdog = '61s'", "from 1ms to 60s"},
        {"name = 'main'\ncpu = -1", "from 0 to 1023"},
        {"name = 'main'\n[[task]]\nname = 'Main'", "has settings already, in line 2"}}) {
    const project::Build built = build("PROGRAM main END_PROGRAM", std::string("[[task]]\n") + settings);
    EXPECT_FALSE(built.bundle) << settings;
    EXPECT_THAT(messages_of(built), AllOf(HasSubstr("takt.toml:"), HasSubstr(message)));
  }
}

TEST_F(CompiledTasks, ATimerThatALaterScanHasStartedIsNotOver) {
  start(R"(
PROGRAM patient
  IF phase = 0 THEN phase := 1; WHILE phase < 4 DO ; END_WHILE; delay(IN := TRUE, PT := T#1h); phase := 5; END_IF;
END_PROGRAM
PROGRAM urgent
  IF phase = 3 THEN delay(IN := TRUE, PT := T#1h); END_IF;
  IF phase > 0 AND phase < 4 THEN phase := phase + 1; END_IF;
END_PROGRAM)" +
            two_tasks("delay : TON; phase : INT;"),
        "[project]\ndialect = 'codesys'");
  ASSERT_TRUE(eventually([&] { return rig->number("phase") == 5; }));
  EXPECT_EQ(rig->read("delay.Q"), "FALSE");
}

TEST_F(CompiledTasks, ABitOfASharedInstanceLeavesItsNeighboursAlone) {
  start(R"(
FUNCTION_BLOCK Alarms VAR_OUTPUT bits : WORD; END_VAR
  METHOD set_level VAR_INPUT v : BOOL; END_VAR bits.%X0 := v; END_METHOD
  METHOD set_limit VAR_INPUT v : BOOL; END_VAR bits.%X1 := v; END_METHOD
END_FUNCTION_BLOCK
PROGRAM urgent VAR lost : DINT; wrote : BOOL; END_VAR
  lost := lost + BOOL_TO_DINT(alarm.bits.%X1 <> wrote);
  wrote := NOT wrote;
  alarm.set_limit(wrote);
END_PROGRAM
PROGRAM patient VAR i : DINT; x : LREAL; END_VAR
  FOR i := 1 TO 200000 DO x := SQRT(x + 2.0); alarm.set_level(x > 2.0); END_FOR;
END_PROGRAM)" +
        two_tasks("alarm : Alarms;", "INTERVAL := T#20ms"));
  ASSERT_TRUE(rig->scans_more("slow", 20));
  EXPECT_EQ(rig->number("high.lost"), 0);
}

}  // namespace
}  // namespace takt::runtime

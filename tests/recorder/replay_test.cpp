#include <fmt/format.h>

#include <set>

#include "tests/modbus/sockets.hpp"
#include "tests/recorder/recorded_controller.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Replay = RecordedController;

constexpr const char* agreement = "scans agree with the recording";

const std::string feeder = R"(FUNCTION Labelled : STRING
  VAR_INPUT value : UDINT; END_VAR
  VAR parts : ARRAY[1..2] OF STRING[20]; END_VAR
  parts[1] := 'no. ';
  parts[2] := UDINT_TO_STRING(value);
  Labelled := CONCAT(parts[1], parts[2]);
END_FUNCTION
PROGRAM Control
  VAR
    count, sum : LINT; noise : UDINT; stage : INT := 1; speed : INT; label : STRING; pulse : TON;
    speeds : ARRAY[1..3] OF INT := [10, 20, 30];
  END_VAR
  count := count + 1;
  sum := sum + count;
  pulse(IN := NOT pulse.Q, PT := T#7ms);
  noise := noise * 1664525 + BOOL_TO_UDINT(pulse.Q) + LINT_TO_UDINT(TIME_TO_LINT(pulse.ET));
  label := Labelled(noise);
  speed := speeds[stage];
END_PROGRAM)" + every("1ms");

TEST_F(Replay, AFaultOccursAgainInTheSameScanWithTheSameState) {
  takt(0, {"load", build("feeder", feeder)});
  ASSERT_TRUE(grows("main.count", 100));
  takt(0, {"write", "main.stage", "4"});
  const std::string file = await_fault();
  const std::uint64_t scan = status()["fault"]["scan"];

  const Arguments names{"main.count", "main.noise", "main.label", "main.pulse.ET", "main.stage", "main.speed"};
  Row left{std::to_string(scan), std::to_string(status()["fault"]["time_ns"].get<std::int64_t>() / 1'000'000)};
  std::ranges::transform(names, std::back_inserter(left), [&](const std::string& name) {
    return line({"read", name});
  });
  const Outcome replay = takt(3, {"replay", file, "--last", "--watch", fmt::format("{}", fmt::join(names, ","))});
  EXPECT_THAT(rows_of(replay), ElementsAre(left));
  EXPECT_THAT(replay.err, AllOf(HasSubstr(fmt::format("all {} {}", scan, agreement)),
                                HasSubstr("feeder.st:18:12: fault: the index 4 is outside 1..3"),
                                HasSubstr(fmt::format("task t, scan {} at", scan))));
}

TEST_F(Replay, ShowsAnyVariableInAnyScan) {
  takt(0, {"load", build("feeder", feeder)});
  ASSERT_TRUE(grows("main.count", 100));
  const std::string file = save();
  const Outcome all = takt(0, {"replay", file, "--watch", "main.sum"});
  EXPECT_THAT(all.out, testing::StartsWith("scan,time_ms,main.sum\n1,"));
  std::int64_t scan = 0;
  for (const Row& row : rows_of(all)) {
    ++scan;
    ASSERT_THAT(row, ElementsAre(std::to_string(scan), testing::_, std::to_string(scan * (scan + 1) / 2)));
  }
  EXPECT_GE(scan, 100);

  const Outcome part =
      takt(0, {"replay", file, "--watch", "main.sum", "--from", "9", "--to", "10", "--vcd", "part.vcd"});
  EXPECT_THAT(rows_of(part), ElementsAre(ElementsAre("9", testing::_, "45"), ElementsAre("10", testing::_, "55")));
  EXPECT_THAT(folder.read("part.vcd"), AllOf(HasSubstr("$dumpvars\nb101101 "), HasSubstr("b110111 ")));
  EXPECT_THAT(rows_of(takt(0, {"replay", file, "--watch", "main.sum", "--to", "4", "--last"})),
              ElementsAre(ElementsAre("4", testing::_, "10")));
  EXPECT_THAT(takt(1, {"replay", file, "--from", "999999999"}).err,
              HasSubstr(fmt::format("the scans from 1 to {}", scan)));
  EXPECT_THAT(takt(1, {"replay", file, "--watch", "main.summ"}).err, HasSubstr("E703"));
  EXPECT_THAT(takt(1, {"replay", file, "--task", "u"}).err, HasSubstr("it has 't'"));
  EXPECT_THAT(takt(1, {"replay", file, "--vcd", file}).err, HasSubstr("is not overwritten"));
}

TEST_F(Replay, ThePressIsExactThroughForcesWritesAndAStop) {
  simulate("examples/press");
  takt(0, {"load", "project"});
  ASSERT_TRUE(eventually([&] { return number("pressure") > 1000; }));
  takt(0, {"force", "line_fault", "TRUE"});
  takt(0, {"force", "main.relief_time", "T#20ms"});
  takt(0, {"write", "main.set_pressure", "1900"});
  takt(0, {"stop"});
  takt(0, {"write", "main.lowest_share", "80"});
  takt(0, {"write", "main.pump_failed.X", "TRUE"});
  takt(0, {"start"});
  ASSERT_TRUE(becomes("alarm", "TRUE"));
  takt(0, {"unforce", "--all"});
  ASSERT_TRUE(becomes("line_fault", "FALSE"));

  const Outcome replay =
      takt(0, {"replay", save(), "--watch", "main.compressing.X,line_fault,main.lowest_share,main.relief_time,alarm"});
  EXPECT_THAT(replay.err, AllOf(HasSubstr(agreement), Not(HasSubstr("gap"))));
  std::vector<std::set<std::string>> seen(7);
  for (const Row& row : rows_of(replay)) {
    for (std::size_t column = 2; column < seen.size(); ++column) {
      seen[column].insert(row.at(column));
    }
  }
  const auto both = ElementsAre("FALSE", "TRUE");
  EXPECT_THAT(seen, ElementsAre(testing::_, testing::_, both, both, ElementsAre("80", "90"),
                                ElementsAre("T#20ms", "T#300ms"), both));
}

TEST_F(Replay, BlocksGetTheAnswersThatTheDevicesGave) {
  simulate("tests/language/library/device_blocks");
  takt(0, {"load", "project"});
  ASSERT_TRUE(becomes("main.state.MODE", "3"));
  for (const std::string block : {"main.writer", "main.reader"}) {
    takt(0, {"write", block + ".REQ", "TRUE"});
    ASSERT_TRUE(becomes(block + ".DONE", "TRUE"));
  }
  const Outcome replay =
      takt(0, {"replay", save(), "--last", "--watch", "main.state.MODE,main.reader.LEN,main.received[0]"});
  EXPECT_THAT(rows_of(replay), ElementsAre(ElementsAre(testing::_, testing::_, "3", "3", "3")));
}

TEST_F(Replay, MappedVariablesAndAServersClientsAreRecorded) {
  const modbus_tests::ReservedPort free_port;
  // The program is its own server's client: what it counts comes back to it by a write and by a poll.
  folder.write("loop/main.st",
               "PROGRAM Control VAR count, written, polled : INT; sum : LINT; END_VAR "
               "count := count + 1; sum := sum * 3 + written + polled; END_PROGRAM" +
                   every("2ms"));
  folder.write("loop/takt.toml", fmt::format(R"([modbus_server]
listen = "127.0.0.1:{0}"
[[modbus_server.map]]
table = "holding"
start = 0
variable = "main.written"
writable = true
[[modbus]]
name = "self"
tcp = "127.0.0.1:{0}"
[[modbus.poll]]
write = "holding"
start = 0
variable = "main.count"
every = "5ms"
[[modbus.poll]]
read = "holding"
start = 0
variable = "main.polled"
every = "5ms"
)",
                                             free_port.number()));
  takt(0, {"load", "loop"});
  ASSERT_TRUE(grows("main.polled", 20));
  takt(0, {"stop"});
  takt(0, {"start"});
  ASSERT_TRUE(grows("main.polled", 20));
  takt(0, {"stop"});
  const Outcome replay = takt(0, {"replay", save(), "--last", "--watch", "main.sum"});
  EXPECT_THAT(rows_of(replay),
              ElementsAre(ElementsAre(line({"read", "main.count"}), testing::_, line({"read", "main.sum"}))));
}

TEST_F(Replay, ClocksPointersAndLibrariesOfCodesysAreAsTheyWere) {
  folder.write("tools/mix.st", "FUNCTION Mix : ULINT VAR_INPUT a, b : ULINT; END_VAR Mix := a * 31 + b; END_FUNCTION");
  folder.write("cds/takt.toml",
               "[project]\ndialect = \"codesys\"\nlibraries = [\"../tools\"]\ndefines = [\"TIMED\"]\n"
               "[recorder]\nkeep = \"1s\"\n");
  folder.write("cds/main.st", R"(PROGRAM Control
  VAR count : DINT; digest : ULINT; first AT %QB0 : BYTE; beyond : POINTER TO BYTE; END_VAR
  count := count + 1;
  {IF defined(TIMED)}
  digest := tools.Mix(tools.Mix(digest, F_GetSystemTime()), F_GetCpuCounter() + _TaskInfo[1].LastExecTime);
  {END_IF}
  beyond := ADR(first) + 500;
  beyond^ := beyond^ + 1;
  digest := digest + beyond^;
END_PROGRAM)" + every("1ms"));
  takt(0, {"load", "cds"});
  ASSERT_TRUE(grows("main.count", 1200));
  takt(0, {"stop"});
  EXPECT_THAT(rows_of(takt(0, {"replay", save(), "--last", "--watch", "main.digest"})),
              ElementsAre(ElementsAre(testing::_, testing::_, line({"read", "main.digest"}))));
}

TEST_F(Replay, AnEndlessLoopIsShownAsTheWatchdogLeftIt) {
  takt(0, {"load", build("hang",
                         "PROGRAM Control VAR stuck : BOOL; count : LINT; END_VAR\n"
                         "WHILE stuck DO count := count + 1; END_WHILE; END_PROGRAM" +
                             every("1ms"))});
  takt(0, {"write", "main.stuck", "TRUE"});
  const Outcome replay = takt(3, {"replay", await_fault(), "--last", "--watch", "main.count"});
  EXPECT_THAT(rows_of(replay),
              ElementsAre(ElementsAre(status()["fault"]["scan"].dump(), testing::_, line({"read", "main.count"}))));
  EXPECT_THAT(replay.err, HasSubstr("hang.st:2:1: fault: the scan did not end within the watchdog time of 500ms"));
}

std::string with_two_tasks(const std::string& globals, const std::string& fast, const std::string& slow) {
  return fmt::format(R"(VAR_GLOBAL {} END_VAR
PROGRAM Quick VAR count, noticed : DINT; END_VAR count := count + 1; {} END_PROGRAM
PROGRAM Long VAR count, pass : DINT; noise : UDINT; go : BOOL; END_VAR count := count + 1; {} END_PROGRAM
CONFIGURATION c
  TASK fast(INTERVAL := T#1ms, PRIORITY := 1); TASK slow(INTERVAL := T#200ms, PRIORITY := 2);
  PROGRAM one WITH fast : Quick; PROGRAM two WITH slow : Long;
END_CONFIGURATION)",
                     globals, fast, slow);
}

TEST_F(Replay, TasksThatShareNoVariablesAreExactThoughTheyOverlap) {
  takt(0, {"load", build("apart", with_two_tasks("left AT %MX0.0 : BOOL; right AT %MX0.1 : BOOL; lamp AT %QX0.0 : "
                                                 "BOOL; horn AT %QX0.1 : BOOL; total : LINT;",
                                                 "left := NOT left; lamp := left; total := total + count;",
                                                 "right := NOT right; horn := right; FOR pass := 1 TO 5000000 DO noise "
                                                 ":= noise * noise + 7; END_FOR;"))});
  ASSERT_TRUE(grows("two.count"));
  takt(0, {"stop"});
  const std::string file = save();
  const Outcome slow = takt(0, {"replay", file, "--task", "SLOW", "--last", "--watch", "two.noise"});
  EXPECT_THAT(slow.out, testing::StartsWith("scan,time_ms,task,two.noise\n"));
  EXPECT_THAT(rows_of(slow),
              ElementsAre(ElementsAre(line({"read", "two.count"}), testing::_, "slow", line({"read", "two.noise"}))));
  EXPECT_THAT(slow.err, HasSubstr(fmt::format("all {} {}", number("one.count") + number("two.count"), agreement)));
}

TEST_F(Replay, TasksThatShareVariablesGiveTheFirstScanThatDiffers) {
  // The fast task sees `busy` only while the slow one is inside its scan, which no order of whole scans can repeat.
  folder.write("shared/takt.toml", "[[task]]\nname = \"slow\"\nwatchdog = \"20s\"\n");
  folder.write(
      "shared/main.st",
      with_two_tasks(
          "busy, seen : BOOL;", "IF busy AND NOT seen THEN noticed := count; seen := TRUE; END_IF;",
          "IF go THEN go := FALSE; busy := TRUE; FOR pass := 1 TO 2000000000 DO IF seen THEN EXIT; END_IF; END_FOR;"
          "FOR pass := 1 TO 20000000 DO noise := noise * noise + 7; END_FOR; busy := FALSE; END_IF;"));
  takt(0, {"load", "shared"});
  ASSERT_TRUE(grows("one.count"));
  takt(0, {"write", "two.go", "TRUE"});
  ASSERT_TRUE(becomes("seen", "TRUE"));
  const std::int64_t noticed = number("one.noticed");
  const std::string file = save();

  const Outcome replay =
      takt(1, {"replay", file, "--task", "fast", "--watch", "one.count", "--to", std::to_string(noticed)});
  EXPECT_THAT(replay.err, AllOf(testing::ContainsRegex(fmt::format(
                                    "scan {} of the task fast at T#[0-9a-z]+ is the first that differs", noticed)),
                                HasSubstr("--inexact")));
  EXPECT_EQ(rows_of(replay).back().front(), std::to_string(noticed - 1));
}

TEST_F(Replay, AFaultInOneTaskIsExactThoughItBreaksOffAnother) {
  folder.write("broken/takt.toml", "[[task]]\nname = \"slow\"\nwatchdog = \"60s\"\n");
  folder.write(
      "broken/main.st",
      with_two_tasks("limit : DINT := -1;", "IF limit > 0 THEN limit := limit - 1; END_IF; noticed := count / limit;",
                     "WHILE go DO noise := noise + 1; END_WHILE;"));
  takt(0, {"load", "broken", "--stopped"});
  takt(0, {"write", "two.go", "TRUE"});
  takt(0, {"write", "limit", "50"});
  takt(0, {"start"});
  const Outcome replay = takt(3, {"replay", await_fault(), "--last", "--watch", "one.noticed"});
  EXPECT_THAT(rows_of(replay), ElementsAre(ElementsAre("50", testing::_, "fast", "49")));
  EXPECT_THAT(replay.err, HasSubstr(agreement));
}

}  // namespace
}  // namespace takt::cli

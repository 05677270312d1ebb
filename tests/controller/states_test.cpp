#include <sys/resource.h>
#include <sys/utsname.h>

#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class States : public ControllerFixture {
 protected:
  /// Sets a plain and a retained variable, whose initial values are 0 and 7.
  void load_and_set() const {
    takt(0, {"load", "main.st"});
    set();
  }
  void set() const {
    takt(0, {"write", "main.level", "5"});
    takt(0, {"write", "main.parts", "50"});
  }
  std::vector<std::int64_t> values() const { return numbers({"main.level", "main.parts"}); }

  void damage(const std::string& file) const {
    std::string bytes = folder.read(file);
    ASSERT_FALSE(bytes.empty()) << file;
    bytes[bytes.size() / 2] ^= 1;
    folder.write(file, bytes);
  }
};

TEST_F(States, StartsKeepWhatTheirKindKeeps) {
  EXPECT_TRUE(is_in("EMPTY"));
  EXPECT_THAT(takt(1, {"start"}).err, HasSubstr("no program"));
  load_and_set();
  takt(0, {"stop"});
  const std::int64_t count = numbers({"main.count"})[0];
  EXPECT_TRUE(is_in("STOP"));
  EXPECT_EQ(numbers({"main.count"})[0], count);
  takt(0, {"start"});
  EXPECT_THAT(values(), ElementsAre(5, 50));
  EXPECT_THAT(takt(1, {"start", "--cold"}).err, HasSubstr("takt stop"));

  takt(0, {"stop"});
  takt(0, {"start", "--warm"});
  EXPECT_THAT(values(), ElementsAre(0, 50));
  set();
  takt(0, {"stop"});
  takt(0, {"start", "--cold"});
  EXPECT_THAT(values(), ElementsAre(0, 7));
  EXPECT_TRUE(scans());
  kill_and_restart();
  EXPECT_THAT(values(), ElementsAre(0, 7));
}

TEST_F(States, ARestartResumesProgramStateAndRetainedData) {
  load_and_set();
  takt(0, {"force", "main.ratio", "1.5"});
  end_daemon();
  start_daemon();
  EXPECT_TRUE(scans());
  EXPECT_THAT(values(), ElementsAre(0, 50));
  EXPECT_EQ(line({"read", "main.ratio"}), "0.0");
  EXPECT_THAT(takt(0, {"logs"}).out, AllOf(HasSubstr("forced main.ratio := 1.5"), HasSubstr("the forces ended")));

  takt(0, {"stop"});
  kill_and_restart();
  EXPECT_TRUE(is_in("STOP"));
  EXPECT_EQ(numbers({"main.count"})[0], 0);
}

TEST_F(States, AFolderHasOneController) {
  takt(0, {"load", "main.st"});
  const Outcome second = TaktProcess(folder.path(), {"--state", "plc"}, nullptr, "taktd").wait();
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.err, AllOf(HasSubstr("E705"), HasSubstr("another controller")));
  EXPECT_THAT(takt(1, {"run", "main.st", "--state", "plc"}).err, HasSubstr("another controller"));
  EXPECT_TRUE(scans());
}

TEST_F(States, AFaultLastsUntilResetAndKeepsTheLastWholeScan) {
  takt(0, {"load", build("faulty", R"(PROGRAM main
    VAR RETAIN before, after : DINT; END_VAR VAR n : DINT; END_VAR
    before := before + 1; n := n + 1;
    after := after + 1 + 0 / (20 - n);
    END_PROGRAM)")});
  ASSERT_TRUE(eventually([&] { return is_in("FAULT"); }));
  EXPECT_THAT(numbers({"main.before", "main.after"}), ElementsAre(20, 19));
  EXPECT_THAT(takt(1, {"start"}).err, HasSubstr("takt reset"));
  kill_and_restart();
  EXPECT_THAT(takt(0, {"status"}).out,
              AllOf(HasSubstr("FAULT"), HasSubstr("faulty.st:4:"), HasSubstr("division by zero")));
  takt(0, {"reset"});
  EXPECT_TRUE(is_in("STOP"));
  EXPECT_THAT(numbers({"main.before", "main.after", "main.n"}), ElementsAre(19, 19, 0));

  takt(0, {"start"});
  ASSERT_TRUE(eventually([&] { return is_in("FAULT"); }));
  takt(0, {"reset"});
  EXPECT_THAT(numbers({"main.before", "main.after"}), ElementsAre(38, 38));
}

TEST_F(States, AnEndlessLoopIsAFaultAndTheControllerStaysUp) {
  takt(0, {"load", build("endless", R"(FUNCTION_BLOCK Worker VAR n : INT; END_VAR
      WHILE n < 40000 DO n := n + 1; END_WHILE;
    END_FUNCTION_BLOCK
    PROGRAM main VAR worker : Worker; END_VAR worker(); END_PROGRAM)")});
  ASSERT_TRUE(eventually([&] { return is_in("FAULT"); }));
  EXPECT_THAT(takt(0, {"status"}).out, AllOf(HasSubstr("endless.st:2:"), HasSubstr("main.worker")));
  takt(0, {"load", "main.st"});
  EXPECT_TRUE(scans());
}

TEST_F(States, ABadBundleIsRefusedAndTheProgramGoesOn) {
  load_and_set();
  const std::string good = folder.read(build("other", "PROGRAM other END_PROGRAM"));
  folder.write("cut.plc", good.substr(0, good.size() - 1));
  folder.write("text.plc", "PROGRAM main END_PROGRAM");
  damage("other.plc");
  folder.write("wired/main.st", "PROGRAM main END_PROGRAM");
  folder.write("wired/takt.toml", "[[profibus]]\nport = '" + (folder / "absent").string() +
                                      "'\n[[profibus.slave]]\naddress = 3\ngsd = 'a.gsd'");
  std::filesystem::copy_file("examples/running_light/et200b.gsd", folder / "wired/a.gsd");

  EXPECT_THAT(takt(1, {"load", "cut.plc"}).err, HasSubstr("truncated"));
  EXPECT_THAT(takt(1, {"load", "text.plc"}).err, HasSubstr("not a Takt bundle"));
  EXPECT_THAT(takt(1, {"load", "other.plc"}).err, HasSubstr("damaged"));
  EXPECT_THAT(takt(1, {"load", "wired"}).err, HasSubstr("does not exist"));
  EXPECT_THAT(takt(1, {"rollback"}).err, HasSubstr("no previous program"));
  EXPECT_TRUE(scans());
  EXPECT_THAT(values(), ElementsAre(5, 50));
}

TEST_F(States, RetainedDataSurvivesEditsAndWhatIsLostIsKept) {
  const std::string first = build("first", "PROGRAM main VAR RETAIN a : INT; b : INT; END_VAR END_PROGRAM");
  takt(0, {"load", first});
  takt(0, {"write", "main.a", "-3"});
  takt(0, {"write", "main.b", "4"});
  const Outcome edit = takt(
      0, {"load",
          build("second", "PROGRAM main VAR x : LREAL; END_VAR VAR RETAIN b : BOOL; a : DINT; END_VAR END_PROGRAM")});
  EXPECT_THAT(edit.out, AllOf(HasSubstr("lost"), HasSubstr("main.b")));
  EXPECT_EQ(line({"read", "main.a", "main.b"}), "-3\nFALSE");

  const std::string log = takt(0, {"logs"}).out;
  const std::size_t start = log.find("are kept in ") + std::string("are kept in ").size();
  const std::string kept = log.substr(start, log.find('\n', start) - start);
  takt(0, {"rollback", "--stopped"});
  takt(0, {"retain", "import", kept});
  EXPECT_THAT(numbers({"main.a", "main.b"}), ElementsAre(-3, 4));
}

TEST_F(States, DamagedRetainedDataNeverBecomesZerosByItself) {
  load_and_set();
  takt(0, {"stop"});
  takt(0, {"write", "main.parts", "51"});
  takt(0, {"start"});
  end_daemon();
  damage("plc/retained.dat");
  damage("plc/retained.old");
  start_daemon();
  EXPECT_THAT(takt(0, {"status"}).out, AllOf(HasSubstr("FAULT"), HasSubstr("damaged")));
  takt(1, {"start"});
  takt(1, {"reset"});
  takt(1, {"load", "main.st"});
  EXPECT_TRUE(is_in("FAULT"));
  takt(0, {"reset", "--cold"});
  takt(0, {"start"});
  EXPECT_THAT(values(), ElementsAre(0, 7));
}

TEST_F(States, AFullDiskIsReportedAndTheProgramRunsOn) {
  takt(0, {"load", "main.st"});
  const auto limit_files = [&](rlim_t size) {
    const rlimit limit{size, RLIM_INFINITY};
    ASSERT_EQ(prlimit(daemon->id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  };
  const auto is_reported = [&] { return takt(0, {"status"}).out.find("not being saved") != std::string::npos; };
  limit_files(10);
  takt(0, {"write", "main.parts", "50"});
  EXPECT_TRUE(eventually(is_reported));
  takt(1, {"load", write_program("more : INT;")});
  EXPECT_TRUE(scans());

  limit_files(RLIM_INFINITY);
  EXPECT_TRUE(eventually([&] { return !is_reported(); }));
  kill_and_restart();
  EXPECT_THAT(values(), ElementsAre(0, 50));
  EXPECT_THAT(takt(0, {"status"}).out, Not(HasSubstr("cannot")));
}

TEST_F(States, ARetainedTimerGoesOnFromWhereItWas) {
  takt(0, {"load", build("timed", R"(PROGRAM main VAR RETAIN t : TON; END_VAR VAR ms, first : DINT := -1; END_VAR
    t(IN := TRUE, PT := T#1d); ms := TIME_TO_DINT(t.ET); IF first = -1 THEN first := ms; END_IF; END_PROGRAM)")});
  ASSERT_TRUE(eventually([&] { return numbers({"main.ms"})[0] >= 300; }));
  takt(0, {"stop"});
  const std::int64_t before = numbers({"main.ms"})[0];
  kill_and_restart();
  takt(0, {"start"});
  ASSERT_TRUE(eventually([&] { return numbers({"main.first"})[0] != -1; }));
  EXPECT_GE(numbers({"main.first"})[0], before);
}

TEST_F(States, AFolderOfFormat1StillOpens) {
  if (utsname system{}; uname(&system) != 0 || std::string_view(system.machine) != "x86_64") {
    GTEST_SKIP() << "the sample is x86_64 code";
  }
  end_daemon();
  const std::string checksum = "5d9d60673186fa03ae5c6474f1e20567694034e722fa329b93d0f608c3182813";
  std::filesystem::copy_file("tests/cli/samples/format1-x86_64.plc", folder / ("plc/programs/" + checksum + ".plc"));
  folder.write("plc/controller.json", R"({"format": 1, "program": {"name": "sample", "checksum": ")" + checksum + R"("},
    "previous": null, "state": "STOP", "fault": null, "cold": false, "had_forces": false})");
  folder.write("plc/log.jsonl",
               R"({"number":7,"time":"2024-02-29T08:30:00.000Z","severity":"info","who":"panel","message":"stopped"})"
               "\n{\"number\":8,\"ti");
  start_daemon({"--simulate"});
  EXPECT_TRUE(is_in("STOP"));
  EXPECT_EQ(line({"read", "main.count"}), "0");
  end_daemon();
  start_daemon({"--simulate"});
  EXPECT_THAT(takt(0, {"logs"}).out, AllOf(HasSubstr("panel: stopped"), HasSubstr("resumed sample in STOP")));
}

TEST_F(States, AFolderOfALaterReleaseIsLeftUntouched) {
  end_daemon();
  folder.write("plc/controller.json", R"({"format": 2})");
  const Outcome outcome = TaktProcess(folder.path(), {"--state", "plc"}, nullptr, "taktd").wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("a later version"));
  EXPECT_EQ(folder.read("plc/controller.json"), R"({"format": 2})");
}

TEST_F(States, ARunInTheForegroundIsAControllerToo) {
  end_daemon();
  TaktProcess run(folder.path(), {"run", "main.st", "--state", "plc"});
  ASSERT_TRUE(run.says("Running main"));
  ASSERT_TRUE(eventually([&] { return is_in("RUN"); }));
  set();
  takt(0, {"write", "main.divisor", "0"});
  EXPECT_TRUE(run.says("division by zero"));
  takt(0, {"reset"});
  takt(0, {"start"});
  EXPECT_TRUE(scans());
  run.send(SIGINT);
  EXPECT_EQ(run.wait().status, 0);
  EXPECT_THAT(takt(0, {"retain", "export"}).out, HasSubstr("main.parts := 50;"));
}

}  // namespace
}  // namespace takt::cli

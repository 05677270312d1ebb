#include <nlohmann/json.hpp>

#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class OnlineChange : public ControllerFixture {
 protected:
  nlohmann::json status() const { return nlohmann::json::parse(takt(0, {"status", "--json"}).out); }

  /// A project whose one output is always on, and whose plant model counts how often it goes off.
  std::string build_with_station(const std::string& name, const std::string& source, const char* address = "22") const {
    folder.write(name + "/main.st", source);
    folder.write(name + "/plant.st", R"(PROGRAM plant VAR drop : F_TRIG; drops AT %IB0 : USINT; END_VAR
      drop(CLK := %QX0.0); drops := drops + BOOL_TO_USINT(drop.Q); END_PROGRAM)");
    folder.write(name + "/takt.toml",
                 std::string("simulation.plant = 'plant.st'\n[[profibus]]\nport = 'none'\nbaud = 187500\n") +
                     "[[profibus.slave]]\nname = 'panel'\ngsd = 'station.gsd'\naddress = " + address);
    std::filesystem::copy_file("examples/running_light/et200b.gsd", folder / name / "station.gsd");
    takt(0, {"build", name, "-o", name + ".plc"});
    return name + ".plc";
  }
};

/// The timer's time moves on by whole cycles: none if a scan is doubled, several if cycles are left out.
std::string self_checking(const std::string& variables) {
  return "PROGRAM Control VAR " + variables + R"( END_VAR
    VAR clock : TON; before : TIME; doubled, left_out, stray : DINT; END_VAR
    INITIAL_STEP first: END_STEP
    TRANSITION FROM first TO working := TRUE; END_TRANSITION
    STEP working: work(N); begin(P); END_STEP
    ACTION begin: target := REF(table[2]); entries := entries + 1; END_ACTION
    ACTION work:
      clock(IN := TRUE, PT := T#100d);
      IF scans > 0 THEN
        doubled := doubled + BOOL_TO_DINT(clock.ET <= before);
        left_out := left_out + TIME_TO_DINT(clock.ET - before) / 10 - 1;
      END_IF;
      before := clock.ET;
      scans := scans + 1;
      IF target <> NULL THEN target^ := target^ + 1; END_IF;
      stray := stray + BOOL_TO_DINT(table[2] <> scans OR working.T <> clock.ET);
      %QX0.0 := TRUE;
    END_ACTION
  END_PROGRAM)" +
         every("10ms");
}

TEST_F(OnlineChange, AMappingFollowsItsVariable) {
  end_daemon();
  start_daemon({"--simulate"});
  const auto build_mapped = [&](const std::string& name, const std::string& before, const std::string& bit) {
    return build_with_station(
        name, "PROGRAM main VAR " + before + R"( lamp : BOOL; drops : USINT; END_VAR
      lamp := NOT %MX0.0; END_PROGRAM)",
        ("22\nmap = [{variable = 'main.drops', input = '0.0'}, {variable = 'main.lamp', output = '0.0." + bit + "'}]")
            .c_str());
  };
  const auto reads = [&](const std::string& name, const std::string& value) {
    return eventually([&] { return takt(0, {"read", name}).out == value + "\n"; });
  };
  takt(0, {"load", build_mapped("a", "", "0")});
  EXPECT_TRUE(reads("%QX1.22.0.0.0", "TRUE"));
  takt(0, {"force", "%IB1.22.0.0", "40"});
  EXPECT_TRUE(reads("main.drops", "40"));

  takt(0, {"load", build_mapped("b", "padding : ARRAY[1..9] OF DINT;", "0"), "--online"});
  takt(0, {"force", "%IB1.22.0.0", "41"});
  EXPECT_TRUE(reads("main.drops", "41"));
  takt(0, {"write", "%MX0.0", "TRUE"});
  EXPECT_TRUE(reads("%QX1.22.0.0.0", "FALSE"));
  EXPECT_EQ(takt(0, {"read", "main.padding[1]"}).out, "0\n");
  EXPECT_THAT(takt(1, {"load", build_mapped("c", "", "1"), "--online"}).err, HasSubstr("the mappings, buses"));
  EXPECT_THAT(takt(1, {"read", "%IB1.23.0.0"}).err, HasSubstr("it has 22"));
}

TEST_F(OnlineChange, AHundredLoseAndDoubleNoScan) {
  end_daemon();
  start_daemon({"--simulate"});
  const std::array bundles{
      build_with_station("a",
                         self_checking("scans, entries : DINT; table : ARRAY[1..3] OF DINT; target : REF_TO DINT;")),
      build_with_station(
          "b",
          self_checking("extra : STRING; target : REF_TO DINT; table : ARRAY[-5..9] OF DINT; entries, scans : LINT;")),
      build_with_station(
          "c", self_checking(
                   "table : ARRAY[2..2] OF DINT; other : TON; scans : DINT; target : REF_TO DINT; entries : INT;"))};
  takt(0, {"load", bundles[0]});
  ASSERT_TRUE(eventually([&] { return numbers({"main.scans"})[0] > 5; }));
  for (std::size_t round = 1; round <= 100; ++round) {
    takt(0, {"load", "--online", bundles.at(round % bundles.size())});
  }
  EXPECT_EQ(numbers({"%IB0"})[0], 0) << "the output dropped";
  takt(0, {"stop"});

  const nlohmann::json task = status()["tasks"][0];
  const std::vector<std::int64_t> seen =
      numbers({"main.scans", "main.left_out", "main.doubled", "main.stray", "main.entries"});
  EXPECT_EQ(seen[0], task["scans"]);
  // A busy test machine makes a task late now and then, which is counted. Nothing else may leave a cycle out.
  EXPECT_LE(seen[1], task["overruns"]);
  EXPECT_THAT(std::span(seen).subspan(2), ElementsAre(0, 0, 1));
  const std::string log = folder.read("plc/log.jsonl");
  EXPECT_EQ(log.find("panel:"), log.rfind("panel: online"));
  EXPECT_EQ(log.find("panel:"), log.rfind("panel:"));
}

TEST_F(OnlineChange, SaysWhatChangesAndADryRunChangesNothing) {
  takt(0,
       {"load", build("old", "PROGRAM Control VAR kept : INT := 1; gone : BOOL; END_VAR END_PROGRAM" + every("10ms"))});
  takt(0, {"write", "main.kept", "5"});
  const std::string changed =
      build("new", "PROGRAM Control VAR fresh : INT := 3; kept : DINT := 2; END_VAR END_PROGRAM" + every("20ms"));
  const auto lists_changes =
      AllOf(HasSubstr("main.fresh"), HasSubstr("main.gone"), HasSubstr("INT to DINT"), HasSubstr("every T#20ms"));
  EXPECT_THAT(takt(0, {"load", "--online", "--dry-run", changed}).out, lists_changes);
  EXPECT_EQ(line({"read", "main.gone"}), "FALSE");
  EXPECT_THAT(takt(0, {"load", "--online", changed}).out, lists_changes);
  EXPECT_THAT(numbers({"main.kept", "main.fresh"}), ElementsAre(5, 3));

  takt(0, {"rollback", "--online"});
  EXPECT_EQ(line({"read", "main.kept", "main.gone"}), "5\nFALSE");
  kill_and_restart();
  EXPECT_EQ(line({"read", "main.kept", "main.gone"}), "1\nFALSE");
}

TEST_F(OnlineChange, RefusesAForceThatWouldMeanSomethingElse) {
  const auto program = [](const std::string& modes, const std::string& bounds) {
    return "TYPE Mode : INT (" + modes + "); Unit : STRUCT state : Mode; valves : ARRAY[" + bounds +
           "] OF BOOL; END_STRUCT; END_TYPE PROGRAM main VAR u : Unit; n : DINT; END_VAR n := n + 1; END_PROGRAM";
  };
  takt(0, {"load", build("old", program("clean := 1, cut := 2", "1..3"))});
  takt(0, {"force", "main.u", "(state := 1, valves := [FALSE, TRUE, FALSE])"});
  const auto refusal = [&](const std::string& bundle) { return takt(1, {"load", "--online", bundle}).err; };
  EXPECT_THAT(refusal(build("shifted", program("clean := 1, cut := 2", "0..2"))), HasSubstr("other indices"));
  EXPECT_THAT(refusal(build("swapped", program("clean := 2, cut := 1", "1..3"))), HasSubstr("another value"));
  takt(0, {"load", "--online", build("longer", program("clean := 1, cut := 3", "1..3"))});

  takt(0, {"force", "main.u", "(state := clean)"});
  takt(0, {"load", "--online", build("both", program("clean := 2, cut := 1", "0..2"))});
  EXPECT_THAT(numbers({"main.u.state"}), ElementsAre(2));
}

TEST_F(OnlineChange, RefusesWhatIsUnsafeAndTheProgramGoesOn) {
  const auto program = [](const std::string& variables) {
    return "PROGRAM main VAR count : DINT; " + variables + " END_VAR count := count + 1; END_PROGRAM";
  };
  takt(0, {"load", build("old", program("level : DINT := 70000; pump : BOOL;"))});
  takt(0, {"force", "main.pump", "TRUE"});
  const auto refusal = [&](const std::string& bundle) { return takt(1, {"load", "--online", bundle}).err; };
  EXPECT_THAT(refusal(build("unrelated", program("level : STRING; pump : BOOL;"))), HasSubstr("main.level"));
  EXPECT_THAT(refusal(build("narrow", program("level : INT; pump : BOOL;"))), HasSubstr("main.level"));
  EXPECT_THAT(refusal(build("unforced", program("level : DINT;"))), HasSubstr("a force"));
  EXPECT_THAT(refusal(build_with_station("wired", program("level : DINT; pump : BOOL;"))), HasSubstr("devices differ"));
  EXPECT_TRUE(scans());
  EXPECT_TRUE(status()["previous"].is_null());

  takt(0, {"load", "--online", build("moved", program("pump : BOOL; level : LINT; END_VAR VAR_TEMP t : INT;") + " ")});
  takt(1, {"write", "main.pump", "FALSE"});
  EXPECT_THAT(status()["forces"].dump(), HasSubstr("main.pump"));
  EXPECT_THAT(takt(0, {"logs"}).out, Not(HasSubstr("stopped")));
}

}  // namespace
}  // namespace takt::cli

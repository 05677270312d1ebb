#include "runtime/simulation/simulation.hpp"

#include <gmock/gmock.h>

#include "runtime/testing/junit.hpp"
#include "tests/runtime/hand_made_program.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Simulation : public testing::Test {
 protected:
  std::string run(const SimulationOptions& options) {
    OutputStream csv(folder / "out.csv");
    result = simulate(bundle, options, csv);
    return folder.read("out.csv");
  }

  /// The rows of three scans, without the header.
  std::string rows(const std::string& inputs, const std::string& watch) {
    const std::string csv = run({.scans = 3, .watch = {watch}, .inputs = text::SourceFile("in.csv", inputs)});
    return csv.substr(csv.find('\n') + 1);
  }

  std::string refusal(const std::string& inputs) {
    return support::input_error_of([&] { rows(inputs, "level"); });
  }

  Bundle bundle = hand_made::make_bundle();
  support::ScratchFolder folder;
  SimulationResult result;
};

TEST_F(Simulation, PrintsARowAfterEachScan) {
  EXPECT_EQ(run({.scans = 2, .watch = {"MAIN.count, main.grid[1,0]", "%QX0.0"}}),
            "scan,time_ms,MAIN.count,\"main.grid[1,0]\",%QX0.0\n1,0,1,0,FALSE\n2,10,2,0,FALSE\n");
}

TEST_F(Simulation, ADurationEndsBeforeTheScanAtItsEnd) {
  EXPECT_EQ(run({.duration = 1s, .watch = {"main.count"}, .last_only = true}),
            "scan,time_ms,main.count\n100,990,100\n");
  bundle.program.description.tasks[0].interval = 125us;
  EXPECT_EQ(run({.duration = 251us, .watch = {"level"}}), "scan,time_ms,level\n1,0,0\n2,0.125,0\n3,0.25,0\n");
}

TEST_F(Simulation, RefusesMoreScansThanTheClockHolds) {
  bundle.program.description.tasks[0].interval = 24h;
  EXPECT_THAT(run({.scans = 36500, .watch = {"level"}, .last_only = true}), HasSubstr("36500,3153513600000,"));
  EXPECT_THAT(support::input_error_of([&] { run({.scans = 36501}); }), HasSubstr("limit of 100 years"));
}

TEST_F(Simulation, WatchesTheElementaryVariablesByDefault) {
  EXPECT_THAT(run({.scans = 1}), AllOf(HasSubstr("scan,time_ms,main.flag,main.small,"),
                                       HasSubstr(",main.wide,main.lamp,Level,cpu1.counter,%IB0,%QB0\n")));
}

TEST_F(Simulation, ThePlantRunsBeforeEachScan) {
  EXPECT_EQ(run({.scans = 2, .watch = {"%QB0"}, .with_plant = true}), "scan,time_ms,%QB0\n1,0,1\n2,10,2\n");
  bundle.program.description.plant_entry.clear();
  EXPECT_THAT(support::input_error_of([&] { run({.scans = 1, .with_plant = true}); }), HasSubstr("no plant model"));
}

TEST_F(Simulation, AFaultEndsItAfterTheLastWholeScan) {
  EXPECT_EQ(rows("scan,main.flag\n2,TRUE", "main.count"), "1,0,1\n");
  ASSERT_TRUE(result.fault);
  EXPECT_EQ(result.fault->scan, 2U);
}

TEST_F(Simulation, InputsAreWrittenOnceBeforeTheirScan) {
  EXPECT_EQ(rows("scan,%IB0,main.count\n3,9,\n2,,50\n1,7\n", "%QB0,main.count"), "1,0,7,1\n2,10,7,51\n3,20,9,52\n");
  EXPECT_EQ(rows("time_ms,level\n0.001,1\n2.0E+01,2\n20.001,3\n", "level"), "1,0,0\n2,10,1\n3,20,2\n");
}

TEST_F(Simulation, InputsMayBeSavedInManyWays) {
  for (const char* const inputs : {
           "scan,main.ratio,\"main.grid[1,0]\",main.lamp\n2,1.5,-4,TRUE\n",
           "scan,main.ratio,main.grid[1,0],main.lamp\n2,\"1,5\",-4.0,1",
           "Scan inputs, \"draft\n\n;;\n SCAN ; main.ratio ; main.grid[1,0] ; %QX0.1 ;\n;;\n\n2;1,5;\u22124;WAHR;;\n",
           "sep=:\nscan:main.ratio:main.grid[1,0]:main.lamp\n2:1,5:-4:true\n",
           "\"scan\"\t\"main.ratio\"\t\"main.grid[1,0]\"\t\"main.lamp\"\n\"2\"\t\"15E-1\"\t\"-4\"\t\"True\"\n",
           ",scan,time_ms,main.ratio,,main.grid[1,0],main.lamp\n,2,10,1.500,,-4,TRUE\n",
           "time_ms;main.ratio;main.grid[1,0];main.lamp\n9,5;1,500;-4;1\n",
       }) {
    EXPECT_EQ(rows(inputs, "main.ratio,main.grid[1,0]"), "1,0,0.0,0\n2,10,1.5,-4\n3,20,1.5,-4\n") << inputs;
  }
}

TEST_F(Simulation, StringsStayTextInBothDirections) {
  EXPECT_EQ(rows("scan,main.label,main.wide\n1,=1+1,=A1\n2,\"'a,$N\"\"'\",\"\"\"$$\"\"\"\n3,'',\"x\"\"\"\n",
                 "main.label,main.wide"),
            "1,0,'=1+1',\"\"\"=A1\"\"\"\n2,10,\"'a,$N\"\"'\",\"\"\"$$\"\"\"\n3,20,'',\"\"\"x$\"\"\"\"\"\n");
}

TEST_F(Simulation, WrongOrAmbiguousInputsNameLineValueAndFix) {
  for (const auto& [inputs, place, message] : std::initializer_list<std::array<const char*, 3>>{
           {"", "1:1", "there is no header"},
           {"step,level\n1,2", "1:1", "there is no header"},
           {"scan,levle\n", "1:6", "did you mean 'Level'?"},
           {"scan,level,LEVEL\n", "1:12", "'Level' has two columns"},
           {"scan,main.limit\n", "1:6", "is a constant"},
           {"scan,level\n0,1", "2:1", "the first scan is 1"},
           {"scan,level\n,1", "2:2", "this row has no 'scan'"},
           {"time_ms,level\n-1,1", "2:1", "is not a time in milliseconds"},
           {"time_ms,level\n1s5,1", "2:1", "is not a time in milliseconds"},
           {"scan,main.ratio\n1,1,5", "2:5", "in double quotes"},
           {"scan;main.ratio\n1;1.234", "2:3", "write 1.2340 for the fraction, or 1234"},
           {"scan;main.ratio\n1;1,234", "2:3", "write 1,2340 for the fraction, or 1234"},
           {"scan;main.ratio\n1;0,5\n2;1.234", "3:3", "'1.234' is ambiguous"},
           {"scan,main.ratio\n1,0.5\n2,\"1,234\"", "3:3", "'1,234' is ambiguous"},
           {"scan;main.ratio\n1;1.234,5", "2:3", "without separators of thousands"},
           {"scan;level\n1;1.000", "2:3", "without separators of thousands"},
           {"scan,main.small\n1,5\n999,200", "3:5", "its range is -128 to 127"},
           {"scan,main.day\n1,01/02/2024", "2:3", "year-month-day"},
           {"scan,main.label\n1,abc'", "2:3", "lacks its quotes"},
           {"scan,level\n1,\"2\n2,3", "2:3", "never closed"},
           {"scan,level\n1,\"2\"3", "2:6", "after its closing quote"}}) {
    EXPECT_THAT(refusal(inputs), AllOf(HasSubstr(std::string("in.csv:") + place + ": error"), HasSubstr(message)));
    EXPECT_EQ(folder.read("out.csv"), "");
  }
}

TEST_F(Simulation, TheValueChangeDumpHoldsOnlyChanges) {
  run({.scans = 4,
       .watch = {"main.pumps[2],main.ratio,%QX0.0,main.label"},
       .inputs =
           text::SourceFile("in.csv", "scan,main.pumps[2].speed,main.ratio,%IB0,main.label\n3,-2,0.5,1,'$$end a'"),
       .vcd = folder / "out.vcd"});
  EXPECT_EQ(folder.read("out.vcd"), R"($version Takt $end
$timescale 1 ms $end
$scope module plc $end
$var wire 1 A %QX0_0 $end
$scope module main $end
$var real 64 B ratio $end
$var string 1 C label $end
$scope module pumps(2) $end
$var wire 1 D running $end
$var integer 16 E speed $end
$var wire 1 F valve $end
$upscope $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
$dumpvars
0A
r0.0 B
s'variantA' C
0D
b0 E
0F
$end
#20
1A
r0.5 B
s'$$end\040a' C
b1111111111111110 E
#40
)");
}

TEST(JUnit, CountsVerdictsAndKeepsTextAsText) {
  using Verdict = TestResult::Verdict;
  const std::vector<TestResult> results{{"good", {"a&b.st", 3}, Verdict::passed, "", "", 1500ms},
                                        {"bad", {"ł.st", 9}, Verdict::failed, "\"<x>\x01", "]]></failure>\xFF"},
                                        {"stuck", {}, Verdict::timed_out}};
  EXPECT_THAT(junit_report("plc", results),
              AllOf(HasSubstr(R"(<testsuite name="plc" tests="3" failures="1" errors="1" time="1.500">)"),
                    HasSubstr(R"(<testcase name="good" classname="plc" file="a&amp;b.st" line="3" time="1.500" />)"),
                    HasSubstr("file=\"ł.st\""), HasSubstr("message=\"&quot;&lt;x"), Not(HasSubstr("\x01")),
                    HasSubstr(">]]&gt;&lt;/failure&gt;?</failure>"), HasSubstr("<error ")));
}

}  // namespace
}  // namespace takt::runtime

#include <gmock/gmock.h>

#include "io/profibus/configuration.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/testing/test_runner.hpp"
#include "tests/project/rack_project.hpp"
#include "tests/support/input_error.hpp"

namespace takt::project {
namespace {

using compiler::Goal;
using io::profibus::Number;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Mappings : public testing::Test, protected RackProject {
 protected:
  static std::string program(const std::string& body = "") {
    return R"(TYPE Colour : (red, green); END_TYPE
      PROGRAM main VAR CONSTANT limit : INT := 5; END_VAR
      VAR on, off : BOOL; b : BYTE; n, m : INT; r : REAL; t : TIME; timer : TON; tint : Colour; part : INT(0..9);
        flags : ARRAY[1..12] OF BOOL; row : ARRAY[1..2] OF INT; fixed AT %MW0 : INT; END_VAR
      )" + body +
           " END_PROGRAM";
  }

  /// Runs the tests among the sources, and gives their reports.
  std::string failures(const std::string& source, const std::string& settings) const {
    std::string reports;
    run_tests(bundle(source, settings, Goal::tests), {},
              [&](const runtime::TestResult& result) { reports += result.report; });
    return reports;
  }
};

TEST_F(Mappings, TheDriverConvertsWhatIsMapped) {
  const io::Configuration io = bundle(program(),
                                      input("MAIN.R", "2.0") + input("main.row", "4.1") + input("main.on", "2.0.7") +
                                          output("main.flags", "3.0.2") + output("main.tint", "4.0"),
                                      Goal::check)
                                   .io;
  const io::profibus::SlaveConfiguration& slave = io.profibus.at(0).slaves.at(0);
  EXPECT_THAT(slave.input_numbers, ElementsAre(Number{1, 4}, Number{6, 2}, Number{8, 2}));
  EXPECT_EQ(slave.output_numbers.front(), (Number{3, 2}));
  EXPECT_EQ(io.mappings.at(0), (io::Mapping{"main.r", io::Flow::input, 1, 0, 32, 1}));
  EXPECT_EQ(io.mappings.at(2), (io::Mapping{"main.on", io::Flow::input, 4, 7, 1, 1}));
  EXPECT_EQ(io.mappings.at(3), (io::Mapping{"main.flags", io::Flow::output, 1, 2, 1, 12}));
}

TEST_F(Mappings, WrongOnesNameTheirLineAndCause) {
  const std::vector<std::array<std::string, 3>> cases{
      {input("main.timr", "0.0"), "9:12: error[E703]", "did you mean 'main.timer'?"},
      {input("main.t", "4.0"), "9:12: error[E603]", "it is of type TIME"},
      {input("main.timer", "4.0"), "9:12: error[E603]", "map its members"},
      {output("main.limit", "4.0"), "9:12: error[E603]", "is a constant"},
      {input("main.fixed", "4.0"), "9:12: error[E603]", "has an address already"},
      {input("%IB0", "4.0"), "9:12: error[E603]", "has an address already"},
      {input("main.tint", "4.0"), "9:12: error[E603]", "may send a value outside"},
      {input("main.part", "4.0"), "9:12: error[E603]", "may send a value outside"},
      {input("main.on", "0.0"), "10:9: error[E603]", "needs a bit"},
      {input("main.n", "4.0.1"), "10:9: error[E603]", "takes whole bytes"},
      {input("main.r", "4.13"), "10:9: error[E603]", "it takes 4 bytes, and the inputs of module 4"},
      {input("main.flags", "4.14.5"), "10:9: error[E603]", "it takes 3 bytes"},
      {input("main.b", "1.0"), "10:9: error[E603]", "has no inputs"},
      {input("main.b", "4"), "10:9: error[E603]", "MODULE.BYTE"},
      {input("main.on", "0.0.8"), "10:9: error[E603]", "a bit is 0 to 7"},
      {input("main.b", "0.0") + "output = '1.0'", "11:10: error[E603]", "either 'input' or 'output'"},
      {"[[profibus.slave.map]]\ninput = '0.0'", "8:1: error[E603]", "'variable' is missing"},
      {input("main.row", "4.0") + input("main.row[2]", "2.0"), "12:12: error[E603]", "two inputs feed"},
      {output("main.n", "3.0") + output("main.on", "3.1.0"), "12:12: error[E603]",
       "overlaps that of 'main.n', in line 9"},
      {input("main.n", "4.0") + input("main.m", "4.1"), "12:12: error[E603]", "cannot be in order for both"}};
  for (const auto& [settings, start, message] : cases) {
    EXPECT_THAT(messages_of(build(program(), settings)), AllOf(HasSubstr("takt.toml:" + start), HasSubstr(message)));
  }
}

TEST_F(Mappings, NoAddressOfTheProgramChangesItsMeaning) {
  const auto messages = [&](const std::string& body, const std::string& settings) {
    return messages_of(build(program(body), settings));
  };
  EXPECT_THAT(messages("m := %IW5;", input("main.n", "4.0")), HasSubstr("order of the bytes that %IW5 stands for"));
  EXPECT_THAT(messages("m := %IW1.22.4.0;", input("main.n", "4.0")), HasSubstr("order of the bytes"));
  EXPECT_THAT(messages("on := %IX2.0;", input("main.flags", "2.0")), HasSubstr("order of the bytes"));
  EXPECT_THAT(messages("b := %IB1;", input("main.n", "2.1")), HasSubstr("order of the bytes"));
  EXPECT_EQ(messages("m := %IW1; b := %IB7;", input("main.n", "2.0") + input("main.on", "2.0.0")), "");
  EXPECT_THAT(messages("%QB0 := 1;", output("main.on", "1.0.3")), HasSubstr("overlaps %QB0"));
  EXPECT_EQ(messages("%QX0.2 := %QX0.3;", output("main.on", "1.0.3")), "");
}

TEST_F(Mappings, InVirtualTimeTheVariableOrItsChannelCanBeSet) {
  EXPECT_EQ(failures(R"(
    PROGRAM main
      VAR level : INT := 7; twice : DINT; keys, lamps : ARRAY[0..9] OF BOOL; label : STRING[4] := 'full'; END_VAR
      twice := level * 2; lamps := keys;
    END_PROGRAM
    TEST by_name
      ASSERT_EQUAL(0, main.level);
      main.level := 258; WAIT_SCANS(3);
      ASSERT_EQUAL(516, main.twice);
      ASSERT_EQUAL(16#02, %QB1.22.4.2); ASSERT_EQUAL(16#04, %QB1.22.4.3);
    END_TEST
    TEST by_channel
      %IB1.22.4.0 := 16#FF; %IB1.22.4.1 := 16#FE; WAIT_SCANS(1);
      ASSERT_EQUAL(-2, main.level);
      %IW1.22.4.0 := 300; WAIT_SCANS(1);
      ASSERT_EQUAL(600, %QD1.22.4.0);
    END_TEST
    TEST bits
      main.keys[0] := TRUE; %IX1.22.2.1.1 := TRUE; WAIT_SCANS(1);
      ASSERT(main.keys[9]);
      ASSERT_EQUAL(2#100, %QB1.22.3.0); ASSERT_EQUAL(2#1000, %QB1.22.3.1);
    END_TEST
    TEST text
      main.label := 'a'; WAIT_SCANS(1);
      ASSERT_EQUAL(16#61, %QB1.22.4.4); ASSERT_EQUAL(0, %QB1.22.4.6);
    END_TEST)",
                     input("main.level", "4.0") + output("main.twice", "4.0") + input("main.keys", "2.0") +
                         output("main.lamps", "3.0.2") + output("main.label", "4.4")),
            "");
}

TEST_F(Mappings, ThePlantModelAndEveryLanguageReachChannels) {
  folder.write("plant.st", R"(PROGRAM plant VAR flow AT %ID1.22.4.0 : REAL; END_VAR
    IF %QX1.22.1.0.0 THEN flow := flow + 0.5; END_IF; END_PROGRAM)");
  EXPECT_EQ(failures(R"(
    PROGRAM Control VAR flow : REAL; valve AT %Q* : BOOL; END_VAR
      LDN %IX1.22.0.0.1
      ST valve
    END_PROGRAM
    CONFIGURATION c TASK t(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM main WITH t : Control;
      VAR_CONFIG main.valve AT %QX1.22.1.0.0 : BOOL; END_VAR
    END_CONFIGURATION
    TEST fills WITH PLANT
      WAIT_SCANS(4); ASSERT_EQUAL(1.5, main.flow);
      %IX1.22.0.0.1 := TRUE; WAIT_SCANS(4); ASSERT_EQUAL(2.0, main.flow);
    END_TEST)",
                     input("main.flow", "4.0") + "[simulation]\nplant = 'plant.st'"),
            "");
}

TEST_F(Mappings, EachHasTheTaskThatDealsWithItsVariable) {
  const runtime::Bundle built = bundle(
      R"(
    FUNCTION_BLOCK Inner VAR x : BOOL; END_VAR END_FUNCTION_BLOCK
    PROGRAM Slow VAR own : BOOL; block : Inner; END_VAR result := common AND rare; END_PROGRAM
    PROGRAM Fast VAR x : BOOL; END_VAR x := result AND common; END_PROGRAM
    PROGRAM Event VAR x : BOOL; END_VAR x := rare AND solely AND start; END_PROGRAM
    CONFIGURATION c VAR_GLOBAL result, common, rare, solely, start, unused : BOOL; END_VAR
      TASK low(INTERVAL := T#50ms, PRIORITY := 9); TASK high(INTERVAL := T#5ms, PRIORITY := 2);
      TASK alarm(SINGLE := start, PRIORITY := 0);
      PROGRAM a WITH low : Slow(block WITH high); PROGRAM b WITH high : Fast; PROGRAM e WITH alarm : Event;
    END_CONFIGURATION)",
      input("a.own", "0.0.0") + input("a.block.x", "0.0.1") + output("result", "1.0.0") + input("common", "0.0.2") +
          input("rare", "0.0.3") + input("solely", "0.0.4") + input("start", "0.0.5") + output("unused", "1.0.1"),
      Goal::check);
  const std::vector<iec_lib::TaskDescription>& tasks = built.program.description.tasks;
  EXPECT_THAT(tasks.at(0).mappings, ElementsAre(0, 2, 4));
  EXPECT_THAT(tasks.at(1).mappings, ElementsAre(1, 3, 6, 7));
  EXPECT_THAT(tasks.at(2).mappings, ElementsAre(5));

  EXPECT_THAT(messages_of(build(R"(PROGRAM p END_PROGRAM CONFIGURATION c VAR_GLOBAL go : BOOL; END_VAR
    TASK t(SINGLE := go, PRIORITY := 0); PROGRAM main WITH t : p; END_CONFIGURATION)",
                                input("go", "0.0.0"))),
              HasSubstr("every task waits for an event"));
}

TEST_F(Mappings, AGlobalOfSeveralResourcesStaysWithItsOwn) {
  const runtime::Bundle built = bundle(R"(
    PROGRAM Pump VAR_EXTERNAL run : BOOL; END_VAR run := TRUE; END_PROGRAM
    CONFIGURATION c
      RESOURCE left ON PLC VAR_GLOBAL run : BOOL; END_VAR
        TASK t(INTERVAL := T#5ms, PRIORITY := 1); PROGRAM a WITH t : Pump; END_RESOURCE
      RESOURCE right ON PLC VAR_GLOBAL run : BOOL; END_VAR
        TASK t(INTERVAL := T#5ms, PRIORITY := 2); PROGRAM b WITH t : Pump; END_RESOURCE
    END_CONFIGURATION)",
                                       output("right.run", "1.0.0") + output("left.run", "1.0.1"), Goal::check);
  EXPECT_THAT(built.program.description.tasks.at(0).mappings, ElementsAre(1));
  EXPECT_THAT(built.program.description.tasks.at(1).mappings, ElementsAre(0));
}

TEST_F(Mappings, ABundleStoresAndChecksThem) {
  const runtime::Bundle good = bundle(program(), input("main.r", "4.0") + output("main.flags", "4.0.1"));
  EXPECT_EQ(runtime::decode_bundle(encode_bundle(good), "a.plc").io, good.io);
  EXPECT_THAT(encode_bundle(bundle(program())), testing::Not(HasSubstr("\"mappings\"")));
  using Damage = void (*)(runtime::Bundle&);
  for (const auto& [damage, message] : std::initializer_list<std::pair<Damage, const char*>>{
           {[](runtime::Bundle& b) { b.io.mappings[0].variable = "main.gone"; }, "has no member 'gone'"},
           {[](runtime::Bundle& b) { b.io.mappings[0].variable = "main.n"; }, "another size"},
           {[](runtime::Bundle& b) { b.io.mappings[0].byte = 18; }, "does not fit a device's data"},
           {[](runtime::Bundle& b) { b.io.mappings[0].width = 24; }, "does not fit a device's data"},
           {[](runtime::Bundle& b) { b.program.description.tasks[0].mappings = {0}; }, "exactly one task"},
           {[](runtime::Bundle& b) { b.program.description.tasks[0].mappings.push_back(2); }, "unknown mapping"}}) {
    runtime::Bundle damaged = good;
    damage(damaged);
    EXPECT_THAT(support::input_error_of([&] { runtime::decode_bundle(encode_bundle(damaged), "a.plc"); }),
                AllOf(HasSubstr("E701"), HasSubstr(message)));
  }
}

}  // namespace
}  // namespace takt::project

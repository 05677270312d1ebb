#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "iec_lib/standard_library.hpp"
#include "tests/compiler/compile_text.hpp"

namespace takt::compiler {
namespace {

using iec_lib::Symbol;
using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

iec_lib::ProgramDescription describe(const std::string& source) {
  const Compilation compilation = compile_text(source);
  EXPECT_THAT(rendered(compilation), IsEmpty());
  return compilation.program.value_or(iec_lib::CompiledProgram()).description;
}

template <typename Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  std::ranges::transform(items, std::back_inserter(names), &Item::name);
  return names;
}

TEST(SymbolTable, LaysMembersOutInOrderAndAligned) {
  const auto symbols = describe(
                           "PROGRAM main VAR flag : BOOL; wide : LREAL; END_VAR VAR RETAIN text : STRING[4]; "
                           "table : ARRAY[-1..1, 0..1] OF INT; END_VAR VAR_TEMP gone : INT; END_VAR END_PROGRAM")
                           .symbols;
  const iec_lib::TypeDescription& main = symbols.types.at(symbols.roots.at(0).type);
  ASSERT_THAT(names_of(main.members), ElementsAre("ENO", "flag", "wide", "text", "table"));
  std::vector<std::uint32_t> offsets;
  std::ranges::transform(main.members, std::back_inserter(offsets),
                         [](const Symbol& each) { return each.location.offset; });
  // A variable starts at a multiple of 4 at least, unless it is retained.
  EXPECT_THAT(offsets, ElementsAre(0, 4, 8, 16, 22));
  EXPECT_EQ(main.size, 40U);
  EXPECT_FALSE(main.members[2].retain);
  EXPECT_TRUE(main.members[3].retain);
  EXPECT_THAT(symbols.types.at(main.members[4].type).dimensions,
              ElementsAre(iec_lib::Bounds{-1, 1}, iec_lib::Bounds{0, 1}));
}

TEST(SymbolTable, QualifiesOnlyNamesThatNeedIt) {
  const auto description = describe(R"(
    NAMESPACE drives VAR_GLOBAL speed : INT; END_VAR END_NAMESPACE
    PROGRAM Idle END_PROGRAM
    CONFIGURATION cell
      VAR_GLOBAL go : BOOL; END_VAR
      RESOURCE a ON PLC
        VAR_GLOBAL count, only : INT; END_VAR
        TASK t(INTERVAL := T#2h, PRIORITY := 3);
        PROGRAM main WITH t : Idle;
      END_RESOURCE
      RESOURCE b ON PLC
        VAR_GLOBAL count : INT; END_VAR
        TASK t(SINGLE := go);
        PROGRAM main WITH t : Idle;
        PROGRAM free : Idle;
      END_RESOURCE
    END_CONFIGURATION)");
  EXPECT_THAT(names_of(description.symbols.roots),
              ElementsAre("drives.speed", "go", "a.count", "only", "b.count", "a.main", "b.main", "free"));
  ASSERT_THAT(names_of(description.tasks), ElementsAre("a.t", "b.t", "free"));
  EXPECT_EQ(description.tasks[0].interval, 2h);
  EXPECT_EQ(description.tasks[0].priority, 3U);
  EXPECT_EQ(description.tasks[1].trigger, description.symbols.roots[1].location);
}

TEST(SymbolTable, ListsOnlyAddressesOfWhatRuns) {
  const auto description = describe(R"(
    PROGRAM Used VAR lamp AT %QX1.2 : BOOL; END_VAR lamp := %IX0.0; END_PROGRAM
    PROGRAM Spare VAR horn AT %QX7.0 : BOOL := TRUE; END_VAR END_PROGRAM
    CONFIGURATION cell PROGRAM main : Used; END_CONFIGURATION)");
  ASSERT_THAT(names_of(description.symbols.located), ElementsAre("lamp", ""));
  EXPECT_EQ(description.symbols.located[0].location, (iec_lib::Location{description.areas[1].offset + 1, 2}));
  EXPECT_EQ(description.symbols.located[1].address, "%IX0.0");
}

TEST(Tasks, ListTheWholeOutputsThatTheyWrite) {
  const auto description = describe(R"(
    PROGRAM main VAR speed AT %QW4 : INT; lamps AT %QB0 : BYTE; read_only AT %QB9 : BYTE; END_VAR
      speed := 1; speed := 2; lamps.3 := read_only > 0;
    END_PROGRAM)");
  const std::vector<iec_lib::Region>& outputs = description.tasks.at(0).written_outputs;
  ASSERT_EQ(outputs.size(), 1U);
  EXPECT_EQ(outputs[0].offset, description.areas[1].offset + 4);
  EXPECT_EQ(outputs[0].size, 2U);
}

TEST(Code, IsTheSameForTheSameSources) {
  const std::string source =
      "PROGRAM main VAR t : TON; c : CTU; s : STRING; END_VAR t(); c(); s := TO_STRING(c.CV); END_PROGRAM";
  EXPECT_EQ(compile_text(source, Goal::program).program.value().code,
            compile_text(source, Goal::program).program.value().code);
}

TEST(Library, CompilesWithoutAWarning) {
  for (const std::string& name : iec_lib::library_names(iec_lib::Dialect::iec)) {
    const std::string& source = iec_lib::find_library_item(name, iec_lib::Dialect::iec)->source;
    const bool is_block = source.starts_with("FUNCTION_BLOCK");
    // An array of no fixed size has to be given, and so has a variable of any type.
    std::smatch needed;
    std::regex_search(source, needed, std::regex(R"(VAR_IN_OUT (.*) : ARRAY\[\*\] OF (\w+)|([RS]D_1) : LWORD)"));
    const std::string arguments = std::regex_replace(needed.str(1) + needed.str(3), std::regex(R"(\w+)"), "$& := a");
    const std::string use = is_block ? fmt::format("VAR x : {}; a : ARRAY[0..1] OF {}; END_VAR x({});", name,
                                                   needed[2].matched ? needed.str(2) : "INT", arguments)
                                     : name + "();";
    EXPECT_THAT(rendered(compile_text("PROGRAM main " + use + " END_PROGRAM")), IsEmpty()) << name;
  }
}

TEST(ChartDrawing, KeepsTheProgramsTextAsText) {
  const Compilation compilation = compile_text(R"(
    PROGRAM main VAR s : STRING; END_VAR
      INITIAL_STEP node: END_STEP
      TRANSITION FROM node TO node := s = '"];\N&lt;'; END_TRANSITION
    END_PROGRAM)");
  ASSERT_EQ(compilation.charts.size(), 1U);
  EXPECT_THAT(compilation.charts[0].dot, HasSubstr(R"([label="s = '\"];\\N&amp;lt;'", )"));
  EXPECT_THAT(compilation.charts[0].dot, HasSubstr(R"("node" -> "transition 1")"));
}

std::string two_tasks_of(const std::string& program, const std::string& globals, const std::string& settings = "") {
  return program + " CONFIGURATION cell " + globals + R"( TASK one(INTERVAL := T#1ms); TASK two(INTERVAL := T#2ms);
    PROGRAM a WITH one : Drive; PROGRAM b WITH two : Drive; )" +
         settings + " END_CONFIGURATION";
}

TEST(Tasks, ListEachElementOfASharedOutputThatAnIndexCanChoose) {
  const Compilation compilation =
      compile_text(two_tasks_of("PROGRAM Drive VAR axis : INT := 1; END_VAR speeds[axis] := 1; END_PROGRAM",
                                "VAR_GLOBAL speeds AT %QW4 : ARRAY[1..2] OF INT; END_VAR"),
                   Goal::check);
  ASSERT_THAT(codes_of(compilation), ElementsAre("W912"));
  const iec_lib::ProgramDescription& description = compilation.program.value().description;
  const std::vector<iec_lib::Region>& outputs = description.tasks.at(1).written_outputs;
  ASSERT_EQ(outputs.size(), 2U);
  EXPECT_EQ(outputs[1].offset, description.areas[1].offset + 6);
  EXPECT_EQ(outputs[1].size, 2U);
}

TEST(Tasks, TellStoresApartByTheirMembersAndNotByTheirIndices) {
  const Compilation compilation =
      compile_text(two_tasks_of(R"(TYPE Axis : STRUCT speed, torque, spare : INT; END_STRUCT END_TYPE
        PROGRAM Drive VAR i : INT := 1; END_VAR
          axes[i].speed := 1; axes[i + 1].speed := 2; axes[i].torque := 3;
        END_PROGRAM)",
                                "VAR_GLOBAL axes AT %QB0 : ARRAY[1..2] OF Axis; END_VAR"),
                   Goal::check);
  EXPECT_EQ(compilation.program.value().description.tasks.at(1).written_outputs.size(), 4U);
}

TEST(Tasks, ListTheNumbersThatTheConfigurationPlacesInTheirInstances) {
  const auto description =
      describe(two_tasks_of("PROGRAM Drive VAR speed AT %Q* : INT; END_VAR speed := 1; END_PROGRAM", "",
                            "VAR_CONFIG a.speed AT %QW2 : INT; b.speed AT %QW8 : INT; END_VAR"));
  const std::vector<iec_lib::Region>& outputs = description.tasks.at(1).written_outputs;
  ASSERT_EQ(outputs.size(), 1U);
  EXPECT_EQ(outputs[0].offset, description.areas[1].offset + 8);
  EXPECT_EQ(outputs[0].size, 2U);
}

}  // namespace
}  // namespace takt::compiler

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "runtime/retain/retain_store.hpp"
#include "tests/runtime/transfer/compiled_plc.hpp"
#include "tests/support/scratch_folder.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using compiler::Goal;
using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

RetainedImage image_of(CompiledPlc& plc) {
  RetainedImage image(plc.description());
  image.capture(plc.state(), plc.clock);
  return image;
}

void import_text(CompiledPlc& plc, std::string_view text) {
  for (const Store& store : parse_retained(plc.description(), text, "values.txt", plc.clock)) {
    store.apply(plc.state());
  }
}

/// What a restart with another program lists, and the text that it keeps.
struct Restart {
  Restart(CompiledPlc& from, CompiledPlc& to) {
    const support::ScratchFolder folder;
    RetainStore store(folder.path());
    store.save(image_of(from));
    const RetainStore::Restored restored = store.restore(to.description(), to.state());
    to.clock = restored.clock;
    changes = listed(restored.changes);
    const std::string file = store.keep_what_is_lost(to.description());
    kept = file.empty() ? "" : text::read_text(file).content();
  }
  std::vector<std::string> changes;
  std::string kept;
};

TEST(RetainedValues, TheInnermostDeclarationDecides) {
  CompiledPlc plc(R"(
    FUNCTION_BLOCK Part VAR RETAIN always : INT; END_VAR VAR NON_RETAIN never : INT; END_VAR VAR either : INT; END_VAR
      VAR_IN_OUT slot : INT; END_VAR VAR CONSTANT k : INT := 1; END_VAR END_FUNCTION_BLOCK
    PROGRAM Line VAR parts : ARRAY[1..2] OF Part; END_VAR END_PROGRAM
    PROGRAM Cell VAR part : Part; END_VAR END_PROGRAM
    CONFIGURATION c VAR_GLOBAL RETAIN total : DINT; END_VAR VAR_GLOBAL other : DINT; END_VAR
      PROGRAM NON_RETAIN a : Line; PROGRAM RETAIN b : Cell; END_CONFIGURATION)",
                  Goal::check, "PROGRAM rig VAR RETAIN level : INT; END_VAR END_PROGRAM");
  const RetainedImage zeros = image_of(plc);
  EXPECT_EQ(zeros.to_text(),
            "total := 0;\na.parts[1].always := 0;\na.parts[2].always := 0;\n"
            "b.ENO := FALSE;\nb.part.ENO := FALSE;\nb.part.always := 0;\nb.part.either := 0;\n");
  std::ranges::fill(plc.state(), std::byte{1});
  zeros.apply(plc.state());
  EXPECT_EQ(std::ranges::count(plc.state(), std::byte{}), 4 + 2 + 2 + 1 + 1 + 2 + 2);
  EXPECT_THAT(Restart(plc, plc).changes, IsEmpty());
}

TEST(RetainedValues, ABitLeavesItsNeighboursAlone) {
  CompiledPlc plc(program("VAR RETAIN kept AT %MX0.1 : BOOL; END_VAR VAR other AT %MX0.2 : BOOL; END_VAR"),
                  Goal::check);
  plc.write("%MB0", "2#011");
  const RetainedImage image = image_of(plc);
  plc.write("%MB0", "2#110");
  plc.clock = 1s;
  EXPECT_TRUE(image.has_same_values(image_of(plc)));
  plc.write("%MB0", "2#100");
  EXPECT_FALSE(image.has_same_values(image_of(plc)));
  image.apply(plc.state());
  EXPECT_EQ(plc.read("%MB0"), "6");
  EXPECT_THROW(import_text(plc, "main.other := TRUE;"), text::InputError);
}

TEST(RetainedValues, SurviveEditsAndWhatDoesNotIsListedAndKept) {
  CompiledPlc from(
      program("VAR RETAIN a : INT; b, c : DINT; d : ARRAY[1..4] OF DINT; e, f : INT; "
              "r, s : REF_TO INT; END_VAR VAR g, x, y : INT; END_VAR",
              "r := REF(x); s := REF(y);"));
  CompiledPlc to(
      program("VAR y, f : INT; END_VAR VAR RETAIN g : INT := 8; a : LINT; b : INT := 9; c : STRING; "
              "d : ARRAY[1..3] OF SINT; r : REF_TO INT := REF(y); s : REF_TO INT; END_VAR"));
  from.scan();
  from.write("main", "(a := -1, b := 70000, c := 3, d := [200, 2, 300, 4], e := 5, f := 6, g := 7)");
  const Restart restart(from, to);
  EXPECT_EQ(
      to.read("main"),
      "(ENO := FALSE, y := 0, f := 0, g := 8, a := -1, b := 9, c := '', d := [0, 2, 0], r := NULL, s := REF(main.y))");
  EXPECT_THAT(restart.changes, testing::IsSupersetOf(
                                   {"removed main.f: no longer RETAIN", "added main.g: now RETAIN",
                                    "changed main.a: INT to LINT", "lost main.c: DINT to STRING", "removed main.e: INT",
                                    "lost main.b: its value 70000 does not fit INT",
                                    "lost main.d[*]: 2 elements, such as main.d[1]: its value 200 does not fit SINT"}));
  EXPECT_THAT(restart.changes, testing::Contains(testing::StartsWith("lost main.r: it refers to 'main.x'")));
  EXPECT_THAT(restart.kept,
              testing::EndsWith(".\nmain.b := 70000;\nmain.c := 3;\nmain.d[1] := 200;\nmain.d[3] := 300;\n"
                                "main.d[4] := 4;\nmain.e := 5;\nmain.f := 6;\nmain.r := REF(main.x);\n"));
}

TEST(RetainedValues, FollowPlacedVariables) {
  const auto source = [](std::string_view address) {
    return "FUNCTION_BLOCK Meter VAR RETAIN sum AT %M* : INT; END_VAR sum := sum + 1; END_FUNCTION_BLOCK " +
           program("VAR m : ARRAY[1..1] OF Meter; END_VAR", "m[1]();") +
           fmt::format("CONFIGURATION c PROGRAM p : main; VAR_CONFIG p.m[1].sum AT {} : INT; END_VAR END_CONFIGURATION",
                       address);
  };
  CompiledPlc from(source("%MW0"));
  CompiledPlc to(source("%MW8"));
  from.scan(3);
  EXPECT_THAT(Restart(from, to).kept, IsEmpty());
  to.scan();
  EXPECT_EQ(image_of(to).to_text(), "p.m[1].sum := 4;\n");
  EXPECT_EQ(to.read("%MW0"), "0");
}

std::string timed(std::string_view step) {
  return fmt::format(
             R"(FUNCTION_BLOCK Cycle INITIAL_STEP idle: END_STEP TRANSITION FROM idle TO {0} := TRUE; END_TRANSITION
                        STEP {0}: END_STEP END_FUNCTION_BLOCK )",
             step) +
         program("VAR RETAIN t : TON; c : Cycle; watch : RTC; END_VAR",
                 "t(IN := TRUE, PT := T#1s); c(); watch(IN := TRUE, PDT := DT#2020-01-01-00:00:00);");
}

TEST(RetainedValues, TimersGoOnAndAChartWithoutItsActiveStepStartsAnew) {
  CompiledPlc from(timed("run"));
  CompiledPlc same(timed("run"));
  CompiledPlc other(timed("work"));
  from.clock = 5s;
  from.scan(3);
  EXPECT_THAT(Restart(from, same).kept, IsEmpty());
  same.scan();
  EXPECT_EQ(same.read("main.t.ET"), "T#30ms");
  EXPECT_EQ(same.read("main.c.run"), "(X := TRUE, T := T#30ms)");

  const Restart restart(from, other);
  EXPECT_THAT(restart.changes, testing::Contains("lost main.c: its step 'run' is active, and is gone"));
  EXPECT_THAT(restart.kept, AllOf(HasSubstr("main.c.run.X := TRUE;"), Not(HasSubstr("main.t."))));
  EXPECT_EQ(other.read("main.c.idle.X"), "TRUE");
}

TEST(RetainedText, TimersGoOnUnderAnotherClock) {
  CompiledPlc from(timed("run"));
  CompiledPlc to(timed("run"));
  from.clock = 5s;
  from.scan(3);
  to.clock = 900s;
  import_text(to, image_of(from).to_text());
  to.scan();
  EXPECT_EQ(to.read("main.t.ET"), "T#30ms");
  EXPECT_EQ(to.read("main.c.run"), "(X := TRUE, T := T#30ms)");
  EXPECT_EQ(to.read("main.watch.CDT"), "DT#2020-01-01-00:00:00.03");
}

TEST(RetainedText, ReadsBackEveryValue) {
  const std::string source = R"(
    TYPE Mode : (off, auto); Raw : STRUCT OVERLAP bits : DWORD; number : REAL; mode : Mode; flag : BOOL; END_STRUCT; END_TYPE
    PROGRAM main VAR RETAIN
      i : LINT; u : ULINT; r : REAL; l : LREAL; s : STRING; w : WSTRING; c : CHAR; t : TIME; d : DATE; tod1 : TOD; dt1 : DT;
      m : Mode; raw : Raw; grid : ARRAY[-1..0, 1..2] OF BYTE; p, q : REF_TO BYTE;
    END_VAR p := REF(grid[0, 1]); END_PROGRAM)";
  CompiledPlc from(source);
  CompiledPlc to(source);
  from.scan();
  from.write("main", R"((i := -9223372036854775808, u := 18446744073709551615, r := -Inf, l := 4.9E-324,
    s := 'a;b // $'(* $N$FF := ', w := "$D800é$"", c := '$00', t := T#-1d1ns, d := D#1969-12-31, tod1 := TOD#23:59:59.999,
    dt1 := DT#2200-01-01-01:02:03.4, m := auto, raw := (bits := 16#FFC12345), grid := [1, 2, 3, 4]))");
  const std::string text = image_of(from).to_text();
  EXPECT_THAT(text, AllOf(HasSubstr("main.raw.number := BITS(16#FFC12345);"), HasSubstr("main.m := auto;\n"),
                          HasSubstr("main.p := REF(main.grid[0,1]);\n")));
  import_text(to, text);
  EXPECT_TRUE(image_of(to).has_same_values(image_of(from))) << text;
}

TEST(RetainedText, ReadsBackAStringWithoutItsClosingZero) {
  const std::string source =
      "TYPE Raw : STRUCT OVERLAP bits : DWORD; narrow : STRING[3]; wide : WSTRING[1]; END_STRUCT; END_TYPE " +
      program("VAR RETAIN raw : Raw; END_VAR");
  CompiledPlc from(source, Goal::check);
  CompiledPlc to(source, Goal::check);
  from.write("main.raw.bits", "16#44434241");
  const std::string text = image_of(from).to_text();
  EXPECT_THAT(text, HasSubstr("main.raw.narrow := BITS('ABCD');"));
  import_text(to, text);
  EXPECT_TRUE(image_of(to).has_same_values(image_of(from))) << text;
  EXPECT_THROW(import_text(to, "main.raw.narrow := BITS('AB');"), text::InputError);
}

const std::string& settings() {
  static const std::string source =
      "FUNCTION_BLOCK Part VAR RETAIN n : INT; END_VAR VAR m : INT; END_VAR END_FUNCTION_BLOCK " +
      program(
          "VAR RETAIN a, b : INT; list : ARRAY[1..2] OF INT; p : REF_TO INT; END_VAR VAR x : REAL; part : Part; "
          "END_VAR");
  return source;
}

TEST(RetainedText, IsReadAsPeopleWriteIt) {
  CompiledPlc plc(settings(), Goal::check);
  plc.write("main.b", "7");
  import_text(plc,
              "// recipe; it's new\n\n\u00A0\tMAIN.A:=16#10 ; (* was (* long ago *) 3; *)\n"
              "main.List := [1, /* one; */\n 2];; main.p := ref( main.B ); main.part := (n := 4); // end");
  EXPECT_EQ(image_of(plc).to_text(),
            "main.a := 16;\nmain.b := 7;\nmain.list[1] := 1;\nmain.list[2] := 2;\nmain.p := REF(main.b);\nmain.part.n "
            ":= 4;\n");
}

TEST(RetainedText, NamesTheLineOfAMistake) {
  CompiledPlc plc(settings(), Goal::check);
  for (const auto& [written, message] : std::initializer_list<std::pair<std::string, const char*>>{
           {"main.a := 40000;", "its range is"},
           {"main.a := ;", "is not a value"},
           {"main.aa := 1;", "has no member 'aa'"},
           {"main.x := 1.0;", "is not a retained variable"},
           {"main.part := (m := 1);", "not retained"},
           {"main.a := 12", "';' after this value is missing"},
           {"main.a := 1\nmain.list[1] := 2;", "';' after this value is missing"},
           {"main.a = 1;", "path := value;"},
           {"main.a := 1;\nmain.A := 2;", "another value"},
           {"main.a := BITS(16#10000);", "16 bits"},
           {"main.p := REF(main.x);", "of type INT"},
           {"main.p := 64;", "NULL or REF(path)"},
           {"(* main.a := 1;", "comment is not closed"},
           {"main.a := 'x;\n", "string is not closed"},
       }) {
    try {
      import_text(plc, "main.b := 1;\n\n" + written);
      ADD_FAILURE() << written;
    } catch (const text::InputError& error) {
      EXPECT_THAT(render(error.diagnostic()), AllOf(testing::StartsWith("values.txt:3:"), HasSubstr(message)));
    }
  }
}

}  // namespace
}  // namespace takt::runtime

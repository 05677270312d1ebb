#include <fmt/core.h>
#include <gmock/gmock.h>

#include "runtime/retain/retain_store.hpp"
#include "runtime/retain/retained_text.hpp"
#include "runtime/transfer/transfer.hpp"
#include "tests/runtime/transfer/compiled_plc.hpp"
#include "tests/support/scratch_folder.hpp"
#include "text/source_file.hpp"

namespace takt::runtime {
namespace {

using testing::HasSubstr;

CompiledPlc codesys(const std::string& source) {
  return CompiledPlc(source, compiler::Goal::program, "", iec_lib::Dialect::codesys);
}

/// The refusal, or nothing.
std::string change(CompiledPlc& from, CompiledPlc& to) {
  Transfer transfer(from.description(), to.description());
  to.clock = from.clock;
  transfer.apply(from.state(), to.state());
  return transfer.refusal();
}

void restart(CompiledPlc& from, CompiledPlc& to) {
  RetainedImage image(from.description());
  image.capture(from.state(), from.clock);
  const support::ScratchFolder folder;
  RetainStore store(folder.path());
  store.save(image);
  store.restore(to.description(), to.state());
}

/// Each scan adds 1 to the base's count and 100 to the heir's.
std::string counters(std::string_view heirs_section, std::string_view instances_section) {
  return fmt::format(R"(
    FUNCTION_BLOCK Base
      METHOD count : INT VAR_INST n : INT; END_VAR n := n + 1; count := n; END_METHOD
    END_FUNCTION_BLOCK
    FUNCTION_BLOCK Heir EXTENDS Base
      METHOD count : INT {} n : INT; END_VAR n := n + 100; count := n + SUPER.count(); END_METHOD
    END_FUNCTION_BLOCK )",
                     heirs_section) +
         program(fmt::format("{} h : Heir; END_VAR VAR sum : INT; END_VAR", instances_section), "sum := h.count();");
}

void import_text(CompiledPlc& plc, std::string_view text) {
  for (const Store& store : parse_retained(plc.description(), text, "values.txt", plc.clock)) {
    store.apply(plc.state());
  }
}

/// What `main.sum` is after two scans, an export, an import into a new start, and a third scan.
std::string sum_after_import(const std::string& source) {
  CompiledPlc from(source);
  from.scan(2);
  RetainedImage image(from.description());
  image.capture(from.state(), from.clock);
  const std::string text = image.to_text();
  EXPECT_THAT(text, HasSubstr("#2 := "));
  CompiledPlc to(source);
  import_text(to, text);
  to.scan();
  return to.read("main.sum");
}

TEST(Namesakes, HavePathsOfTheirOwnInTheTextForm) {
  EXPECT_EQ(sum_after_import(counters("VAR_INST", "VAR RETAIN")), "303");
  EXPECT_EQ(sum_after_import(R"(
    FUNCTION_BLOCK Block
      PROPERTY p : INT
        GET VAR_STAT RETAIN n : INT; END_VAR n := n + 1; p := n; END_GET
        SET VAR_STAT RETAIN n : INT; END_VAR n := n + 100; last := n; END_SET
      END_PROPERTY
    END_FUNCTION_BLOCK
    VAR_GLOBAL last : INT; END_VAR )" +
                             program("VAR b : Block; sum : INT; END_VAR", "b.p := 0; sum := b.p + last;")),
            "303");
}

TEST(Namesakes, ThatDoNotExistAreRefused) {
  CompiledPlc plc(program("VAR RETAIN a : ARRAY[1..16] OF INT; END_VAR"));
  import_text(plc, "main.a[16#F] := 3; main.a#1[16#10] := 4;");
  EXPECT_EQ(plc.read("main.a[15]"), "3");
  EXPECT_EQ(plc.read("main.a[16]"), "4");
  for (const char* text : {"main.a#2[1] := 1;", "main#2.a[1] := 1;", "main.a[1]#1 := 1;", "# := 1;"}) {
    EXPECT_THROW(import_text(plc, text), text::InputError) << text;
  }
}

TEST(Namesakes, InABaseAndItsHeirEachKeepTheirValue) {
  const std::string source = counters("VAR_INST", "VAR RETAIN");
  CompiledPlc from(source);
  from.scan(2);
  CompiledPlc changed(source);
  ASSERT_EQ(change(from, changed), "");
  changed.scan();
  EXPECT_EQ(changed.read("main.sum"), "303");
  CompiledPlc restarted(source);
  restart(from, restarted);
  restarted.scan();
  EXPECT_EQ(restarted.read("main.sum"), "303");
}

TEST(Namesakes, MayBeRetainedAlone) {
  const std::string source = counters("VAR_INST RETAIN", "VAR");
  CompiledPlc from(source);
  from.scan(2);
  CompiledPlc to(source);
  restart(from, to);
  to.scan();
  EXPECT_EQ(to.read("main.sum"), "301");
}

TEST(Namesakes, AreNotGuessedWhenTheirNumberChanges) {
  CompiledPlc from(counters("VAR", "VAR"));
  CompiledPlc to(counters("VAR_INST", "VAR"));
  EXPECT_THAT(change(from, to), HasSubstr("more or fewer variables now have the name 'main.h.__count_n'"));
}

TEST(Namesakes, InTheGetAndSetOfAPropertyEachKeepTheirValue) {
  const std::string source = R"(
    FUNCTION_BLOCK Tally VAR_OUTPUT sets : INT; END_VAR
      PROPERTY p : INT
        GET VAR_STAT n : INT; END_VAR n := n + 1; p := n; END_GET
        SET VAR_STAT n : INT; END_VAR n := n + 100; sets := n; END_SET
      END_PROPERTY
    END_FUNCTION_BLOCK )" + program("VAR t : Tally; gets : INT; END_VAR", "gets := t.p; t.p := 0;");
  CompiledPlc from(source);
  CompiledPlc to(source);
  from.scan(2);
  ASSERT_EQ(change(from, to), "");
  to.scan();
  EXPECT_EQ(to.read("main.gets"), "3");
  EXPECT_EQ(to.read("main.t.sets"), "300");
}

/// A chart that waits in `init` for its condition, and then lights its lamp.
std::string chart_action(std::string_view name) {
  return fmt::format(R"(ACTION {0}: INITIAL_STEP init: END_STEP STEP {0}_on: {0}_lamp(N); END_STEP
    TRANSITION FROM init TO {0}_on := {0}_go; END_TRANSITION END_ACTION )",
                     name);
}

std::string two_charts(std::string_view first, std::string_view second) {
  return "FUNCTION_BLOCK Twin VAR a_go, b_go, a_lamp, b_lamp : BOOL; END_VAR " + chart_action(first) +
         chart_action(second) + "END_FUNCTION_BLOCK " + program("VAR t : Twin; END_VAR", "t.a(); t.b();");
}

TEST(Namesakes, AmongTheStepsOfTwoChartsEachKeepTheirActivity) {
  CompiledPlc from = codesys(two_charts("a", "b"));
  from.write("main.t.a_go", "TRUE");
  from.scan(3);
  CompiledPlc to = codesys(two_charts("a", "b"));
  ASSERT_EQ(change(from, to), "");
  to.write("main.t.b_go", "TRUE");
  to.scan(3);
  EXPECT_EQ(to.read("main.t.a_lamp"), "TRUE");
  EXPECT_EQ(to.read("main.t.b_lamp"), "TRUE");

  CompiledPlc swapped = codesys(two_charts("b", "a"));
  EXPECT_THAT(change(from, swapped), HasSubstr("its step 'b__init' is active"));
}

TEST(Charts, OfAnHeirGoOnThoughTheBasesNeverRan) {
  const std::string source = R"(
    FUNCTION_BLOCK Base INITIAL_STEP unused: END_STEP END_FUNCTION_BLOCK
    FUNCTION_BLOCK Heir EXTENDS Base VAR_INPUT go : BOOL; END_VAR
      INITIAL_STEP a: END_STEP TRANSITION FROM a TO b := go; END_TRANSITION STEP b: END_STEP
    END_FUNCTION_BLOCK )" + program("VAR h : Heir; n : INT; END_VAR", "n := n + 1; h(go := n = 1);");
  CompiledPlc from(source);
  CompiledPlc to(source);
  from.scan(2);
  ASSERT_EQ(change(from, to), "");
  to.scan();
  EXPECT_EQ(to.read("main.h.a.X"), "FALSE");
  EXPECT_EQ(to.read("main.h.b.X"), "TRUE");
}

TEST(Charts, LeaveAMethodsVariablesToTheRulesForVariables) {
  const auto source = [](std::string_view type) {
    return fmt::format(R"(
      FUNCTION_BLOCK Block
        METHOD count : LREAL VAR_INST n : {} := 5; END_VAR n := n + 1; count := n; END_METHOD
        INITIAL_STEP a: END_STEP
      END_FUNCTION_BLOCK )",
                       type) +
           program("VAR b : Block; n : LREAL; END_VAR", "b(); n := b.count();");
  };
  CompiledPlc from(source("DINT"));
  CompiledPlc to(source("REAL"));
  from.scan();
  ASSERT_EQ(change(from, to), "");
  to.scan();
  EXPECT_EQ(to.read("main.n"), "7.0");
}

std::string two_steps(std::string_view first, std::string_view second) {
  return fmt::format(R"(
    FUNCTION_BLOCK Block VAR go : BOOL; END_VAR
      INITIAL_STEP {0}: END_STEP TRANSITION FROM {0} TO {1} := go; END_TRANSITION STEP {1}: END_STEP
    END_FUNCTION_BLOCK )",
                     first, second) +
         program("VAR c : Block; END_VAR", "c();");
}

TEST(Charts, OfCodesysNeitherLoseNorGainAnActiveStep) {
  CompiledPlc from = codesys(two_steps("a", "b"));
  from.write("main.c.go", "TRUE");
  from.scan();
  // The transition has fired, and the next call would activate the step.
  CompiledPlc without_b = codesys(two_steps("a", "other"));
  EXPECT_THAT(change(from, without_b), HasSubstr("its step 'b' is active, and is gone"));

  from.scan();
  from.write("main.c.go", "FALSE");
  CompiledPlc new_start = codesys(two_steps("other", "b"));
  ASSERT_EQ(change(from, new_start), "");
  new_start.scan();
  EXPECT_EQ(new_start.read("main.c.other.X"), "FALSE");
  EXPECT_EQ(new_start.read("main.c.b.X"), "TRUE");
}

}  // namespace
}  // namespace takt::runtime

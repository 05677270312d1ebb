#include <fmt/core.h>
#include <gmock/gmock.h>

#include "runtime/retain/retain_store.hpp"
#include "runtime/transfer/transfer.hpp"
#include "runtime/variables/variable.hpp"
#include "tests/runtime/transfer/compiled_plc.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Dialect;
using testing::HasSubstr;
using testing::Not;

CompiledPlc codesys(const std::string& source) {
  return CompiledPlc(source, compiler::Goal::program, "", Dialect::codesys);
}

/// The refusal, or nothing.
std::string change(CompiledPlc& from, CompiledPlc& to) {
  Transfer transfer(from.description(), to.description());
  to.clock = from.clock;
  transfer.apply(from.state(), to.state());
  return transfer.refusal();
}

RetainedImage image_of(CompiledPlc& plc) {
  RetainedImage image(plc.description());
  image.capture(plc.state(), plc.clock);
  return image;
}

TEST(CodesysValues, ReadBackOrAreRefused) {
  CompiledPlc plc =
      codesys(program("VAR t : TIME; d : DATE; o : TOD; s : DT; text : STRING(3); ms, length : UDINT; END_VAR",
                      "ms := TO_UDINT(t); length := LEN(text);"));
  for (const auto& [path, value] : {std::pair("main.t", "T#49d17h2m47s295ms"),
                                    {"main.d", "D#2106-02-07"},
                                    {"main.o", "TOD#23:59:59.999"},
                                    {"main.s", "DT#2040-01-01-00:00:01"},
                                    {"main.text", "'ä€ß'"}}) {
    plc.write(path, value);
    EXPECT_EQ(plc.read(path), value);
  }
  plc.scan();
  EXPECT_EQ(plc.read("main.ms"), "4294967295");
  EXPECT_EQ(plc.read("main.length"), "3");
  for (const auto& [path, value] : {std::pair("main.t", "T#-1ms"),
                                    {"main.t", "T#50d"},
                                    {"main.t", "T#1500us"},
                                    {"main.d", "D#1969-12-31"},
                                    {"main.s", "DT#2040-01-01-00:00:00.5"},
                                    {"main.text", "'Ω'"},
                                    {"main.text", "'äöüß'"}}) {
    EXPECT_THROW(plc.write(path, value), VariableError) << value;
  }
}

TEST(CodesysValues, OfEnumerationsAreExportedByName) {
  const std::string variables = program("VAR RETAIN now, odd : Mode; END_VAR");
  CompiledPlc from = codesys("TYPE Mode : (failed := -1, idle, clean, cut); END_TYPE " + variables);
  CompiledPlc to = codesys("TYPE Mode : (failed := -1, idle, home, clean, cut); END_TYPE " + variables);
  from.write("main.now", "cut");
  from.write("main.odd", "99");
  const std::string text = image_of(from).to_text();
  EXPECT_EQ(text, "main.now := cut;\nmain.odd := 99;\n");
  parse_retained(to.description(), text, "values.txt", to.clock).at(0).apply(to.state());
  EXPECT_EQ(to.read("main.now"), "3");
  from.write("main.odd", "-1");
  EXPECT_THAT(image_of(from).to_text(), HasSubstr("main.odd := failed;"));
}

TEST(CodesysValues, CrossToAnotherDialectIfTheyFit) {
  const std::string source =
      program("VAR t : TIME; s : DT; text : STRING(4); timer : TON; END_VAR", "timer(IN := TRUE, PT := T#1s);");
  CompiledPlc standard(source);
  CompiledPlc vendors = codesys(source);
  standard.write("main", "(t := T#1m, s := DT#2040-01-01-00:00:01, text := 'äb')");
  standard.scan(3);
  ASSERT_EQ(change(standard, vendors), "");
  vendors.scan();
  EXPECT_THAT(vendors.read("main"), HasSubstr("t := T#1m, s := DT#2040-01-01-00:00:01, text := 'äb'"));
  EXPECT_EQ(vendors.read("main.timer.ET"), "T#30ms");
  vendors.write("main.text", "'€'");
  ASSERT_EQ(change(vendors, standard), "");
  EXPECT_EQ(standard.read("main.text"), "'€'");

  vendors.write("main.text", "'€€'");
  EXPECT_THAT(change(vendors, standard), HasSubstr("its text does not fit"));
  standard.write("main.text", "'Ω'");
  EXPECT_THAT(change(standard, vendors), HasSubstr("in Windows-1252"));
  standard.write("main", "(t := T#-1s, text := '')");
  EXPECT_THAT(change(standard, vendors), HasSubstr("T#-1s does not fit"));
}

std::string with_pointer(std::string_view before, std::string_view members, std::string_view target) {
  return fmt::format("TYPE Pair : STRUCT {} END_STRUCT END_TYPE", members) +
         program(fmt::format(
                     "VAR {} r : Pair; words : ARRAY[1..4] OF WORD; END_VAR VAR RETAIN p : POINTER TO BYTE; END_VAR",
                     before),
                 fmt::format("p := {};", target));
}

TEST(Pointers, FollowTheirByteOrAreReported) {
  struct Case {
    const char* target;
    const char* new_members;
    const char* result;
  };
  for (const Case& each : std::initializer_list<Case>{
           {"ADR(words) + 3", "a, b : DINT;", "REF(main.words[2]) + 1"},
           {"ADR(r.b) + 2", "a, more, b : DINT;", "REF(main.r.b) + 2"},
           {"ADR(r)", "a, more, b : DINT;", "REF(main.r.a)"},
           // The structure or its first member may be meant.
           {"ADR(r)", "b, a : DINT;", nullptr},
           {"ADR(r)", "b : DINT;", nullptr},
           {"ADR(r.b)", "a : DINT; b : LINT;", nullptr},
       }) {
    CompiledPlc from = codesys(with_pointer("", "a, b : DINT;", each.target));
    CompiledPlc to = codesys(with_pointer("pad : LREAL;", each.new_members, "0"));
    from.scan();
    if (each.result == nullptr) {
      EXPECT_THAT(change(from, to), HasSubstr("'main.p' cannot be carried over now: it points into 'main.r"))
          << each.new_members;
    } else {
      ASSERT_EQ(change(from, to), "") << each.target;
      EXPECT_EQ(to.read("main.p"), each.result);
    }
  }
}

TEST(Instances, ThatExtendATimerGoOnAfterAnImportUnderAnotherClock) {
  for (const std::string_view base : {"TON", "TP"}) {
    const std::string source = fmt::format("FUNCTION_BLOCK Soak EXTENDS {} SUPER^(); END_FUNCTION_BLOCK ", base) +
                               program("VAR RETAIN wait : Soak; END_VAR", "wait(IN := TRUE, PT := T#1s);");
    CompiledPlc from = codesys(source);
    CompiledPlc to = codesys(source);
    from.scan(3);
    to.clock = std::chrono::seconds(900);
    for (const Store& store : parse_retained(to.description(), image_of(from).to_text(), "values.txt", to.clock)) {
      store.apply(to.state());
    }
    to.scan();
    EXPECT_EQ(to.read("main.wait.ET"), "T#30ms") << base;
  }
}

TEST(Pointers, AreRetainedAsPathAndDistance) {
  CompiledPlc from = codesys(with_pointer("", "a : INT;", "ADR(words) + 3"));
  from.scan();
  const std::string text = image_of(from).to_text();
  EXPECT_EQ(text, "main.p := REF(main.words[2]) + 1;\n");
  CompiledPlc to = codesys(with_pointer("pad : LREAL;", "a : INT;", "0"));
  parse_retained(to.description(), text, "values.txt", to.clock).at(0).apply(to.state());
  EXPECT_EQ(to.read("main.p"), "REF(main.words[2]) + 1");
  EXPECT_THROW(parse_retained(to.description(), "main.p := REF(main.r) + 2;", "values.txt", to.clock),
               text::InputError);
}

std::string shapes(std::string_view variables) {
  return R"(
    INTERFACE Sized METHOD Size : INT END_METHOD END_INTERFACE
    FUNCTION_BLOCK Base IMPLEMENTS Sized VAR_INPUT side : INT; END_VAR METHOD Size : INT Size := side; END_METHOD END_FUNCTION_BLOCK
    FUNCTION_BLOCK Square EXTENDS Base METHOD Size : INT Size := side * side; END_METHOD END_FUNCTION_BLOCK
    FUNCTION_BLOCK Cube EXTENDS Base METHOD Size : INT Size := side * side * side; END_METHOD END_FUNCTION_BLOCK)" +
         program(
             fmt::format(
                 "VAR RETAIN {} any : Sized; base : REFERENCE TO Base; is_set : BOOL; END_VAR VAR sum : INT; END_VAR",
                 variables),
             "IF NOT is_set THEN any := shape; base REF= shape; shape.side := 3; is_set := TRUE; END_IF "
             "sum := any.Size() + base.Size();");
}

TEST(Instances, AreFollowedByInterfacesAndKeepTheirNewClass) {
  CompiledPlc from = codesys(shapes("shape : Square;"));
  from.scan();
  EXPECT_EQ(from.read("main.any"), "REF(main.shape)");
  EXPECT_EQ(from.read("main.base"), "REF(main.shape)");
  EXPECT_THROW(from.write("main.shape.__class", "1"), VariableError);
  EXPECT_THAT(image_of(from).to_text(), Not(HasSubstr("__class")));

  CompiledPlc changed = codesys(shapes("pad : LREAL; shape : Cube;"));
  ASSERT_EQ(change(from, changed), "");
  changed.scan();
  EXPECT_EQ(changed.read("main.sum"), "54");

  CompiledPlc restarted = codesys(shapes("pad : LREAL; shape : Cube;"));
  const support::ScratchFolder folder;
  RetainStore store(folder.path());
  store.save(image_of(from));
  store.restore(restarted.description(), restarted.state());
  restarted.scan();
  EXPECT_EQ(restarted.read("main.sum"), "54");
}

TEST(CodesysChart, ThatRanInFbInitFollowsTheCarriedSteps) {
  const std::string source = R"(
    FUNCTION_BLOCK Early VAR lamp, go : BOOL; END_VAR
      METHOD FB_init : BOOL VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR sequence(); END_METHOD
      ACTION sequence:
        INITIAL_STEP a: END_STEP TRANSITION FROM a TO b := go; END_TRANSITION STEP b: lamp(N); END_STEP
      END_ACTION
    END_FUNCTION_BLOCK )" + program("VAR i : Early; END_VAR", "i.sequence();");
  CompiledPlc from = codesys(source);
  CompiledPlc to = codesys(source);
  from.write("main.i.go", "TRUE");
  from.scan(2);
  from.write("main.i.go", "FALSE");
  ASSERT_EQ(change(from, to), "");
  to.scan();
  EXPECT_EQ(to.read("main.i.lamp"), "TRUE");
}

}  // namespace
}  // namespace takt::runtime

#include <gmock/gmock.h>

#include <functional>
#include <numeric>
#include <random>
#include <sstream>

#include "tests/compiler/compile_text.hpp"
#include "text/decoding.hpp"

namespace takt::compiler {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::string repeated(const std::string& piece, int count) {
  std::string all;
  for (int index = 0; index < count; ++index) {
    all += piece;
  }
  return all;
}

/// `pattern` for each number below `count`, with the number for '@' and the next for '?'.
std::string numbered(const std::string& pattern, int count) {
  std::string all;
  for (int index = 0; index < count; ++index) {
    for (const char each : pattern) {
      all += each == '@' ? std::to_string(index) : each == '?' ? std::to_string(index + 1) : std::string(1, each);
    }
  }
  return all;
}

std::string program(const std::string& body, const std::string& variables = "") {
  return "PROGRAM main VAR x : DINT; " + variables + " END_VAR\n" + body + "\nEND_PROGRAM\n";
}

struct Limit {
  const char* name;
  int most;
  std::function<std::string(int)> source;
};

class Limits : public testing::TestWithParam<Limit> {};

TEST_P(Limits, AreReachedButNotPassed) {
  const Limit& limit = GetParam();
  EXPECT_THAT(rendered(compile_text(limit.source(limit.most), Goal::program)), IsEmpty());
  for (const int count : {limit.most + 2, 20 * limit.most}) {
    EXPECT_THAT(codes_of(compile_text(limit.source(count), Goal::program)), ElementsAre("E003")) << count;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Stated, Limits,
    testing::Values(
        Limit{"brackets", 250,
              [](int n) { return program("x := " + repeated("(", n) + "x" + repeated(")", n) + ";"); }},
        Limit{"statements", 250,
              [](int n) { return program(repeated("IF x > 0 THEN ", n) + repeated("END_IF; ", n)); }},
        Limit{"arrays", 250, [](int n) { return program("", "a : " + repeated("ARRAY[1..1] OF ", n - 1) + "INT;"); }},
        Limit{"namespaces", 250,
              [](int n) { return repeated("NAMESPACE n ", n) + repeated("END_NAMESPACE ", n) + program(""); }},
        Limit{"structures", 249,
              [](int n) {
                return "TYPE " + numbered("t@ : STRUCT m : t?; END_STRUCT; ", n) + "t" + std::to_string(n) +
                       " : INT := 1; END_TYPE " + program("", "s : t0;");
              }},
        Limit{"operations", 9999, [](int n) { return program("x := x" + repeated(" + x", n) + ";"); }},
        Limit{"signs", 9999, [](int n) { return program("x := " + repeated("-", n) + "x;"); }},
        Limit{"inputs", 9997, [](int n) { return program("x := ADD(x" + repeated(", x", n) + ");"); }},
        Limit{"aliases", 1999,
              [](int n) {
                return "TYPE " + numbered("t@ : t?; ", n) + "t" + std::to_string(n) + " : INT := 1; END_TYPE " +
                       program("", "v : t0;");
              }},
        Limit{"names", 1000, [](int n) { return program("", repeated("n", n) + " : INT;"); }},
        Limit{"state", 255,
              [](int n) {
                return program("a[x, x] := 1;", "a : ARRAY[1.." + std::to_string(n) + ", 1..1048576] OF BYTE;");
              }}),
    [](const auto& each) { return each.param.name; });

TEST(LargeInput, OfLocalsIsRefused) {
  const std::string function =
      "FUNCTION f@ : INT VAR a : ARRAY[1..100000000] OF BYTE; END_VAR a[f@] := 1; f@ := f?(); END_FUNCTION ";
  const std::string source = numbered(function, 3) + "FUNCTION f3 : INT END_FUNCTION " + program("x := f0();");
  EXPECT_THAT(codes_of(compile_text(source, Goal::program)), ElementsAre("E003"));
}

TEST(LargeInput, OfErrorsEndsAfterAHundred) {
  for (const char* mistake : {"x := unknown@;\n", "x := ;\n", "x := 1 ~ 2;\n"}) {
    const Compilation compilation = compile_text(program(numbered(mistake, 300)));
    EXPECT_EQ(compilation.diagnostics.size(), 101U) << mistake;
    EXPECT_EQ(compilation.diagnostics.back().code, text::Code::limit_exceeded);
  }
}

TEST(LargeInput, OfParallelStepsIsStillCompiled) {
  const std::string chart = "INITIAL_STEP start: END_STEP " + numbered("STEP s@: END_STEP ", 4000) +
                            "TRANSITION FROM start TO (" + numbered("s@, ", 3999) + "s3999) := TRUE; END_TRANSITION";
  EXPECT_THAT(codes_of(compile_text(program(chart))), ElementsAre("W910"));
}

TEST(LargeInput, OfElementsAndInstancesCostsNoCodeByItsCount) {
  const auto built = [](const std::string& count) {
    const std::string variables =
        "t : ARRAY[1.." + count + "] OF PID; a : ARRAY[1.." + count + "] OF INT := [" + count + "(7)];";
    return *compile_text(program("t[x](AUTO := TRUE);", variables), Goal::program).program;
  };
  const iec_lib::CompiledProgram small = built("1000");
  const iec_lib::CompiledProgram large = built("1000000");
  EXPECT_LT(large.code.size(), 2 * small.code.size());
  EXPECT_EQ(large.description.symbols.types.size(), small.description.symbols.types.size());
}

/// Drops, doubles or swaps a few words of a good program, as typing does.
TEST(Slips, GiveAProgramOrAnErrorButNeverACrash) {
  std::mt19937 random(7);
  for (const char* path : {"examples/press/press.st", "examples/multiplexer/multiplexer.il", "iec_lib/st/control.st"}) {
    std::istringstream text(text::read_text(path).content());
    std::vector<std::string> original;
    for (std::string word; std::getline(text, word, ' ');) {
      original.insert(original.end(), word.empty() ? 0 : 1, word + " ");
    }
    int refused = 0;
    for (int round = 0; round < 40; ++round) {
      std::vector<std::string> words = original;
      const std::string other = words[random() % words.size()];
      std::string& victim = words[random() % words.size()];
      victim.resize(round % 3 == 1 ? victim.size() : 0);
      victim += round % 3 == 0 ? "" : other;
      const Compilation compilation = compile_text(std::accumulate(words.begin(), words.end(), std::string()));
      ASSERT_NE(compilation.program.has_value(), has_errors(compilation.diagnostics));
      refused += compilation.program ? 0 : 1;
    }
    EXPECT_GT(refused, 0) << path;
  }
}

}  // namespace
}  // namespace takt::compiler

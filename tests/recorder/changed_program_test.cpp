#include <fmt/core.h>

#include "tests/recorder/recorded_controller.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// A recording of a filler, which ends in a division by zero, and changed programs to run on it.
class ChangedProgram : public RecordedController {
 protected:
  ChangedProgram() {
    takt(0, {"load", build("filler", original)});
    EXPECT_TRUE(grows("main.count", 60));
    takt(0, {"write", "%IW0", "700"});
    takt(0, {"force", "main.mode", "fast"});
    takt(0, {"write", "main.recipe", "(name := 'pine', weights := [4, 5])"});
    EXPECT_TRUE(grows("main.count"));
    takt(0, {"write", "main.share", "0"});
    file = await_fault();
  }

  /// With the first of each pair replaced by the second.
  Outcome replay(int exit_status, const std::vector<std::pair<std::string, std::string>>& edits,
                 Arguments more = {}) const {
    std::string source = original;
    for (const auto& [from, to] : edits) {
      source.replace(source.find(from), from.size(), to);
    }
    folder.write("changed.st", source);
    more.insert(more.begin(), {"replay", file, "--program", "changed.st"});
    return takt(exit_status, more);
  }

  const std::string original =
      R"(TYPE Speed : (slow, fast); Mixture : STRUCT name : STRING[10]; weights : ARRAY[1..2] OF INT; END_STRUCT; END_TYPE
PROGRAM Control
  VAR count : DINT; share : INT := 1; mode : Speed; recipe : Mixture; part, rose_at : DINT; END_VAR
  VAR level AT %IW0 : INT; valve AT %QX0.3 : BOOL; dose AT %QW2 : INT; END_VAR
  count := count + 1;
  IF level = 0 THEN rose_at := count + 1; END_IF;
  valve := count >= 50 AND level < 800;
  dose := SEL(mode = fast, 1, 2) + recipe.weights[2] + LEN(recipe.name);
  part := count / share;
END_PROGRAM)" +
      every("1ms");
  std::string file;
};

TEST_F(ChangedProgram, ReportsTheFirstOutputThatDiffers) {
  EXPECT_THAT(replay(1, {{">= 50", ">= 42"}}).err,
              ContainsRegex("scan 42 at T#[0-9a-z]+ is the first whose outputs differ: the output .*valve at %QX0.3 is "
                            "TRUE, and was recorded as FALSE"));
  EXPECT_THAT(replay(1, {{"< 800", "< 600"}}).err, AllOf(HasSubstr(fmt::format("scan {} at", number("main.rose_at"))),
                                                         HasSubstr("is FALSE, and was recorded as TRUE")));
  // 2 + 5 + 4, and twice the weight.
  EXPECT_THAT(replay(1, {{"recipe.weights[2]", "2 * recipe.weights[2]"}}).err,
              HasSubstr("dose at %QW2 is 16, and was recorded as 11"));
}

TEST_F(ChangedProgram, AMendedProgramGetsPastTheFaultWithWritesAndForcesCarriedByName) {
  const Outcome mended = replay(0,
                                {{"(slow, fast)", "(slow, medium, fast)"},
                                 {"STRING[10]", "STRING[30]"},
                                 {"VAR count", "VAR extra : ARRAY[1..9] OF LINT; count"},
                                 {"share : INT", "share : DINT"},
                                 {"count / share", "count / MAX(share, 1)"}},
                                {"--last", "--watch", "main.part,main.mode,main.share,main.recipe.name"});
  const std::string scan = status()["fault"]["scan"].dump();
  EXPECT_THAT(rows_of(mended), ElementsAre(ElementsAre(scan, testing::_, scan, "fast", "0", "'pine'")));
  EXPECT_THAT(mended.err, AllOf(HasSubstr("scans agree"), HasSubstr("the recorded fault does not occur"),
                                Not(HasSubstr("left out"))));
}

TEST_F(ChangedProgram, AFaultOfItsOwnEndsTheReplay) {
  EXPECT_THAT(replay(3, {}).err, HasSubstr("changed.st:9:"));
  const Outcome early = replay(3, {{"count / share", "count / (count - 7)"}}, {"--last", "--watch", "main.count"});
  EXPECT_THAT(rows_of(early), ElementsAre(ElementsAre("7", testing::_, "7")));
}

TEST_F(ChangedProgram, MayHaveAnotherNameAndBroker) {
  folder.write("copy/main.st", original);
  folder.write("copy/takt.toml", "[mqtt]\nbroker = '127.0.0.1'\n[[mqtt.publish]]\nvariable = 'main.count'\n");
  EXPECT_THAT(takt(3, {"replay", file, "--program", "copy", "--last"}).err, HasSubstr("scans agree"));
}

TEST_F(ChangedProgram, WhatCannotBeCarriedOverIsSaid) {
  EXPECT_THAT(replay(0, {{"share : INT", "portion : INT"}, {"/ share", "/ portion"}}).err,
              HasSubstr("are left out: main.share"));
  EXPECT_THAT(replay(1, {{"T#1ms", "T#2ms"}}).err,
              AllOf(HasSubstr("E701"), HasSubstr("the task 't' is gone, or runs at other times")));
  EXPECT_THAT(
      replay(1, {{"part, rose_at : DINT", "part : STRING; rose_at : DINT"}, {"part := count / share;", ""}}).err,
      AllOf(HasSubstr("E701"), HasSubstr("main.part")));
  EXPECT_THAT(replay(1, {{"count + 1", "count +"}}).err, HasSubstr("changed.st:5:"));
  std::filesystem::copy("examples/press", folder / "press");
  EXPECT_THAT(takt(1, {"replay", file, "--program", "press"}).err,
              HasSubstr("its [[profibus]] settings or GSD files differ"));
}

}  // namespace
}  // namespace takt::cli

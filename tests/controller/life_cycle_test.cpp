#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class LifeCycle : public ControllerFixture {
 protected:
  std::string build_with(const std::string& name, std::string_view at_init, std::string_view at_exit) const {
    folder.write(name + ".st", fmt::format(R"(VAR_GLOBAL RETAIN exits : DINT; END_VAR VAR_GLOBAL zero : DINT; END_VAR
FUNCTION_BLOCK Part
  METHOD FB_init : BOOL VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR {} END_METHOD
  METHOD FB_exit : BOOL VAR_INPUT bInCopyCode : BOOL; END_VAR exits := exits + 1; {} END_METHOD
END_FUNCTION_BLOCK
PROGRAM main VAR part : Part; END_VAR part(); END_PROGRAM)",
                                           at_init, at_exit));
    takt(0, {"build", name + ".st", "--dialect", "codesys", "-o", name + ".plc"});
    return name + ".plc";
  }
};

TEST_F(LifeCycle, ExitRunsOnceWheneverTheVariablesAreGivenUp) {
  const std::string program = build_with("a", "", "");
  takt(0, {"load", program});
  takt(0, {"stop"});
  takt(0, {"start"});
  takt(0, {"load", program, "--online"});
  EXPECT_THAT(numbers({"exits"}), ElementsAre(0));
  takt(0, {"reset"});
  EXPECT_THAT(numbers({"exits"}), ElementsAre(1));
  takt(0, {"load", program});
  EXPECT_THAT(numbers({"exits"}), ElementsAre(2));
  daemon->send(SIGTERM);
  daemon->wait();
  start_daemon();
  EXPECT_THAT(numbers({"exits"}), ElementsAre(3));
}

TEST_F(LifeCycle, AFaultInInitRefusesTheLoadAndOneInExitIsUndone) {
  takt(0, {"load", build_with("a", "", "zero := 1 / zero;")});
  EXPECT_THAT(takt(1, {"load", build_with("b", "zero := 1 / zero;", "")}).err,
              AllOf(HasSubstr("initial values fault"), HasSubstr("b.st:3")));
  EXPECT_TRUE(is_in("RUN"));
  takt(0, {"reset"});
  EXPECT_THAT(numbers({"exits"}), ElementsAre(0));
  EXPECT_THAT(takt(0, {"logs"}).out, AllOf(HasSubstr("FB_exit has faulted"), HasSubstr("a.st:4")));
}

using ProgramClock = ControllerFixture;

TEST_F(ProgramClock, DoesNotGoBackAtALoadOrRestartAlthoughNoRetainedValueHasChanged) {
  const auto milliseconds = [&] {
    const std::string rows = line({"watch", "main.parts", "--count", "1"});
    return std::stod(rows.substr(rows.rfind('\n') + 1));
  };
  takt(0, {"load", "main.st"});
  for (const bool restarts : {false, true}) {
    ASSERT_TRUE(scans());
    takt(0, {"stop"});
    const double stopped_at = milliseconds();
    if (restarts) {
      end_daemon();
      start_daemon();
    } else {
      takt(0, {"load", "main.st", "--stopped"});
    }
    EXPECT_EQ(milliseconds(), stopped_at);
    takt(0, {"start"});
  }
}

TEST_F(ProgramClock, IsWhatInitialValuesSeeAndZeroAfterAColdStart) {
  folder.write("timed.st", R"(PROGRAM main VAR born : DINT := TIME_TO_DINT(TIME()); now : DINT; END_VAR
  now := TIME_TO_DINT(TIME());
END_PROGRAM)");
  takt(0, {"load", "timed.st", "--dialect", "codesys"});
  std::int64_t before = 0;
  while (before == 0) {
    before = numbers({"main.now"}).front();
  }
  takt(0, {"reset"});
  EXPECT_GE(numbers({"main.born"}).front(), before);
  folder.write("timed.st", "PROGRAM main VAR RETAIN born : DINT := TIME_TO_DINT(TIME()); END_VAR END_PROGRAM");
  takt(0, {"load", "timed.st", "--dialect", "codesys"});
  EXPECT_GE(numbers({"main.born"}).front(), before);
  folder.write("timed.st", "PROGRAM main VAR born, added : DINT := TIME_TO_DINT(TIME()); END_VAR END_PROGRAM");
  takt(0, {"load", "timed.st", "--dialect", "codesys", "--online"});
  EXPECT_GE(numbers({"main.added"}).front(), before);
  takt(0, {"reset", "--cold"});
  EXPECT_THAT(numbers({"main.born"}), ElementsAre(0));
}

TEST_F(LifeCycle, ARetainedEdgeInputMakesNoEdgeAtAWarmStart) {
  folder.write("count.st", R"(FUNCTION_BLOCK Count
VAR_INPUT RETAIN up : BOOL R_EDGE; END_VAR VAR_OUTPUT RETAIN n : INT; END_VAR n := n + BOOL_TO_INT(up);
END_FUNCTION_BLOCK
PROGRAM main VAR parts : Count; scanned : INT; END_VAR parts(up := TRUE); scanned := 1; END_PROGRAM)");
  for (int round = 0; round < 2; ++round) {
    takt(0, {"load", "count.st"});
    while (numbers({"main.scanned"}).front() == 0) {
    }
    EXPECT_THAT(numbers({"main.parts.n"}), ElementsAre(1));
  }
}

}  // namespace
}  // namespace takt::cli

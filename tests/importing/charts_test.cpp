#include "tests/importing/drawing.hpp"

namespace takt::importing {
namespace {

using Charts = Importing;

std::string step(int id, Text from, Text name, Text inside = "") {
  return element("step name='" + name + "'" + (id == 1 ? " initialStep='true'" : ""), id, "0", from, inside);
}

std::string transition(int id, Text from, Text condition, Text place = "0", Text attributes = "") {
  return element(
      "transition " + attributes, id, place, from,
      condition.starts_with('<') ? condition : "<condition><inline name=''>" + st(condition) + "</inline></condition>");
}

std::string named(Text name) { return "<condition><reference name='" + name + "'/></condition>"; }

std::string wired(int id) {
  return "<condition><connectionPointIn><connection refLocalId='" + std::to_string(id) +
         "'/></connectionPointIn></condition>";
}

std::string jump(int id, Text from, Text target) {
  return element("jumpStep targetName='" + target + "'", id, "0", from);
}

std::string actions(int id, Text from, Text list) { return element("actionBlock", id, "0", from, list); }

std::string use(Text name, Text attributes = "") {
  return "<action " + attributes + "><reference name='" + name + "'/></action>";
}

std::string member(Text tag, Text name, Text body) {
  return "<" + tag + " name='" + name + "'><body>" + body + "</body></" + tag + ">";
}

std::string step_actions(Text entry, Text active, Text exit) {
  return addition("sfc/element", "<attributes><attribute guid='a6b08bd8-b696-47e3-9cbf-7408b61c9ff8'>" + entry +
                                     "</attribute><attribute guid='700a583f-b4d4-43e4-8c14-629c7cd3bec8'>" + active +
                                     "</attribute><attribute guid='a2621e18-7de3-4ea6-ae6d-89e9e0b7befd'>" + exit +
                                     "</attribute></attributes>");
}

TEST_F(Charts, AChoiceGoesByPriorityAndThenFromTheLeft) {
  const auto choice = [&](Text attributes) {
    draw("SFC", "x:BOOL",
         step(1, "", "idle") + element("selectionDivergence", 2, "0", "1") +
             transition(3, "2", "TRUE", "200,0", attributes) + transition(4, "2", "TRUE", "100,0") +
             step(5, "3", "right") + step(6, "4", "left"));
    return trace("main.left.X,main.right.X", 1);
  };
  EXPECT_EQ(choice(""), "1,0");
  EXPECT_EQ(choice("priority='1'"), "0,1");
}

TEST_F(Charts, ParallelBranchesMeetAndJumpBack) {
  draw("SFC", "go:BOOL a:BOOL b:BOOL n:INT",
       step(1, "", "idle") + transition(2, "1", "go") + element("simultaneousDivergence", 3, "0", "2") +
           step(4, "3", "one") + step(5, "3", "two") + transition(6, "5", "two.T >= T#20ms") + step(7, "6", "three") +
           element("simultaneousConvergence", 8, "0", "4 7") + transition(9, "8", "TRUE") + jump(10, "9", "IDLE") +
           actions(11, "4", use("a") + "<action qualifier='P'><inline>" + st("n := n + 1;") + "</inline></action>") +
           actions(12, "5", use("b", "qualifier='D' duration='T#10ms'")));
  EXPECT_EQ(trace("a,b,n", 6, "go 0 1 0"), "0,0,0 1,0,1 1,1,1 1,0,1 0,0,1 0,0,1");
}

TEST_F(Charts, ConditionsInEveryLanguage) {
  draw("SFC", "n:INT a:BOOL",
       step(1, "", "s1") + transition(2, "1", named("in_st")) + step(3, "2", "s2") +
           transition(4, "3", named("in_il")) + step(5, "4", "s3") + transition(6, "5", named("in_ld")) +
           step(7, "6", "s4") + source(8, "n = 4") + transition(9, "7", wired(8)) + step(10, "9", "s5") +
           transition(11, "10", "<condition negated='true'><reference name='a'/></condition>") + jump(12, "11", "s1"),
       "<transitions>" + member("transition", "in_st", st(":= n = 1; (* one *)")) +
           member("transition", "in_il", "<IL><xhtml>LD n\nEQ 2</xhtml></IL>") +
           member("transition", "in_ld",
                  "<LD>" + rail(1) + contact(2, "1", "a") + coil(3, "0", "2", "in_ld") + "</LD>") +
           "</transitions>");
  EXPECT_EQ(trace("main.s2.X,main.s3.X,main.s4.X,main.s5.X", 9, "n,a 0,0 1,0 2,0 2,0 2,1 2,1 4,1 4,1 4,0"),
            "0,0,0,0 1,0,0,0 0,1,0,0 0,1,0,0 0,0,1,0 0,0,1,0 0,0,0,1 0,0,0,1 0,0,0,0");
}

TEST_F(Charts, ABlockBeforeAConditionRunsAmongTheActions) {
  draw("SFC", "a:BOOL",
       step(1, "", "s1") + source(2, "a") + block(3, "0", "NOT", {"IN=2"}, {"OUT"}) + transition(4, "1", wired(3)) +
           step(5, "4", "s2"));
  EXPECT_EQ(trace("main.s2.X", 3, "a 1 0 0"), "0 0 1");
}

TEST_F(Charts, ActionsRunInTheOrderOfTheirFirstUse) {
  draw("SFC", "n:INT", step(1, "", "s") + actions(2, "1", use("second") + use("first")),
       "<actions>" + member("action", "first", "<FBD>" + source(1, "n * 10") + sink(2, "0", "1", "n") + "</FBD>") +
           member("action", "second", st("n := n + 1;")) + member("action", "unused", st("gone := 1;")) + "</actions>");
  EXPECT_EQ(trace("n", 2), "10 110");
}

TEST_F(Charts, AMacroStepIsEnteredAtItsFirstStepAndLeftFromItsLast) {
  const std::string inside =
      step(2, "", "fill") + transition(3, "2", "TRUE") + step(4, "3", "drain") + actions(5, "4", use("a"));
  draw("SFC", "a:BOOL",
       step(1, "", "idle") + transition(2, "1", "TRUE") +
           element("macroStep name='wash'", 3, "0", "2", "<body><SFC>" + inside + "</SFC></body>") +
           transition(4, "3", "TRUE") + jump(5, "4", "idle"));
  EXPECT_EQ(trace("main.fill.X,a,main.idle.X", 4), "1,0,0 0,1,0 0,0,1 1,0,0");
}

TEST_F(Charts, MalformedOnesAreRefused) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {transition(2, "1", "TRUE"), "leads to no step (POU 'main', transition 2)"},
      {transition(2, "1", "TRUE") + jump(3, "2", "nowhere"), "no step has the name"},
      {transition(2, "1", "TRUE") + transition(3, "2", "TRUE"), "where a step is needed"},
      {transition(2, "1", "<condition/>") + step(3, "2", "next"), "has no condition"},
      {step(2, "", "IDLE"), "same name"}};
  for (const auto& [elements, message] : cases) {
    draw("SFC", "a:BOOL", step(1, "", "idle") + elements);
    EXPECT_TRUE(has(takt(1, {"check", "."}), {"error[E405]", message}));
  }
}

TEST_F(Charts, CodesysRunsExitEntryAndStepActionsBeforeTheTransitions) {
  std::string members = "<actions>";
  for (const char* const digit : {"1", "2", "3", "4"}) {
    members += member("action", std::string("a") + digit, st(std::string("log := log * 10 + ") + digit + ";"));
  }
  members += "</actions><transitions>" + member("transition", "ready", st("log > 100")) + "</transitions>";
  folder.write("p.xml", codesys_project(pou("main", "program", variables("log:DINT"),
                                            "<SFC>" + step(1, "", "s1", step_actions("a1", "a2", "a3")) +
                                                source(2, "ready;") + transition(3, "1", wired(2)) +
                                                step(4, "3", "s2", step_actions("a4", "", "")) + "</SFC>",
                                            members)));
  EXPECT_EQ(trace("log,main.s2.x,main.s2._x", 4), "12,0,0 122,0,1 12234,1,1 12234,1,1");
}

TEST_F(Charts, InCodesysAChoiceMayEndInStepsAndAStepMayRunAnInstancesAction) {
  const std::string valve = pou("Valve", "functionBlock", variables("n:INT"), "",
                                "<actions>" + member("action", "open", st("n := n + 1;")) + "</actions>");
  const std::string chart = step(1, "", "idle") + element("selectionDivergence", 2, "0", "1") +
                            transition(3, "2", "FALSE") + step(4, "3", "left") + transition(5, "2", "TRUE") +
                            step(6, "5", "right", step_actions("", "v.open", "")) + transition(7, "2", "FALSE") +
                            jump(8, "7", "idle") + element("selectionConvergence", 9, "0", "4 6 8") +
                            transition(10, "9", "right.t >= T#10ms") + step(11, "10", "done") +
                            actions(12, "11", use("v.open", "qualifier='P1'"));
  folder.write("p.xml",
               codesys_project(valve + pou("main", "program", variables("v:Valve"), "<SFC>" + chart + "</SFC>")));
  EXPECT_EQ(trace("main.v.n,main.done.x", 5), "0,0 1,0 2,0 3,1 3,1");
}

TEST_F(Charts, InCodesysChartsShareWhatIsStoredAndCanBeRestarted) {
  folder.write("takt.toml", "project.dialect = 'codesys'");
  folder.write("main.st", R"(PROGRAM main
VAR lamp, off, SFCInit, SFCTrans : BOOL; SFCCurrentStep : STRING; second : BOOL; END_VAR
  light();
  IF off THEN dim(); END_IF
  second := SFCCurrentStep = 'b';
ACTION light:
  INITIAL_STEP a: lamp(S); END_STEP
  TRANSITION FROM a TO b := TRUE; END_TRANSITION
  STEP b: END_STEP
END_ACTION
ACTION dim:
  INITIAL_STEP a: lamp(R); END_STEP
END_ACTION
END_PROGRAM)");
  EXPECT_EQ(trace("lamp,SFCTrans,second", 6, "off,SFCInit 0,0 0,0 1,0 0,0 0,1 0,0"),
            "1,1,0 1,0,1 0,0,0 0,0,1 0,0,1 1,1,0");
}

TEST_F(Charts, CodesysHasChartsInActionsAndFlags) {
  const std::string inner = "<SFC>" + step(1, "", "low") + transition(2, "1", "TRUE") + step(3, "2", "high") +
                            actions(4, "3", use("lamp")) + transition(5, "3", "TRUE") + jump(6, "5", "low") + "</SFC>";
  folder.write("p.xml", codesys_project(pou("main", "program", variables("lamp:BOOL"), st("blink();"),
                                            "<actions><action name='blink'><body>" + inner + "</body>" +
                                                addition("sfcsettings",
                                                         "<SFCSettings><Flags><Pause Declare='true' Use='true'/>"
                                                         "</Flags></SFCSettings>") +
                                                "</action></actions>")));
  EXPECT_EQ(trace("lamp", 5, "SFCPause 0 0 1 0 0"), "0 1 1 0 1");
}

TEST_F(Charts, BlocksBeforeConditionsRunIfTheFirstCallLeavesTheInitialStep) {
  draw("SFC", "n:INT=5",
       step(1, "", "s1") + transition(2, "1", "TRUE") + step(3, "2", "s2") + source(4, "n") + source(5, "1") +
           block(6, "0", "GT", {"IN1=4", "IN2=5"}, {"OUT"}) + transition(7, "3", wired(6)) + step(8, "7", "s3"));
  EXPECT_EQ(trace("main.s3.X", 3), "0 1 1");
}

TEST_F(Charts, TheCoilOfAConditionMayHaveAnEdge) {
  draw("SFC", "a:BOOL=TRUE",
       step(1, "", "s1") + transition(2, "1", named("t")) + step(3, "2", "s2") + transition(4, "3", named("t")) +
           jump(5, "4", "s1"),
       "<transitions>" +
           member("transition", "t",
                  "<LD>" + rail(1) + contact(2, "1", "a") + coil(3, "0", "2", "t", "edge='rising'") +
                      coil(4, "0", "2", "a") + "</LD>") +
           "</transitions>");
  EXPECT_EQ(trace("main.s2.X", 4), "0 1 1 1");
  EXPECT_TRUE(has(takt(0, {"check", "."}), {"W916", "gives only its condition", "coil 4"}));
}

}  // namespace
}  // namespace takt::importing

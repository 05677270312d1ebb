#include "tests/importing/drawing.hpp"

namespace takt::importing {
namespace {

using CodesysNetworks = Importing;

std::string kind(Text name) { return addition("fbdcalltype", "<CallType>" + name + "</CallType>"); }

TEST_F(CodesysNetworks, InAFunctionABoxThatHasNotRunGivesZero) {
  const std::string function =
      pou("f", "function", "<returnType><DINT/></returnType>" + variables("on:BOOL k:DINT", "inputVars"),
          "<FBD>" + source(1, "on") + source(2, "k") +
              block(3, "0", "MUL", {"EN=1", "In2=2", "In3=2"}, {"ENO", "Out2"}, "", kind("operator")) +
              block(4, "0", "ADD", {"In1=3.Out2", "In2=2"}, {"Out1"}, "", kind("operator")) +
              sink(5, "0", "4.Out1", "f") + "</FBD>");
  folder.write("p.xml", codesys_project(function + pou("main", "program", variables("on:BOOL k:DINT=7 r:DINT"),
                                                       st("r := f(on, k);"))));
  EXPECT_EQ(trace("r", 3, "on 0 1 0"), "7 56 7");
}

TEST_F(CodesysNetworks, AFunctionOfCodesysGetsTheEnableThatItDeclares) {
  const std::string function = pou(
      "f", "function",
      "<returnType><INT/></returnType>" + variables("EN:BOOL x:INT", "inputVars") + variables("ENO:BOOL", "outputVars"),
      st("IF EN THEN f := x * 2; END_IF ENO := EN AND x < 0;"));
  folder.write("p.xml", codesys_project(
                            function + pou("main", "program", variables("r:INT ok:BOOL"),
                                           "<FBD>" + source(1, "TRUE") + source(2, "21") +
                                               block(3, "0", "f", {"EN=1", "x=2"}, {"ENO", "f"}, "", kind("function")) +
                                               sink(4, "0", "3.f", "r") + sink(5, "0", "3.ENO", "ok") + "</FBD>")));
  EXPECT_EQ(trace("r,ok", 1), "42,0");
}

TEST_F(CodesysNetworks, AnEnoThatAFunctionDeclaresDoesNotHoldBackItsResult) {
  const std::string function =
      pou("f", "function",
          "<returnType><INT/></returnType>" + variables("x:INT", "inputVars") + variables("ENO:BOOL", "outputVars"),
          st("f := x * 2;"));
  folder.write("p.xml", codesys_project(
                            function + pou("main", "program", variables("r:INT"),
                                           "<FBD>" + source(1, "TRUE") + source(2, "21") +
                                               block(3, "0", "f", {"EN=1", "x=2"}, {"ENO", "f"}, "", kind("function")) +
                                               sink(4, "0", "3.f", "r") + "</FBD>")));
  EXPECT_EQ(trace("r", 1), "42");
}

TEST_F(CodesysNetworks, InCodesysAWireKeepsThe32BitsOfSmallIntegers) {
  folder.write("p.xml",
               codesys_project(pou("main", "program", variables("a:INT=1000 b:INT=100 d:DINT e:INT"),
                                   "<FBD>" + source(1, "a") + source(2, "b") +
                                       block(3, "0", "MUL", {"In1=1", "In2=2"}, {"Out1"}, "", kind("operator")) +
                                       sink(4, "0", "3.Out1", "d") +
                                       block(5, "0", "DIV", {"In1=3.Out1", "In2=2"}, {"Out1"}, "", kind("operator")) +
                                       sink(6, "0", "5.Out1", "e") + "</FBD>")));
  EXPECT_EQ(trace("d,e", 1), "100000,1000");
}

TEST_F(CodesysNetworks, AWireOfSmallIntegersSuitsAnInputThatNeedsAVariable) {
  folder.write("f.st", R"(FUNCTION size : DINT VAR_INPUT x : ANY; END_VAR size := x.diSize; END_FUNCTION
    FUNCTION same : INT VAR_INPUT x : REFERENCE TO INT; END_VAR same := x; END_FUNCTION)");
  folder.write(
      "p.xml",
      codesys_project(pou(
          "main", "program", variables("a:INT=3 bytes:DINT r:INT"),
          "<FBD>" + source(1, "a") + block(2, "0", "ADD", {"In1=1", "In2=1"}, {"Out1"}, "", kind("operator")) +
              block(3, "0", "size", {"x=2.Out1"}, {"size"}, "", kind("function")) + sink(4, "0", "3.size", "bytes") +
              block(5, "0", "same", {"x=2.Out1"}, {"same"}, "", kind("function")) + sink(6, "0", "5.same", "r") +
              "</FBD>")));
  EXPECT_EQ(trace("bytes,r", 1), "2,6");
}

TEST_F(CodesysNetworks, AVariableBehindAConnectionMarkKeepsItsValueWithoutEnable) {
  folder.write("p.xml", codesys_project(
                            pou("main", "program", variables("on:BOOL n:INT=9"),
                                "<FBD>" + source(1, "on") + source(2, "5") +
                                    block(3, "0", "MOVE", {"EN=1", "In2=2"}, {"ENO", "Out2"}, "", kind("operator")) +
                                    element("connector name='x'", 4, "0", "3.Out2") +
                                    element("continuation name='x'", 5, "0", "") + sink(6, "0", "5", "n") + "</FBD>")));
  EXPECT_EQ(trace("n", 3, "on 0 1 0"), "9 5 5");
}

TEST_F(CodesysNetworks, ABoxOfNumbersKeepsItsResultAndReadsNothingWithoutEnable) {
  folder.write("p.xml", codesys_project(
                            pou("main", "program", variables("i:INT d:DINT"),
                                "<FBD>" + source(1, "i > 0") + source(2, "1.5 * (100 / i)") + source(3, "1") +
                                    block(4, "0", "TRUNC", {"EN=1", "In2=2"}, {"ENO", "Out2"}, "", kind("operator")) +
                                    block(5, "0", "ADD", {"In1=4.Out2", "In2=3"}, {"Out1"}, "", kind("operator")) +
                                    sink(6, "0", "5.Out1", "d") + "</FBD>")));
  EXPECT_EQ(trace("d", 3, "i 0 10 0"), "1 16 16");
}

TEST_F(CodesysNetworks, AFunctionOfAnotherFileGetsTheEnableThatItDeclares) {
  folder.write("f.st",
               "FUNCTION f : INT VAR_INPUT EN : BOOL; x : INT; END_VAR IF EN THEN f := x * 2; END_IF END_FUNCTION");
  folder.write("p.xml",
               codesys_project(pou("main", "program", variables("r:INT"),
                                   "<FBD>" + source(1, "TRUE") + source(2, "21") +
                                       block(3, "0", "f", {"EN=1", "x=2"}, {"ENO", "f"}, "", kind("function")) +
                                       sink(4, "0", "3.f", "r") + "</FBD>")));
  EXPECT_EQ(trace("r", 1), "42");
}

TEST_F(CodesysNetworks, AFunctionOfAnotherFileGetsTheEnableThatIsItsOnlyInput) {
  folder.write("f.st", "FUNCTION f : INT VAR_INPUT EN : BOOL; END_VAR IF EN THEN f := 42; END_IF END_FUNCTION");
  folder.write("p.xml", codesys_project(pou("main", "program", variables("r:INT"),
                                            "<FBD>" + source(1, "TRUE") +
                                                block(2, "0", "f", {"EN=1"}, {"ENO", "f"}, "", kind("function")) +
                                                sink(3, "0", "2.f", "r") + "</FBD>")));
  EXPECT_EQ(trace("r", 1), "42");
}

TEST_F(CodesysNetworks, AnExpressionGivesSeveralVariablesWhatItGivesOne) {
  folder.write("p.xml", codesys_project(pou("main", "program", variables("a:INT=1000 b:INT=100 d:DINT e:DINT"),
                                            "<FBD>" + source(1, "a * b") + sink(2, "0", "1", "d") +
                                                sink(3, "0", "1", "e") + "</FBD>")));
  EXPECT_EQ(trace("d,e", 1), "100000,100000");
}

TEST_F(CodesysNetworks, AnOperatorWithoutEnoGivesZeroWhileItIsOff) {
  folder.write("p.xml", codesys_project(
                            pou("main", "program", variables("on:BOOL a:INT=1000 d:DINT"),
                                "<FBD>" + source(1, "on") + source(2, "a") +
                                    block(3, "0", "MUL", {"EN=1", "In2=2", "In3=2"}, {"Out2"}, "", kind("operator")) +
                                    block(4, "0", "ADD", {"In1=3.Out2", "In2=2"}, {"Out1"}, "", kind("operator")) +
                                    sink(5, "0", "4.Out1", "d") + "</FBD>")));
  EXPECT_EQ(trace("d", 3, "on 0 1 0"), "1000 1001000 1000");
}

TEST_F(CodesysNetworks, ContactsAreReadOnceAlsoBehindAConnectionMark) {
  folder.write("p.xml", codesys_project(pou("main", "program", variables("a:BOOL b:BOOL"),
                                            "<LD>" + rail(1) + contact(2, "1", "a", "negated='true'") +
                                                element("connector name='x'", 3, "0", "2") +
                                                element("continuation name='x'", 4, "0", "") + coil(5, "0", "4", "a") +
                                                coil(6, "0", "4", "b") + "</LD>")));
  EXPECT_EQ(trace("a,b", 2), "1,1 0,0");
}

TEST_F(CodesysNetworks, SetAtAWiredPinIsWarnedOf) {
  folder.write("p.xml", codesys_project(pou("main", "program", variables("a:BOOL q:BOOL edge:R_TRIG"),
                                            "<FBD>" + source(1, "a") +
                                                block(2, "0", "edge:R_TRIG", {"CLK=1"}, {"Q storage='set'"}) +
                                                sink(3, "0", "2.Q", "q") + "</FBD>")));
  EXPECT_TRUE(has(takt(0, {"check", "."}), {"W916", "set or reset at this pin"}));
}

}  // namespace
}  // namespace takt::importing

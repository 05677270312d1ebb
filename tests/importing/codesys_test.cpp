#include "tests/importing/drawing.hpp"

namespace takt::importing {
namespace {

std::string declaration(Text code) { return "<Declaration><![CDATA[" + code + "]]></Declaration>"; }

std::string implementation(Text code) { return "<Implementation><ST><![CDATA[" + code + "]]></ST></Implementation>"; }

std::string item(Text path, Text inside = "") { return "<Compile Include='" + path + "'>" + inside + "</Compile>\n"; }

std::string reference(Text name, Text qualifier) {
  return "<PlaceholderReference Include='" + name + "'><Namespace>" + qualifier + "</Namespace></PlaceholderReference>";
}

class Twincat : public Importing {
 protected:
  void object(Text path, Text tag, Text name, Text inside) const {
    folder.write(path, "\xEF\xBB\xBF<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n<TcPlcObject>\r\n<" + tag +
                           " Name='" + name + "'>" + inside + "</" + tag + "></TcPlcObject>");
  }

  void program(Text path, Text name, Text variables, Text code) const {
    object(path, "POU", name, declaration("PROGRAM " + name + " VAR " + variables + " END_VAR") + implementation(code));
  }

  void project(Text path, Text properties, Text items) const {
    folder.write(path, "<Project><PropertyGroup>" + properties + "</PropertyGroup><ItemGroup>\n" + items +
                           "</ItemGroup></Project>");
  }

  void library(Text place) const {
    object(place + "/Twice.TcPOU", "POU", "Twice",
           declaration("FUNCTION Twice : INT VAR_INPUT x : INT; END_VAR") + implementation("Twice := 2 * x;"));
    object(place + "/Test.TcTTO", "Task", "Test",
           "<CycleTime>1000</CycleTime><Priority>1</Priority><PouCall><Name>Gone</Name></PouCall>");
    project(place + "/Lib.plcproj", "<Title>My Maths</Title>", item("Twice.TcPOU") + item("Test.TcTTO"));
  }
};

TEST_F(Twincat, ObjectsOfEveryKind) {
  object("I.TcIO", "Itf", "I",
         declaration("INTERFACE I") + "<Method Name='Add'>" + declaration("METHOD Add : INT;") + "</Method>" +
             "<Property Name='Total'>" + declaration("PROPERTY Total : INT") + "<Get>" + declaration("") +
             "</Get></Property>");
  object("Sum.TcPOU", "POU", "Sum",
         declaration("// sums\nFUNCTION_BLOCK Sum IMPLEMENTS I\nVAR n : INT; END_VAR // open line") +
             implementation("") + "<Folder Name='f'/><Action Name='Clear'>" + implementation("n := 0;") +
             "</Action><Method Name='Add'>" + declaration("METHOD PUBLIC Add : INT") +
             implementation("n := n + GVL.stride.size;") + "</Method><Property Name='Total'>" +
             declaration("PROPERTY Total : INT") + "<Get>" + declaration("VAR\nEND_VAR") +
             implementation("Total := n;") + "</Get></Property><LineIds/>");
  object("Stride.TcDUT", "DUT", "Stride", declaration("TYPE Stride : STRUCT size : INT := 2; END_STRUCT END_TYPE"));
  object("GVL.TcGVL", "GVL", "GVL", declaration("{attribute 'qualified_only'}\nVAR_GLOBAL stride : Stride; END_VAR"));
  program("MAIN.TcPOU", "MAIN", "s : Sum; i : I; n : INT;",
          "i := s; IF n = 4 THEN s.Clear(); END_IF i.Add(); n := i.Total;");
  EXPECT_EQ(trace("n", 3), "2 4 2");
}

TEST_F(Twincat, TasksMakeOneConfiguration) {
  for (const auto& [name, time] : {std::pair("A", "10000"), std::pair("Z", "20000")}) {
    const std::string main = std::string("M") + name;
    program(main + ".TcPOU", main, "n : INT;", "n := n + 1;");
    object(std::string(name) + ".TcTTO", "Task", name,
           std::string("<CycleTime>") + time + "</CycleTime><Priority>20</Priority>\n<PouCall><Name>" + main +
               "</Name></PouCall>");
  }
  EXPECT_TRUE(has(takt(0, {"sim", ".", "--for", "40ms", "--last", "--watch", "MA.n,MZ.n"}), {",4,2\n"}));
  program("MA.TcPOU", "Other", "", "");
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"A.TcTTO:4:16: error"}));
}

TEST_F(Twincat, AProjectListsItsFilesAndDefines) {
  program("plc/POUs/Main (1).TcPOU", "MAIN", "n : INT;",
          "{IF defined(FAST) AND hasvalue(KIND, 'a,b') AND defined(OWN)} n := 1; {END_IF}");
  for (const char* const name : {"plc/Old.TcPOU", "plc/Unlisted.TcPOU", "plc/Off/X.TcPOU", "_Boot/X.TcPOU"}) {
    folder.write(name, "damaged");
  }
  const std::string excluded = "<ExcludeFromBuild>true</ExcludeFromBuild>";
  project("plc/P.plcproj", "<CompilerDefines>FAST, KIND := 'a,b'</CompilerDefines>",
          item("pous\\MAIN %281%29.TcPOU") + item("Old.TcPOU", excluded) + item("Off\\X.TcPOU") + item("Panel.TcVIS") +
              "<Folder Include='Off'>" + excluded + "</Folder>");
  folder.write("takt.toml", "project.defines = ['OWN']");
  EXPECT_EQ(trace("n", 1), "1");
  EXPECT_TRUE(has(takt(0, {"check", "plc/P.plcproj"}), {"P.plcproj:5:19: warning[W916]"}));
  program("plc/Main.TcPOU", "MAIN", "", "Lost();");
  project("plc/P.plcproj", "", item("module\\Lost.TcPOU") + item("Main.TcPOU"));
  EXPECT_TRUE(has(takt(1, {"sim", ".", "--scans", "1"}), {"P.plcproj:2:19: warning[W916]", "E213", "module"}));
  project("plc/P.plcproj", "", item("Lost.TcTTO"));
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"P.plcproj:2:19: error", "cannot find 'plc/Lost.TcTTO'"}));
}

TEST_F(Twincat, AFileHasDefinesOfItsOwn) {
  program("POUs/MAIN.TcPOU", "MAIN", "n : INT;",
          "{IF defined(INCH) AND hasvalue(AXES, '3')} n := 10; {END_IF} n := n + Other();");
  object("Other.TcPOU", "POU", "Other",
         declaration("FUNCTION Other : INT") + implementation("{IF NOT defined(INCH)} Other := 1; {END_IF}"));
  project("P.plcproj", "",
          item("pous\\Main.TcPOU", "<CompilerDefines>INCH, AXES := '3'</CompilerDefines>") + item("Other.TcPOU"));
  EXPECT_EQ(trace("n", 1), "11");
}

TEST_F(Twincat, AReferenceIsFoundAmongTheLibrariesOrMissed) {
  library("maths");
  program("plc/MAIN.TcPOU", "MAIN", "n : INT; t : Tc2_Standard.TON;", "n := Maths.Twice(3) + Twice(1);");
  project("plc/P.plcproj", "",
          item("MAIN.TcPOU") + reference("My Maths", "Maths") + reference("Tc2_Standard", "Tc2_Standard"));
  EXPECT_EQ(trace("n", 1), "8");
  EXPECT_TRUE(has(takt(1, {"sim", "plc", "--scans", "1"}), {"error[E213]", "Maths"}));
  folder.write("plc/takt.toml", "project.libraries = ['../maths/Lib.plcproj']");
  EXPECT_EQ(trace("n", 1, "", "plc"), "8");
}

TEST_F(Twincat, TwoProgramsInOneFolderNeedAChoice) {
  project("a/A.plcproj", "", "");
  project("b/B.plcproj", "", "");
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"second PLC project"}));
}

TEST_F(Twincat, AGraphicalBodyIsAnErrorOnlyIfItIsReached) {
  object("Drawn.TcPOU", "POU", "Drawn",
         declaration("FUNCTION_BLOCK Drawn") + "<Implementation><NWL/></Implementation>");
  program("MAIN.TcPOU", "MAIN", "n : INT;", "n := 1;");
  EXPECT_TRUE(has(takt(0, {"check", "."}), {"Drawn.TcPOU:3:", "W914", "FBD"}));
  program("MAIN.TcPOU", "MAIN", "d : Drawn;", "d();");
  EXPECT_TRUE(has(takt(1, {"sim", ".", "--scans", "1"}), {"Drawn.TcPOU:3:", "E213"}));
}

using Exports = Importing;

TEST_F(Exports, AWholeProject) {
  folder.write("ALL.EXP", R"(
(* @NESTEDCOMMENTS := 'No' *)
(* @PATH := '\/It$'s' *)
PROGRAM PLC_PRG
VAR n AT %QW9.1.0 : INT; sum : Adder; unused : ARRAY[1..2] OF INT; END_VAR
(* @END_DECLARATION := '0' *)
(* not (* nested *)
sum(x := stride); IF sum.total > 3. THEN sum.Clear(); END_IF
n := sum.total;
END_PROGRAM

(* @NESTEDCOMMENTS := 'Yes' *)
FUNCTION_BLOCK Adder
VAR_INPUT x : INT; END_VAR VAR_OUTPUT total : INT; END_VAR (* a (* b *)
LIBRARY
*)
(* @END_DECLARATION := '0' *)
	LD		total
	ADD		x
	ST		total
END_FUNCTION_BLOCK
ACTION	Clear:
total := 0;
END_ACTION

(* @NESTEDCOMMENTS := 'Yes' *)
PROGRAM Rungs
VAR END_VAR
(* @END_DECLARATION := '0' *)
_LD_BODY
_NETWORKS : 1
_COMMENT
'(* open'
_END_COMMENT
END_PROGRAM

(* @NESTEDCOMMENTS := 'Yes' *)
(* @GLOBAL_VARIABLE_LIST := 'stride' *)
VAR_GLOBAL stride : INT := 2; END_VAR
(* @OBJECT_END := 'stride' *)
(* @CONNECTIONS := stride
FILENAME : ''
*)

(* @PATH := '' *)
VISUALISATION panel _VISU_TYPES : 1,1
_TEXT : '{
END_VISUALISATION
LIBRARY
C:\Libraries\Util.lib 18.5.10 15:14:28
END_LIBRARY
PLC_CONFIGURATION
_GLOBAL
PLC_END
RESOURCE
TASK cycle (PRIORITY := 1, INTERVAL := T#50ms);
PLC_PRG();
{Additional_info : 1,0,0,0,1,4294967295}
END_TASK
{event_task : 'start','TASK','',''}{event_task_info : 0,1,27841}
END_RESOURCE
)");
  EXPECT_TRUE(
      has(takt(0, {"sim", ".", "--scans", "3", "--watch", "PLC_PRG.n,stride"}), {"\n1,0,2,2\n2,50,0,2\n3,100,2,2\n"}));
  EXPECT_TRUE(has(takt(0, {"check", "ALL.EXP"}),
                  {"ALL.EXP:30:1: warning[W914]", "ALL.EXP:46:1: warning[W916]: the visualisation",
                   "ALL.EXP:50:14: warning[W916]", "the PLC configuration is left out"}));
}

TEST_F(Exports, AChartRunsItsActionsFirstAndOnceMoreAfterwards) {
  folder.write("MAIN.EXP", R"((* @NESTEDCOMMENTS := 'Yes' *)
PROGRAM main
VAR n : INT; END_VAR
(* @END_DECLARATION := '0' *)
INITIAL_STEP first: count(N); END_STEP
TRANSITION FROM first TO second :=
n >= 2
END_TRANSITION
STEP second: END_STEP
END_PROGRAM
ACTION	count:
n := n + 1;
END_ACTION
)");
  EXPECT_EQ(trace("n", 4), "1 2 3 3");
}

TEST_F(Exports, TheBytesThatWindowsLeavesUnusedAreKept) {
  folder.write("A.EXP", "(* \x81 *) PROGRAM main VAR same : BOOL; END_VAR same := '\x8D\x80' = '$8D$80'; END_PROGRAM");
  EXPECT_EQ(trace("same", 1), "1");
}

TEST_F(Exports, OneThatIsCutOffIsRefused) {
  folder.write("A.EXP", "(* @PATH := '' *)\nVISUALISATION x\n_TEXT : 1\n");
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"A.EXP:2:1: error[E109]"}));
}

}  // namespace
}  // namespace takt::importing

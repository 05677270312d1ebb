#include "tests/importing/drawing.hpp"

namespace takt::importing {
namespace {

using Plcopen = Importing;

std::string counter() { return pou("main", "program", variables("n:INT"), st("n := n + 1;")); }

std::string configuration(Text resource, Text more = "") {
  return "<instances><configurations><configuration name='c'><resource name='r'>" + resource + "</resource>" + more +
         "</configuration></configurations></instances>";
}

TEST_F(Plcopen, TypesAndInitialValues) {
  const std::string types = R"(
<dataType name="mode"><baseType><enum><values><value name="off"/><value name="auto"/></values></enum></baseType>
  <initialValue><simpleValue value="auto"/></initialValue></dataType>
<dataType name="level"><baseType><subrangeSigned><range lower="2" upper="9"/><baseType><INT/></baseType></subrangeSigned>
  </baseType></dataType>
<dataType name="title"><baseType><string length="5"/></baseType></dataType>
<dataType name="record"><baseType><struct><variable name="x"><type><INT/></type></variable>
  <variable name="list"><type><array><dimension lower="1" upper="4"/><baseType><INT/></baseType></array></type></variable>
  </struct></baseType><initialValue><structValue><value member="x"><simpleValue value="-3"/></value><value member="list">
  <arrayValue><value repetitionValue="2"><simpleValue value="7"/></value><value><simpleValue value="16#10"/></value>
  </arrayValue></value></structValue></initialValue></dataType>)";
  folder.write("plc.xml",
               beremiz_project(pou("main", "program", variables("m:mode l:level t:title=bare r:record same:BOOL"),
                                   st("same := t = 'bare';")),
                               "", types));
  EXPECT_EQ(trace("m,l,same,main.r.x,main.r.list[2],main.r.list[3]", 1), "auto,2,1,-3,7,16");
}

TEST_F(Plcopen, TasksAndGlobalsInEveryVersion) {
  const std::string program =
      pou("p", "program", variables("total:INT", "externalVars"), "<IL>LD total\nADD 1\nST total</IL>");
  for (const char* const task : {"interval='T#20ms'><pouInstance name='i' typeName='p'/>",
                                 "interval='PT0.02S'><pouInstance name='i' typeName='p'/>",
                                 "interval='00:00:00.020000'><pouInstance name='i' type='p'/>"}) {
    folder.write("plc.xml",
                 beremiz_project(program, configuration(std::string("<task name='t' priority='1' ") + task + "</task>",
                                                        variables("total:INT=5", "globalVars"))));
    EXPECT_TRUE(has(takt(0, {"sim", ".", "--scans", "2", "--watch", "total"}), {"\n2,20,7\n"}));
  }
}

TEST_F(Plcopen, TheProducerChoosesTheDialect) {
  const std::string program = pou("main", "program", variables("n:DINT half:INT x:REAL=2.5 t:TIME=T#2s"),
                                  st("n := TIME_TO_DINT(t); half := REAL_TO_INT(x);"));
  folder.write("p.xml", beremiz_project(program));
  EXPECT_EQ(trace("n,half", 1), "2,2");
  folder.write("takt.toml", "project.dialect = 'codesys'");
  EXPECT_EQ(trace("n,half", 1), "2000,3");
  folder.write("takt.toml", "");
  folder.write("p.xml", codesys_project(program));
  EXPECT_EQ(trace("n,half", 1), "2000,3");
  folder.write("p.xml", "<x:project xmlns:x='http://www.plcopen.org/xml/tc6_0201'><x:types><pous>" + program +
                            "</pous></x:types></x:project>");
  EXPECT_EQ(trace("n,half", 1), "2000,2");
  folder.write("p.xml", codesys_project(program));
  folder.write("q.xml", beremiz_project(""));
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"E603", "--dialect"}));
}

TEST_F(Plcopen, ADefineEndsWithItsPou) {
  folder.write("p.xml", codesys_project(pou("Other", "program", "", st("{define TRIAL} ;")) +
                                        pou("main", "program", variables("n:INT"),
                                            st("{IF defined(TRIAL)} n := 1; {ELSE} n := 2; {END_IF}"))));
  EXPECT_EQ(trace("n", 1), "2");
}

TEST_F(Plcopen, OpenplcAddressesDoNotOverlapAndThoseOfExtensionsAreLeftOut) {
  folder.write("plc.xml", beremiz_project(pou("main", "program", R"(<localVars>
<variable name="w" address="%QW0"><type><INT/></type></variable><variable name="x" address="%QX0.0"><type><BOOL/></type></variable>
<variable name="far" address="%IW0.1.2.3"><type><INT/></type></variable></localVars>)",
                                              st("w := 255;"))));
  EXPECT_EQ(trace("w,x", 1), "255,0");
  EXPECT_TRUE(has(takt(0, {"check", "."}), {"plc.xml:6:31: warning[W916]"}));
}

TEST_F(Plcopen, DiagnosticsPointIntoCdataAndEscapedText) {
  folder.write("plc.xml", beremiz_project(pou("main", "program", variables("n:INT"), st("n := 1;\n  n := m;"))));
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"plc.xml:6:8: error[E201]", "  n := m;]]>"}));
  folder.write("plc.xml", beremiz_project(pou("main", "program", variables("n:INT"),
                                              "<ST>IF n &lt; 1 THEN&#13;&#10;// x<br/>n := m; END_IF</ST>")));
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"plc.xml:5:45: error[E201]"}));
}

TEST_F(Plcopen, ABundleHasTheUsersFile) {
  folder.write("plc.xml", beremiz_project(pou("main", "program", variables("n:INT"), st("\nn := 1 / n;"))));
  takt(0, {"build", ".", "-o", "p.plc"});
  EXPECT_TRUE(has(takt(3, {"sim", "p.plc", "--scans", "1"}), {"plc.xml:6:", "n := 1 / n;]]>"}));
  EXPECT_TRUE(has(takt(1, {"build", ".", "-o", "plc.xml"}), {"is not overwritten"}));
}

TEST_F(Plcopen, AttributesCannotHoldCode) {
  const auto declared = [](Text variable) {
    return pou("main", "program", "<localVars>" + variable + "</localVars>", "");
  };
  const auto valued = [&](Text value) {
    return declared("<variable name='a'><type><INT/></type><initialValue><simpleValue value=\"" + value +
                    "\"/></initialValue></variable>");
  };
  for (Text program :
       {declared("<variable name='a, b'><type><INT/></type></variable>"),
        declared("<variable name='a'><type><derived name='INT; b : INT'/></type></variable>"),
        declared("<variable name='a' address='%IW0 : INT; b'><type><INT/></type></variable>"), valued("1; b : INT"),
        valued("1 END_VAR"), valued("1)"), valued("'"), valued("1 {IF defined(x)}"), pou("main VAR", "program", "", ""),
        pou("main", "program", variables("a:BOOL"), "<LD>" + rail(1) + coil(2, "0", "1", "a := a") + "</LD>")}) {
    folder.write("plc.xml", beremiz_project(program));
    EXPECT_TRUE(has(takt(1, {"check", "."}), {"error[E109]"})) << program;
  }
  folder.write("plc.xml",
               beremiz_project(pou("one", "functionBlock", "", st("(* open")) + pou("main", "program", "", st("*)"))));
  EXPECT_TRUE(has(takt(1, {"check", "."}), {"plc.xml:5:21:", "never ends"}));
}

TEST_F(Plcopen, XmlThatIsDamagedOrPastALimitIsRefused) {
  const std::string whole = beremiz_project(counter());
  std::string deep;
  std::string wide = "<a";
  for (int count = 0; count < 300; ++count) {
    deep.insert(0, "<a>").append("</a>");
    wide += " a" + std::to_string(count) + "=''";
  }
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<!DOCTYPE project [<!ENTITY x 'y'>]>" + whole.substr(whole.find("<project")), "DOCTYPE"},
      {beremiz_project(pou("main", "program", "", "<ST>&x;</ST>")), "no such entity"},
      {beremiz_project(pou("main", "program", "", "<ST>&#0;</ST>")), "no such entity"},
      {whole.substr(0, whole.size() / 2), "not well-formed"},
      {whole + whole, "second root"},
      {"<html/>", "neither PLCopen XML"},
      {beremiz_project(deep), "200 deep"},
      {beremiz_project(wide + "/>"), "100 attributes"},
      {std::string(2'000'001, '<'), "2000000 tags"}};
  for (const auto& [content, message] : cases) {
    folder.write("plc.xml", content);
    EXPECT_TRUE(has(takt(1, {"check", "plc.xml"}), {message}));
  }
}

TEST_F(Plcopen, EncodingsAsTheyAreSaved) {
  const auto program = [](Text letter) {
    return beremiz_project(pou("main", "program", variables("same:BOOL"), st("same := '" + letter + "' = '$D0$96';")));
  };
  std::string cyrillic = program("\xC6");
  folder.write("plc.xml", cyrillic.replace(cyrillic.find("utf-8"), 5, "windows-1251"));
  EXPECT_EQ(trace("same", 1), "1");
  std::string wide = "\xFF\xFE";
  for (const char each : program("@")) {
    wide += each == '@' ? "\x16\x04" : each == '\n' ? std::string("\r\0\n\0", 4) : std::string{each, '\0'};
  }
  folder.write("plc.xml", wide);
  EXPECT_EQ(trace("same", 1), "1");
}

TEST_F(Plcopen, CodesysKeepsItsObjectsInAdditions) {
  const std::string result = "<interface><returnType><INT/></returnType></interface>";
  const std::string base = pou(
      "Base", "functionBlock",
      variables("stored:INT") + addition("pouinheritance", "<Inheritance><Implements>ISize</Implements></Inheritance>"),
      "",
      addition("method", "<Method name='Size'>" + result + "<body>" + st("Size := 1;") + "</body></Method>") +
          addition("method", "<Method name='FB_init'><interface>" + variables("a:BOOL b:BOOL start:INT", "inputVars") +
                                 "</interface><body>" + st("stored := start;") + "</body></Method>") +
          addition("property", "<Property name='Value'>" + result + "<SetAccessor><body>" + st("stored := Value;") +
                                   "</body></SetAccessor><GetAccessor><body>" + st("Value := stored;") +
                                   "</body></GetAccessor></Property>"));
  const std::string derived =
      pou("Derived", "functionBlock", "", "",
          addition("interfaceasplaintext",
                   "<InterfaceAsPlainText><xhtml>FUNCTION_BLOCK Derived EXTENDS Base</xhtml></InterfaceAsPlainText>") +
              addition("method", "<Method name='Size'>" + result + "<body><FBD>" + source(1, "stored + GVL.offset") +
                                     sink(2, "0", "1", "Size") + "</FBD></body></Method>"));
  const std::string main =
      pou("MAIN", "program",
          variables("i:ISize n:INT u:Both") +
              "<localVars><variable name='p'><type><pointer><baseType><INT/></baseType></pointer></type></variable>"
              "<variable name='d'><type><derived name='Derived'/></type>" +
              addition("inputassignments",
                       "<InputAssignments><InputAssignment><Name>start</Name><Value>20</Value></InputAssignment></"
                       "InputAssignments>") +
              "</variable></localVars>",
          st("i := d; d.Value := d.Value + 1; p := ADR(n); p^ := i.Size(); u.i := -1;"));
  const std::string application =
      "<task name='Fast' interval='PT0S' priority='1'><pouInstance name='MAIN' typeName=''/>" +
      addition("tasksettings", "<TaskSettings KindOfTask='Cyclic' Interval='5000' IntervalUnit='us'/>") +
      "</task><globalVars name='GVL'>" +
      addition("mixedattrsvarlist",
               "<MixedAttrsVarList>" + variables("offset:INT=100", "globalVars") + "</MixedAttrsVarList>") +
      "</globalVars>" + addition("pou", base) + addition("pou", derived) + addition("pou", main) +
      addition("union",
               "<union name='Both'><variable name='i'><type><INT/></type></variable><variable "
               "name='w'><type><WORD/></type></variable></union>");
  folder.write("p.xml",
               codesys_project("", configuration(application) +
                                       addition("interface", "<Interface name='ISize'><Methods><Method name='Size'>" +
                                                                 result + "</Method></Methods></Interface>")));
  EXPECT_TRUE(has(takt(0, {"sim", ".", "--scans", "2", "--watch", "MAIN.n,MAIN.u.w"}), {"\n2,5,122,65535\n"}));
}

}  // namespace
}  // namespace takt::importing

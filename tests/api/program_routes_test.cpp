#include <map>

#include "iec_lib/contract/outline.hpp"
#include "runtime/bundle_file.hpp"
#include "tests/api/inspected_controller.hpp"
#include "tests/support/input_error.hpp"

namespace takt::cli {
namespace {

using testing::HasSubstr;

/// In these sources, {text|name} stands for that text with the value of that variable beside it, and {name} for the
/// name with its own. A name that is not in braces must get no value. Those of an instance start with a dot.
class ProgramRoutes : public InspectedController {
 protected:
  using Place = std::pair<unsigned, unsigned>;
  using Uses = std::map<Place, std::pair<unsigned, std::string>>;

  /// Loads the source without its marks, and gives what they say.
  Uses load_marked(const std::string& marked) const {
    Uses uses;
    std::string plain;
    Place place{1, 1};
    const auto add = [&](const std::string& text) {
      plain += text;
      for (const char byte : text) {
        place = byte == '\n' ? Place{place.first + 1, 1} : Place{place.first, place.second + ((byte & 0xC0) != 0x80)};
      }
    };
    for (std::size_t at = 0; at < marked.size(); ++at) {
      if (marked[at] != '{') {
        add(marked.substr(at, 1));
        continue;
      }
      const std::string mark = marked.substr(at + 1, marked.find('}', at) - at - 1);
      const std::size_t bar = mark.find('|');
      const std::string text = bar != std::string::npos ? mark.substr(0, bar) : mark.substr(mark[0] == '.' ? 1 : 0);
      uses[place] = {text.size(), mark.substr(bar + 1)};
      add(text);
      at += mark.size() + 1;
    }
    load(plain);
    return uses;
  }

  /// Those of all POUs. It also reads each variable in each instance.
  Uses shown_uses() const {
    Uses uses;
    for (std::size_t number = 0, count = get("program")["pous"].size(); number < count; ++number) {
      const Json pou = get("pou?number=" + std::to_string(number));
      for (const Json& use : pou["uses"]) {
        const Json& variable = pou["variables"][use[3].get<std::size_t>()];
        const std::string name = (variable["global"] ? "" : ".") + variable["name"].get<std::string>();
        EXPECT_TRUE(uses.emplace(Place{use[0], use[1]}, std::pair(use[2].get<unsigned>(), name)).second) << use;
        for (const std::string instance : variable["global"] ? Json{""} : pou["instances"]) {
          post("read", {{"names", {instance + name}}});
        }
      }
    }
    return uses;
  }

  void expect_marks(const std::string& marked) const {
    const Uses expected = load_marked(marked);
    const Uses shown = shown_uses();
    EXPECT_THAT(shown, testing::ContainerEq(expected));
  }

  Json pou(const std::string& name) const {
    const Json names = column(get("program")["pous"], "name");
    return get("pou?number=" + std::to_string(std::ranges::find(names, Json(name)) - names.begin()));
  }

  void use_codesys() const { folder.write("project/takt.toml", "project.dialect = 'codesys'"); }
};

TEST_F(ProgramRoutes, OnlyNamesThatMeanAStoredVariableGetItsValue) {
  expect_marks(R"(TYPE Colour : (Red, Green); Point : STRUCT x, y : INT; END_STRUCT; END_TYPE
VAR_GLOBAL level, x : INT; table : ARRAY[1..3] OF Point; END_VAR
VAR_GLOBAL CONSTANT second : INT := 2; END_VAR
FUNCTION Twice : INT
  VAR_INPUT x : INT; END_VAR VAR CONSTANT two : INT := 2; END_VAR
  Twice := two * x + {level};
END_FUNCTION
FUNCTION_BLOCK Pump
  VAR_INPUT {.on} : BOOL; go : BOOL R_EDGE; END_VAR VAR_OUTPUT {.Q} : BOOL; END_VAR
  VAR_IN_OUT level : INT; END_VAR VAR_TEMP x : INT; END_VAR
  METHOD PUBLIC Kick : BOOL
    VAR_INPUT on : BOOL; END_VAR VAR second : INT; END_VAR
    Kick := on AND {THIS.on|.on} AND {.Q} AND second > 0;
  END_METHOD
  x := level;
  {.Q} := {.on} AND go;
END_FUNCTION_BLOCK
PROGRAM main
  VAR pump : Pump; {.on}, {.Q} : BOOL; {.i} : INT := 1; {.colour} : Colour; m : ARRAY[-1..1, 0..1] OF INT; END_VAR
  VAR {.aim} : REF_TO Point; {.w} : WORD; {.text} : STRING := 'x'; {.lamp} AT %QW2 : INT; p : Point; END_VAR
  VAR_EXTERNAL {level} : INT; END_VAR
  pump(on := {ON|.on}, level := {x}, Q => {.Q});
  (* größer: x *) {.i} := Twice(x := {x}) * 0 + 1; // x
  {table[second].x|table[2].x} := table[{.i}].y + {m[-1, 1]|.m[-1,1]} + m[{.i}, 0];
  {.aim} := REF(p); {.aim}^.x := {.p.x} + {second};
  IF {.pump.Q} AND {.w}.3 AND {%ix0.1|%IX0.1} AND {.colour} = Red THEN {.lamp} := {level}; END_IF;
  {.on} := pump.Kick(on := {.text}[1] = 'x') OR pump.
    Q;
END_PROGRAM
)");
}

TEST_F(ProgramRoutes, InstructionListsAndOpenAddressesGetValuesToo) {
  expect_marks(R"(FUNCTION_BLOCK Valve
  VAR {.coil} AT %Q* : BOOL; {.wanted} : BOOL; END_VAR
  LD {.wanted}
  ANDN {.coil}
  ST {.coil}
END_FUNCTION_BLOCK
PROGRAM Line
  VAR valve : Valve; END_VAR VAR_EXTERNAL own : INT; {common} : INT; END_VAR
  valve(); own := {common} + BOOL_TO_INT({.valve.coil});
END_PROGRAM
CONFIGURATION plant
  VAR_GLOBAL common : INT; END_VAR
  RESOURCE a ON PLC VAR_GLOBAL own : INT; END_VAR TASK t(INTERVAL := T#10ms); PROGRAM one WITH t : Line; END_RESOURCE
  RESOURCE b ON PLC VAR_GLOBAL own : INT; END_VAR TASK u(INTERVAL := T#10ms); PROGRAM two WITH u : Line; END_RESOURCE
  VAR_CONFIG a.one.valve.coil AT %QX0.0 : BOOL; b.two.valve.coil AT %QX0.1 : BOOL; END_VAR
END_CONFIGURATION
)");
  EXPECT_EQ(pou("Valve")["instances"], (Json{"one.valve", "two.valve"}));
}

TEST_F(ProgramRoutes, InheritedCodeRunsOnHeirsAndHiddenMembersAreNotMixedUp) {
  use_codesys();
  expect_marks(R"(FUNCTION_BLOCK Base
  VAR {.n} : INT; {.link} : REFERENCE TO INT; END_VAR
  METHOD Count VAR_INST {calls|.__Count_calls} : INT; END_VAR {calls|.__Count_calls} := {.n}; END_METHOD
  PROPERTY Total : INT GET Total := {.n}; END_GET SET {.n} := Total; END_SET END_PROPERTY
  link REF= {.n}; link := Total;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Heir EXTENDS Base
  METHOD Count VAR_INST calls : INT; END_VAR calls := {THIS^.n|.n}; SUPER^.Count(); END_METHOD
  SUPER^(); Count();
END_FUNCTION_BLOCK
PROGRAM MAIN
  VAR base : Base; heirs : ARRAY[1..2] OF Heir; END_VAR
  base(); heirs[1](); base.Total := {.heirs[2].n};
END_PROGRAM
)");
  EXPECT_EQ(pou("Base.Count")["instances"], (Json{"MAIN.base", "MAIN.heirs[1]", "MAIN.heirs[2]"}));
  EXPECT_EQ(pou("Heir")["instances"], (Json{"MAIN.heirs[1]", "MAIN.heirs[2]"}));
}

TEST_F(ProgramRoutes, AMemberWhosePathLeadsToAGlobalGetsNoValue) {
  expect_marks(R"(NAMESPACE one VAR_GLOBAL x : INT; END_VAR END_NAMESPACE
PROGRAM Line VAR x, {.y} : INT; END_VAR x := {.y} + {one.x}; END_PROGRAM
CONFIGURATION plant TASK t(INTERVAL := T#10ms); PROGRAM two WITH t : Line; PROGRAM one WITH t : Line; END_CONFIGURATION
)");
}

TEST_F(ProgramRoutes, FilesAndPousHaveTheirLinesAndInstancesAreBounded) {
  const std::string blocks =
      "// Blocks\nFUNCTION_BLOCK Cell\n  METHOD Clear\n  END_METHOD\nEND_FUNCTION_BLOCK\nTEST idle END_TEST";
  folder.write("project/blocks.st", blocks);
  load("PROGRAM main\r\n  VAR cells : ARRAY[1..5000] OF Cell; t : TON; END_VAR\r\nEND_PROGRAM\r\n");
  const Json program = get("program");
  EXPECT_EQ(column(program["files"], "lines"), (Json{6, 3}));
  EXPECT_EQ(program["pous"], Json::parse(R"([
    {"name": "Cell", "kind": "function_block", "owner": null, "file": 0, "first_line": 2, "last_line": 5, "chart": false},
    {"name": "Cell.Clear", "kind": "method", "owner": 0, "file": 0, "first_line": 3, "last_line": 4, "chart": false},
    {"name": "main", "kind": "program", "owner": null, "file": 1, "first_line": 1, "last_line": 3, "chart": false}])"));
  EXPECT_EQ(get("source?file=0")["text"], blocks);
  const Json cell = pou("Cell");
  EXPECT_EQ(cell["instances"].size(), 1000);
  EXPECT_EQ(cell["instances"].back(), "main.cells[1000]");
  EXPECT_EQ(cell["truncated"], true);
  EXPECT_EQ(pou("main")["truncated"], false);
  for (const char* const wrong : {"source", "source?file=2", "source?file=x", "pou", "pou?number=3"}) {
    get(wrong, 400);
  }
}

TEST_F(ProgramRoutes, AChartComesAsData) {
  load(R"(PROGRAM main
  VAR valve, go : BOOL; level : INT; END_VAR
  STEP Fill: valve(L, T#2s); count(); END_STEP
  INITIAL_STEP Idle: END_STEP
  STEP Heat: valve(r); END_STEP
  TRANSITION back FROM (Fill, Heat) TO Idle := level > 5; END_TRANSITION
  TRANSITION (PRIORITY := 3) FROM Idle TO (Heat, Fill) := go; END_TRANSITION
  ACTION count: level := 1; END_ACTION
END_PROGRAM)");
  const Json main = pou("main");
  EXPECT_EQ(main["chart"], Json::parse(R"({"steps": [
      {"name": "Fill", "initial": false, "line": 3, "active": "Fill.X", "time": "Fill.T", "actions": [
        {"name": "valve", "qualifier": "L", "duration": "T#2s"}, {"name": "count", "qualifier": "N", "duration": null}]},
      {"name": "Idle", "initial": true, "line": 4, "active": "Idle.X", "time": "Idle.T", "actions": []},
      {"name": "Heat", "initial": false, "line": 5, "active": "Heat.X", "time": "Heat.T", "actions": [
        {"name": "valve", "qualifier": "R", "duration": null}]}],
    "transitions": [
      {"name": null, "from": [1], "to": [0, 2], "priority": 3, "condition": "go", "line": 7, "column": 59},
      {"name": "back", "from": [0, 2], "to": [1], "priority": null, "condition": "level > 5", "line": 6, "column": 48}]})"));
  EXPECT_THAT(main["uses"], testing::IsSupersetOf({Json{3, 14, 5, 0}, Json{5, 14, 5, 0}, Json{6, 48, 5, 2},
                                                   Json{7, 59, 2, 1}, Json{8, 17, 5, 2}}));
  EXPECT_EQ(column(post("read", {{"names", {"main.Idle.X", "main.Fill.X"}}})["values"], "value"),
            (Json{"TRUE", "FALSE"}));
}

TEST_F(ProgramRoutes, StepsOfOneNameInTwoChartsAreToldApart) {
  use_codesys();
  load(R"(PROGRAM main
  ACTION A: INITIAL_STEP Init: END_STEP STEP Done: END_STEP TRANSITION FROM Init TO Done := TRUE; END_TRANSITION END_ACTION
  ACTION B: INITIAL_STEP Init: END_STEP STEP Done: END_STEP TRANSITION FROM Init TO Done := FALSE; END_TRANSITION END_ACTION
  A(); B();
END_PROGRAM)");
  const auto activity = [&](const std::string& action) {
    Json names;
    for (const std::string name : column(pou(action)["chart"]["steps"], "active")) {
      names.push_back("main." + name);
    }
    return column(post("read", {{"names", names}})["values"], "value");
  };
  EXPECT_TRUE(eventually([&] { return activity("main.A") == Json{"FALSE", "TRUE"}; }));
  EXPECT_EQ(activity("main.B"), (Json{"TRUE", "FALSE"}));
}

TEST_F(ProgramRoutes, AnImportedFileShowsItsTranslation) {
  const std::string xml = R"(<TcPlcObject><POU Name="MAIN">
<Declaration><![CDATA[PROGRAM MAIN
VAR n : INT; END_VAR]]></Declaration>
<Implementation><ST>IF n &lt; 3 THEN
n := 7;
END_IF</ST></Implementation></POU></TcPlcObject>)";
  folder.write("project/MAIN.TcPOU", xml);
  takt(0, {"load", "project"});
  EXPECT_EQ(get("program")["files"][0]["translated"], true);
  EXPECT_EQ(get("source?file=0&original=true")["text"], xml);
  const Json source = get("source?file=0");
  const std::string text = source["text"];
  EXPECT_THAT(text, HasSubstr("IF n < 3 THEN\nn := 7;"));
  const auto lines_before = std::ranges::count(text.substr(0, text.find("n := 7")), '\n');
  EXPECT_EQ(source["origins"][lines_before], 5);
  EXPECT_THAT(pou("MAIN")["uses"], testing::Contains(Json{lines_before + 1, 1, 1, 0}));
}

TEST_F(ProgramRoutes, ThePlantModelIsNotShownWithTheControllersValues) {
  simulate();
  takt(0, {"load", std::filesystem::absolute("examples/press")});
  EXPECT_EQ(pou("plant")["instances"], Json::array());
  EXPECT_EQ(pou("plant")["uses"], Json::array());
  EXPECT_EQ(post("search", {{"text", "depth"}})["matches"], Json::array());
}

TEST_F(ProgramRoutes, ABundleWithoutAnOutlineShowsItsPlainSourceAndAWrongOutlineIsRefused) {
  const std::string text =
      "PROGRAM main VAR n : INT; END_VAR INITIAL_STEP s: END_STEP "
      "TRANSITION FROM s TO s := n > 0; END_TRANSITION END_PROGRAM";
  folder.write("main.st", text);
  takt(0, {"build", "main.st", "-o", "main.plc"});
  runtime::Bundle bundle = runtime::read_bundle(folder / "main.plc");
  const iec_lib::Outline whole = *bundle.outline;

  using Damage = void (*)(iec_lib::Outline&);
  for (const Damage damage : std::initializer_list<Damage>{
           [](iec_lib::Outline& o) { o.pous[0].file = 1; }, [](iec_lib::Outline& o) { o.pous[0].owner = 0; },
           [](iec_lib::Outline& o) { o.pous[0].text.size = UINT32_MAX; },
           [](iec_lib::Outline& o) { o.pous[0].types = {999}; },
           [](iec_lib::Outline& o) { o.pous[0].variables = "999.n "; },
           [](iec_lib::Outline& o) { o.pous[0].variables = " "; },
           [](iec_lib::Outline& o) { o.pous[0].uses = "0 1 1 "; },
           [](iec_lib::Outline& o) { o.pous[0].uses = "999 1 0 "; },
           [](iec_lib::Outline& o) { o.pous[0].uses = "0 1"; },
           [](iec_lib::Outline& o) { o.pous[0].uses = "1 1 0 4294967295 1 0 "; },
           [](iec_lib::Outline& o) { o.pous[0].chart->steps[0].offset = 999; },
           [](iec_lib::Outline& o) { o.pous[0].chart->transitions[0].to = {1}; },
           [](iec_lib::Outline& o) { o.pous[0].chart->transitions[0].condition.size = 999; },
           [](iec_lib::Outline& o) { o.translations = {{1}}; }, [](iec_lib::Outline& o) { o.translations = {{0}}; }}) {
    const auto damaged = std::make_shared<iec_lib::Outline>(whole);
    damage(*damaged);
    bundle.outline = damaged;
    EXPECT_THAT(support::input_error_of([&] { runtime::decode_bundle(encode_bundle(bundle), "main.plc"); }),
                HasSubstr("damaged: the outline of 'main'"));
  }

  bundle.outline.reset();
  folder.write("main.plc", encode_bundle(bundle));
  takt(0, {"load", "main.plc"});
  EXPECT_EQ(get("program")["pous"], Json::array());
  EXPECT_EQ(get("source?file=0")["text"], text);
  EXPECT_EQ(post("variables", Json::object())["children"][0]["section"], "program");
}

}  // namespace
}  // namespace takt::cli

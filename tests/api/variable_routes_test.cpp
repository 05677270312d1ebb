#include <fmt/core.h>

#include "tests/api/inspected_controller.hpp"

namespace takt::cli {
namespace {

using testing::HasSubstr;

const char* const program = R"(
TYPE Colour : (Red, Green); Axis : STRUCT pos : LREAL; limits : ARRAY[0..1] OF INT; END_STRUCT; END_TYPE
VAR_GLOBAL level AT %IW2 : INT; flags AT %MB8 : ARRAY[1..3] OF WORD; END_VAR
VAR_GLOBAL CONSTANT most : INT := 9; END_VAR
FUNCTION_BLOCK Pump
  VAR_INPUT on : BOOL; END_VAR VAR_OUTPUT Q : BOOL; END_VAR VAR_IN_OUT hours : INT; END_VAR
  VAR NON_RETAIN warm : BOOL; END_VAR
END_FUNCTION_BLOCK
PROGRAM main
  VAR RETAIN pump : Pump; END_VAR
  VAR
    m : ARRAY[-1..1, 5..6] OF INT;
    axes : ARRAY[1..1000000] OF Axis;
    colour : Colour;
    lamp AT %QX1.2 : BOOL;
    AT %QX1.3 : BOOL;
    aim : REF_TO INT;
  END_VAR
END_PROGRAM
)";

class VariableRoutes : public InspectedController {
 protected:
  Json children(const std::string& path) const { return post("variables", {{"path", path}})["children"]; }
  Json variable(const std::string& path) const { return post("variables", {{"path", path}})["variable"]; }
  Json found(const std::string& text) const { return column(post("search", {{"text", text}})["matches"], "name"); }
};

TEST_F(VariableRoutes, TheCallerLearnsItsNameAndRole) {
  EXPECT_EQ(get("whoami"), (Json{{"name", "viewer"}, {"role", "view"}}));
}

TEST_F(VariableRoutes, EachAnswerNamesItsProgramAndNeedsOne) {
  const auto ask_all = [&](unsigned status) {
    return Json{post("variables", Json::object(), status),
                post("search", {{"text", "a"}}, status),
                post("read", {{"names", {"%MB0"}}}, status),
                get("program", status),
                get("source?file=0", status),
                get("pou?number=0", status),
                get("devices", status)};
  };
  ask_all(409);
  for (const std::string variables : {"a : INT;", "a, b : INT;"}) {
    load("PROGRAM main VAR " + variables + " END_VAR END_PROGRAM", Arguments(variables.size() > 8 ? 1 : 0, "--online"));
    EXPECT_THAT(column(ask_all(200), "checksum"), testing::Each(get("status")["program"]["checksum"]));
  }
}

TEST_F(VariableRoutes, TheTreeSaysWhatEachVariableIs) {
  load(program);
  const Json top = post("variables", Json::object());
  EXPECT_EQ(top["variable"], nullptr);
  EXPECT_EQ(column(top["children"], "name"), (Json{"main", "level", "flags", "most"}));
  EXPECT_EQ(column(top["children"], "section"), (Json{"program", "global", "global", "global"}));
  EXPECT_EQ(column(top["children"], "writable"), (Json{true, true, true, false}));
  EXPECT_EQ(column(top["children"], "address"), (Json{nullptr, "%IW2", "%MB8", nullptr}));
  EXPECT_EQ(column(children("flags"), "address"), (Json{"%MW8", "%MW10", "%MW12"}));

  const Json main = children("MAIN");
  EXPECT_EQ(column(main, "name"),
            (Json{"main.ENO", "main.pump", "main.m", "main.axes", "main.colour", "main.lamp", "%QX1.3", "main.aim"}));
  EXPECT_EQ(column(main, "children"), (Json{0, 4, 6, 1000000, 0, 0, 0, 0}));
  EXPECT_EQ(named(main, "main.lamp"), Json::parse(R"({"name": "main.lamp", "label": "lamp", "type": "BOOL",
    "kind": "boolean", "section": "local", "address": "%QX1.2", "retain": false, "writable": true, "children": 0})"));
  EXPECT_EQ(named(main, "main.colour")["enumerators"], (Json{"Red", "Green"}));
  EXPECT_EQ(named(main, "main.aim")["writable"], false);

  const Json pump = children("main.pump");
  EXPECT_EQ(column(pump, "label"), (Json{"ENO", "on", "Q", "warm"}));
  EXPECT_EQ(column(pump, "section"), (Json{"output", "input", "output", "local"}));
  EXPECT_EQ(column(pump, "retain"), (Json{true, true, true, false}));
}

TEST_F(VariableRoutes, ArraysComeInPages) {
  load(program);
  EXPECT_EQ(variable("main.m")["dimensions"], Json::parse(R"([{"low": -1, "high": 1}, {"low": 5, "high": 6}])"));
  const Json page = post("variables", {{"path", "main.m"}, {"offset", 1}, {"limit", 3}});
  EXPECT_EQ(page["total"], 6);
  EXPECT_EQ(column(page["children"], "label"), (Json{"[-1,6]", "[0,5]", "[0,6]"}));
  EXPECT_EQ(column(post("variables", {{"path", "main.axes"}, {"offset", 999998}})["children"], "name"),
            (Json{"main.axes[999999]", "main.axes[1000000]"}));
  EXPECT_EQ(post("variables", {{"path", "main.m"}, {"offset", 6}})["children"], Json::array());
  EXPECT_EQ(children("main.axes").size(), 200);
  EXPECT_EQ(children("%IW2"), Json::array());
}

TEST_F(VariableRoutes, WrongRequestsAreExplained) {
  load(program);
  EXPECT_EQ(post("variables", {{"path", "main.pmup"}}, 400)["error"]["hint"], "did you mean 'main.pump'?");
  for (const Json& limit : Json{1001, -1, 1.5, "1", 1e300}) {
    EXPECT_THAT(post("variables", {{"limit", limit}}, 400).dump(), HasSubstr("'limit'"));
  }
  post("search", {{"text", std::string(257, 'a')}}, 400);
  post("search", Json::object(), 400);
  for (const char* const odd : {"", " ", "[", "][", "[,]", "[99999999999999999999999999999999999999999999]", "%Z"}) {
    EXPECT_EQ(found(odd).empty(), odd != std::string("[")) << odd;
  }
}

TEST_F(VariableRoutes, ASearchFindsWordsIndicesAndAddresses) {
  load(program);
  EXPECT_EQ(found("PUMP"), Json{"main.pump"});
  EXPECT_EQ(found("pump.q"), Json{"main.pump.Q"});
  EXPECT_EQ(found(" q  pump "), (Json{"main.pump.Q"}));
  EXPECT_EQ(found("pump."), (Json{"main.pump.ENO", "main.pump.on", "main.pump.Q", "main.pump.warm"}));
  EXPECT_EQ(found("os"), (Json{"most", "main.axes[1].pos"}));
  EXPECT_EQ(found("axes[777] pos"), Json{"main.axes[777].pos"});
  EXPECT_EQ(found("axes[7].limits[1]"), Json{"main.axes[7].limits[1]"});
  EXPECT_EQ(found("m[0, 6]"), Json{"main.m[0,6]"});
  EXPECT_EQ(found("axes[0]"), Json::array());
  EXPECT_EQ(found("hours"), Json::array());
  EXPECT_EQ(found("%qx1"), (Json{"main.lamp", "%QX1.3"}));
  EXPECT_EQ(found("%q lamp"), Json{"main.lamp"});
  EXPECT_EQ(post("search", {{"text", "pump."}, {"limit", 4}})["truncated"], false);
  EXPECT_EQ(post("search", {{"text", "pump."}, {"limit", 3}})["truncated"], true);
}

TEST_F(VariableRoutes, ASearchAmongMillionsOfMembersGivesUpAndSaysSo) {
  std::string types = "TYPE T0 : STRUCT leaf : BYTE; END_STRUCT;";
  for (int level = 1; level <= 7; ++level) {
    types += fmt::format("T{} : STRUCT a, b, c, d, e, f, g, h : T{}; END_STRUCT;", level, level - 1);
  }
  load(types + "END_TYPE PROGRAM main VAR tree : T7; rare : INT; END_VAR END_PROGRAM");
  const Json whole = post("search", {{"text", "rare"}});
  EXPECT_EQ(column(whole["matches"], "name"), Json{"main.rare"});
  EXPECT_EQ(whole["truncated"], false);
  EXPECT_EQ(post("search", {{"text", "leaf nowhere"}})["truncated"], true);
}

TEST_F(VariableRoutes, EachOfAHundredThousandVariablesIsFound) {
  constexpr int half = 50'000;
  std::string globals;
  std::string members;
  for (int index = 0; index < half; ++index) {
    globals += fmt::format("Global{} : DINT{};\n", index, index == 31415 ? " := 92" : "");
    members += fmt::format("Member{} : DINT{};\n", index, index == 27182 ? " := 81" : "");
  }
  load("VAR_GLOBAL " + globals + "END_VAR PROGRAM main VAR " + members + "END_VAR END_PROGRAM");
  EXPECT_EQ(post("variables", Json::object())["total"], half + 1);
  EXPECT_EQ(column(post("variables", {{"path", "main"}, {"offset", half}})["children"], "name"),
            Json{"main.Member49999"});
  EXPECT_EQ(found("27182"), (Json{"Global27182", "main.Member27182"}));
  EXPECT_EQ(column(post("read", {{"names", {"GLOBAL31415", "global31416", "main.member27182"}}})["values"], "value"),
            (Json{"92", "0", "81"}));
}

TEST_F(VariableRoutes, AReadingMarksWhatIsForcedUnderAnyName) {
  load(program);
  const auto forced = [&] {
    const Json names{"level", "%IX3.0", "%IX3.1",      "main.lamp",  "%QX1.3",
                     "%QB1",  "main.m", "main.m[0,5]", "main.m[0,6]"};
    return column(post("read", {{"names", names}})["values"], "forced");
  };
  takt(0, {"force", "%IX3.0", "TRUE"});
  takt(0, {"force", "main.lamp", "FALSE"});
  takt(0, {"force", "main.m[0,6]", "0"});
  EXPECT_EQ(forced(), (Json{true, true, false, true, false, true, true, false, true}));
  takt(0, {"unforce", "--all"});
  EXPECT_THAT(forced(), testing::Each(false));
}

}  // namespace
}  // namespace takt::cli

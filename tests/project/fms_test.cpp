#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "io/profibus/configuration.hpp"
#include "runtime/bundle_file.hpp"
#include "tests/project/rack_project.hpp"

namespace takt::project {
namespace {

using namespace std::chrono_literals;
namespace fms = io::profibus::fms;
using testing::AllOf;
using testing::HasSubstr;

constexpr const char* source = R"(TYPE Mode : (idle, busy); Pair : STRUCT on : BOOL; level : REAL; END_STRUCT; END_TYPE
PROGRAM Main
VAR level : INT; pair : Pair; table : ARRAY[1..3] OF WORD; text : STRING[5]; mode : Mode; wait : TIME;
  big : ARRAY[1..60] OF DINT; jam, seen : BOOL; END_VAR
END_PROGRAM
CONFIGURATION plant
RESOURCE cpu ON PLC TASK fast(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM main WITH fast : Main; END_RESOURCE
VAR_ACCESS shown : cpu.main.seen : BOOL READ_ONLY; wanted : cpu.main.jam : BOOL READ_WRITE; END_VAR
END_CONFIGURATION)";

const std::string line = "[[profibus]]\nport = 'a'\n";
const std::string connection = line + "[[profibus.fms_connection]]\nremote = 10\n";
const std::string map = connection + "[[profibus.fms_connection.map]]\n";
const std::string object = connection + "[[profibus.fms_object]]\n";

class FmsProjects : public testing::Test {
 protected:
  Build build_with(const std::string& settings, compiler::Goal goal = compiler::Goal::check) const {
    folder.write("main.st", source);
    folder.write("takt.toml", settings);
    return build({{folder.path()}}, goal);
  }

  fms::Configuration stored(const std::string& settings) const {
    const Build built = build_with(settings, compiler::Goal::program);
    EXPECT_EQ(RackProject::messages_of(built), "");
    const runtime::Bundle bundle = runtime::decode_bundle(encode_bundle(built.bundle.value()), "stored");
    EXPECT_TRUE(bundle.io == built.bundle->io);
    return bundle.io.profibus.at(0).fms;
  }

  support::ScratchFolder folder;
};

TEST_F(FmsProjects, AllButTheAddressHasADefault) {
  const fms::ConnectionConfiguration only = stored(connection).connections.at(0);
  EXPECT_EQ(only.name, "fms10");
  EXPECT_EQ(only.context, (fms::Context{fms::ConnectionType::mmac, 3, 3, 3, 3, 10s, 241, 241}));
  EXPECT_EQ(only.remote_sap, only.local_sap);
}

TEST_F(FmsProjects, EveryKeyIsStored) {
  const fms::Configuration all = stored(line + R"(fms_program_control = true
fms_program_password = 5
[[profibus.fms_connection]]
name = "cell"
type = "MSCY_SI"
local_sap = 9
remote = 10
remote_sap = 3
enabled = false
password = 7
groups = [1, 8]
timeout = "2s"
poll_interval = "20ms"
control_interval = "30s"
services = 2
send_reports = 1
size = 200
receive_size = 100
map = [{ read = "43.2", variable = "main.level", every = "1s", on_failure = "hold" },
       { write = "pair", variable = "main.pair", on_change = ["main.pair.on"] }]
[[profibus.fms_object]]
index = 60
name = "jam"
event = "main.jam"
variable = "main.text"
acknowledged = "main.seen"
)");
  const fms::ConnectionConfiguration& cell = all.connections.at(0);
  EXPECT_EQ(all.program_password, 5);
  EXPECT_EQ(cell.context, (fms::Context{fms::ConnectionType::mscy_si, 2, 0, 1, 3, 30s, 200, 100}));
  EXPECT_EQ(cell.groups, 0x81);
  EXPECT_EQ(cell.transfers.at(0).target, (fms::Target{43, "", 2}));
  EXPECT_THAT(cell.transfers.at(1).is_watched, testing::ElementsAre(true, false));
  EXPECT_EQ(cell.transfers.at(1).every, 0ms);
  EXPECT_EQ(fms::to_string(shape_of(cell.events.at(0).elements)), "VisibleString[5]");
}

TEST_F(FmsProjects, ObjectsHaveTheTypesOfTheirVariablesAndAccessPathsAreObjects) {
  std::string settings = connection;
  int index = 20;
  for (const char* const name : {"level", "pair", "table", "text"}) {
    settings += fmt::format("[[profibus.fms_object]]\nindex = {}\nvariable = 'main.{}'\n", index++, name);
  }
  std::string listed;
  for (const fms::Object& each : stored(settings).objects) {
    listed += fmt::format("{} {} {} {}{}\n", each.index, each.name, static_cast<int>(each.code),
                          fms::to_string(shape_of(each.elements)), each.writable ? " writable" : "");
  }
  EXPECT_EQ(listed, R"(20 main.level 7 Integer16
21 main.pair 9 Boolean, FloatingPoint
22 main.table 8 3 x BitString[2]
23 main.text 7 VisibleString[5]
50000 shown 7 Boolean
50001 wanted 7 Boolean writable
)");
}

TEST_F(FmsProjects, AWrongSettingIsNamedWithItsLine) {
  struct Case {
    std::string settings;
    int line;
    const char* message;
  };
  for (const auto& [settings, number, message] : std::vector<Case>{
           {connection + "type = 'MMCY'", 5, "MSCY"},
           {connection + "locale_sap = 3", 5, "local_sap"},
           {connection + "local_sap = 63", 5, "62"},
           {connection + "role = 'slave'", 5, "both ends of an MMAC connection are masters"},
           {connection + "size = 242", 5, "from 64 to 241"},
           {connection + "control_interval = '15ms'", 5, "steps of 10 ms"},
           {line + "[[profibus.fms_connection]]\nremote = 1", 4, "not this station's own"},
           {line + "masters = []\n[[profibus.fms_connection]]\nremote = 2", 4, "'masters'"},
           {connection + "[[profibus.fms_connection]]\nname = 'any'", 5, "'fms10' takes the same callers"},
           {connection + "type = 'MSAC'\nmap = [{ receive = 20, variable = 'main.level' }]", 6, "cannot receive"},
           {map + "read = 20\nvariable = 'main.wait'", 7, "FMS cannot carry"},
           {map + "read = 20\nvariable = 'main.mode'", 7, "may send one outside"},
           {map + "write = 20\nvariable = 'main.big'", 7, "needs a PDU of 248 octets"},
           {map + "write = 20\nvariable = 'main.pair'\non_change = ['main.level']", 8, "not a member"},
           {map + "read = 'a b'\nvariable = 'main.level'", 6, "no index or name"},
           {object + "index = 14\nvariable = 'main.level'", 6, "from 15 to 59999"},
           {object + "index = 20\nvariable = 'main.levl'", 7, "level"},
           {object + "index = 20\nlist = [21]", 7, "21 is not the index of a variable"},
           {object + "index = 20\nvariable = 'main.level'\nsecret = true", 8, "needs a 'password'"},
           {object + "index = 20\nevent = 'main.level'", 7, "BOOL"},
           {line + "[[profibus.fms_object]]\nindex = 20\nvariable = 'main.level'", 3, "no client can reach"}}) {
    const Build built = build_with(settings);
    EXPECT_FALSE(built.bundle) << settings;
    EXPECT_THAT(RackProject::messages_of(built),
                AllOf(HasSubstr(fmt::format("takt.toml:{}:", number)), HasSubstr(message)))
        << settings;
  }
}

}  // namespace
}  // namespace takt::project

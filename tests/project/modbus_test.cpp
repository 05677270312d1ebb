#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "io/modbus/configuration.hpp"
#include "runtime/bundle_file.hpp"
#include "tests/project/rack_project.hpp"

namespace takt::project {
namespace {

using namespace std::chrono_literals;
using io::modbus::Element;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* source = R"(TYPE Mode : (idle, busy); END_TYPE
PROGRAM main
VAR level : REAL; small : SINT; flags : ARRAY[1..10] OF BOOL; text : STRING[5]; status : WORD; mode : Mode; wait : TIME;
  lamp AT %QX3.5 : BOOL; big : ARRAY[1..300] OF LREAL; END_VAR
VAR CONSTANT fixed : INT := 1; END_VAR
END_PROGRAM)";

const std::string client = "[[modbus]]\nname = 'meter'\ntcp = 'localhost'\n";
const std::string poll = client + "[[modbus.poll]]\n";
const std::string map = "[modbus_server]\nlisten = '127.0.0.1:5020'\n[[modbus_server.map]]\n";

class ModbusProjects : public testing::Test {
 protected:
  Build build_with(const std::string& settings, compiler::Goal goal = compiler::Goal::check) const {
    folder.write("main.st", source);
    folder.write("takt.toml", settings);
    return build({{folder.path()}}, goal);
  }

  io::Configuration configuration(const std::string& settings) const {
    const Build built = build_with(settings, compiler::Goal::program);
    EXPECT_TRUE(built.bundle) << RackProject::messages_of(built);
    const runtime::Bundle stored = runtime::decode_bundle(encode_bundle(built.bundle.value()), "stored");
    EXPECT_TRUE(stored.io == built.bundle->io);
    return stored.io;
  }

  support::ScratchFolder folder;
};

TEST_F(ModbusProjects, AVariablesTypeGivesTheCount) {
  std::string settings = client;
  for (const char* const each :
       {"'holding'\nvariable = 'main.level'", "'input'\nvariable = 'main.small'", "'coils'\nvariable = 'main.flags'",
        "'holding'\nvariable = 'main.text'", "'discrete'\nvariable = 'main.status'", "'holding'\nvariable = 'main.big'",
        "'holding'\nat = '%ID8'\ncount = 6", "'coils'\nat = '%IX0.3'"}) {
    settings += std::string("[[modbus.poll]]\nread = ") + each + "\n";
  }
  const io::modbus::ClientConfiguration meter = configuration(settings).modbus.at(0);
  std::vector<std::uint32_t> counts;
  std::ranges::transform(meter.units.at(0).polls, std::back_inserter(counts),
                         [](const auto& each) { return each.block.count(); });
  EXPECT_THAT(counts, ElementsAre(2, 1, 10, 3, 16, 1200, 6, 1));
  EXPECT_EQ(meter.link.name(), "localhost:502");
  EXPECT_EQ(meter.units[0].name, "meter");
}

TEST_F(ModbusProjects, OnlyTheKeyFunctionSendsARangeAsSingleWrites) {
  const auto is_single = [&](const std::string& key) {
    const io::Configuration built = configuration(poll + "write = 'coils'\nvariable = 'main.flags'\n" + key);
    return built.modbus.at(0).units.at(0).polls.at(0).always_single.has_value();
  };
  EXPECT_TRUE(is_single("function = 5"));
  EXPECT_FALSE(is_single("max_count = 1"));
}

TEST_F(ModbusProjects, UnitsAreNamedAndASerialLineHasTheSpecificationsDefaults) {
  const io::modbus::ClientConfiguration line = configuration(R"([[modbus]]
name = "line"
port = "a"
parity = "none"
framing = "ascii"
device = [{ unit = 4, name = "oven" }]
poll = [{ unit = 3, write = "coils", at = "%QB3", on_change = true }, { unit = 4, read = "input", at = "%IW0" }]
)")
                                                   .modbus.at(0);
  EXPECT_EQ(line.units.at(0).name + " " + line.units.at(1).name, "oven line.3");
  EXPECT_EQ(line.link.format,
            (io::serial::LineFormat{19200, io::serial::Parity::none, {}, io::serial::StopBits::two, 7}));
  EXPECT_EQ(line.units[1].polls.at(0).every, 0s);
}

TEST_F(ModbusProjects, AServerTakesLocatedVariablesAndConstantsAndTheLayoutOfOpenplc) {
  const io::modbus::ServerConfiguration server =
      configuration("[project]\naddressing = 'separate'\n" + std::string(R"([modbus_server]
listen = "[::1]:5020"
layout = "openplc"
allow = ["::1", "10.0.0.0/8"]
map = [{ table = "coils", start = 9000, variable = "MAIN.LAMP", writable = true }, { table = "input", start = 2000, variable = "main.fixed" }]
)"))
          .modbus_servers.at(0);
  ASSERT_EQ(server.blocks.size(), 9U);
  EXPECT_EQ(server.blocks[1],
            (io::modbus::ServedBlock{
                "main.lamp", {io::modbus::Table::coils, 9000, Element::bit, 1, false, false, 1024, 5}, true}));
}

TEST_F(ModbusProjects, NothingReachesFromOneSeparateTableIntoTheAddressesOfTheNext) {
  const auto messages = [&](const std::string& variables, const std::string& settings) {
    folder.write("main.st", "PROGRAM main VAR " + variables + " END_VAR END_PROGRAM");
    folder.write("takt.toml", "[project]\naddressing = 'separate'\n" + settings);
    return RackProject::messages_of(build({{folder.path()}}, compiler::Goal::check));
  };
  const std::string row = "row AT %QB4092 : ARRAY[0..7] OF BYTE;";
  EXPECT_THAT(messages(row + "speed AT %QW0 : INT;", ""), HasSubstr("overlaps %QW0"));
  EXPECT_THAT(messages(row + "speed AT %QW2 : INT;", ""), testing::Not(HasSubstr("error")));
  EXPECT_THAT(messages("level AT %IW0 : INT;", poll + "read = 'input'\nat = '%IB4092'\ncount = 3"),
              HasSubstr("overlaps %IW0"));
  EXPECT_THAT(messages("total AT %MD0 : DINT;", map + "table = 'holding'\nat = '%MW0'\ncount = 10000"),
              HasSubstr("overlaps %MD0"));
}

TEST_F(ModbusProjects, WrongSettingsNameTheirLineAndCause) {
  const std::string level = "read = 'holding'\nvariable = 'main.level'\n";
  for (const auto& [settings, line, cause] : std::vector<std::tuple<std::string, int, std::string>>{
           {"[[modbus]]\nname = 'a'", 1, "either 'tcp' or 'port'"},
           {"[[modbus]]\ntcp = 'a:70000'", 2, "not HOST:PORT"},
           {client + "baud = 9600", 4, "for a serial line"},
           {client + "timeout = '0s'", 4, "from 1 ms"},
           {client + "timout = '1s'", 4, "timeout"},
           {"[[modbus]]\nport = 'a'\nframing = 'tcp'", 3, R"("rtu" or "ascii")"},
           {"[[modbus]]\nport = 'a'\n[[modbus]]\nport = 'a'", 4, "two lines use the port"},
           {client + client, 5, "two devices are named"},
           {poll + "variable = 'main.level'", 4, "either 'read' or 'write'"},
           {poll + "read = 'holding'", 4, "variable"},
           {poll + "write = 'input'\nat = '%QW0'", 5, "can be written"},
           {poll + "read = 'holding'\nat = '%QW0'", 6, "into %I"},
           {poll + "read = 'holding'\nat = '%IX0.1'", 6, "cannot start at a bit"},
           {poll + "read = 'holding'\nat = '%ID0'\ncount = 3", 7, "takes 2"},
           {poll + "read = 'holding'\nat = '%IW65534'\ncount = 2", 6, "do not fit into the process image"},
           {poll + "read = 'coils'\nvariable = 'main.level'", 6, "these are bits"},
           {poll + "read = 'holding'\nvariable = 'main.levl'", 6, "level"},
           {poll + "read = 'holding'\nvariable = 'main.mode'", 6, "outside"},
           {poll + level + "start = 65535", 7, "end at 65535"},
           {poll + level + "count = 1", 7, "takes 2"},
           {poll + level + "unit = 256", 7, "from 0 to 255"},
           {poll + level + "on_stop = 'hold'", 7, "poll that writes"},
           {poll + level + "word_order = 'swapped'", 7, "low-first"},
           {fmt::format("{0}{1}[[modbus.poll]]\n{1}", poll, level), 9, "two inputs feed"},
           {poll + "write = 'holding'\nvariable = 'main.level'\nfunction = 6", 4, "room for one value"},
           {poll + "write = 'holding'\nat = '%QD0'\n[[modbus.poll]]\nwrite = 'holding'\nstart = 1\nat = '%QW8'", 9,
            "writes some of these already"},
           {poll + "read = 'input'\nat = '%IW0'\n[[modbus.poll]]\nread = 'coils'\nat = '%IX1.7'", 9, "overlaps"},
           {poll + "read = 'input'\nat = '%IW0'\n[[modbus.poll]]\nunit = 2\nread = 'input'\nat = '%IW1'", 1,
            "overlap those of 'meter.1'"},
           {"[[modbus]]\nport = 'a'\n[[modbus.poll]]\nunit = 0\n" + level, 4, "broadcast"},
           {"[modbus_server]\nunit = 1", 1, "listen"},
           {"[modbus_server]\nport = 'a'\nunit = 0", 3, "from 1 to 247"},
           {"[modbus_server]\nlisten = 'a:1'\nallow = ['plc']", 3, "neither an IP address"},
           {"[modbus_server]\nlisten = 'a:1'\nwritable = true", 3, "for a 'layout'"},
           {map + "table = 'input'\nvariable = 'main.level'\nwritable = true", 6, "can write only"},
           {map + "table = 'holding'\nvariable = 'main.fixed'\nwritable = true", 5, "constant"},
           {map + "table = 'holding'\nvariable = 'main.mode'\nwritable = true", 5, "outside"},
           {map + "table = 'holding'\nvariable = 'main.wait'", 5, "of type TIME"},
           {map + "table = 'holding'\nvariable = 'main.level'\n[[modbus_server.map]]\ntable = 'holding'\nstart = 1\nat "
                  "= '%MW0'",
            8, "overlaps 'main.level'"}}) {
    EXPECT_THAT(RackProject::messages_of(build_with(settings)),
                AllOf(HasSubstr("takt.toml:" + std::to_string(line) + ":"), HasSubstr("error"), HasSubstr(cause)))
        << settings;
  }
}

TEST(StoredModbus, KeepsItsFormAndRefusesWhatCannotWork) {
  const nlohmann::json stored = nlohmann::json::parse(R"({
    "modbus": [{"port": "", "baud": 19200, "parity": "even", "direction": "adapter", "stop_bits": "one", "data_bits": 8,
      "echo": false, "host": "meter", "tcp_port": 502, "framing": "tcp", "timeout_us": 500000, "retries": 1,
      "backoff_us": 5000000, "pause_us": 0, "broadcast_delay_us": 100000,
      "units": [{"name": "meter", "number": 1, "switched_off": false, "polls": [{"table": "input", "start": 4,
        "element": "double_word", "elements": 2, "low_byte_first": false, "low_word_first": true, "byte": 8, "bit": 0,
        "writes": false, "every_us": 50000, "on_change": false, "holds": true, "always_multiple": false, "max_count": 60}]}]}],
    "modbus_server": {"max_clients": 64, "idle_timeout_us": 60000000, "unit": 3, "allowed": ["::1"], "links": [],
      "blocks": [{"table": "coils", "start": 0, "element": "flag", "elements": 1, "low_byte_first": false,
        "low_word_first": false, "byte": 0, "bit": 0, "variable": "main.on", "writable": true, "divisible": false}]}})");
  const io::Configuration configuration = io::read_configuration(stored);
  EXPECT_EQ(configuration.modbus.at(0).units.at(0).polls.at(0),
            (io::modbus::Poll{{io::modbus::Table::input, 4, Element::double_word, 2, false, true, 8},
                              false,
                              50ms,
                              false,
                              true,
                              false,
                              60}));
  EXPECT_EQ(write_configuration(configuration), stored);
  for (const auto& [path, value] :
       std::vector<std::pair<std::string, nlohmann::json>>{{"/modbus/0/baud", 0},
                                                           {"/modbus/0/units/0/polls/0/byte", 65530},
                                                           {"/modbus/0/units/0/polls/0/max_count", 1},
                                                           {"/modbus/0/units/0/polls/0/element", "nibble"},
                                                           {"/modbus/0/units/0/polls/0/elements", 0x80000001},
                                                           {"/modbus/0/tls", true},
                                                           {"/modbus_server/blocks/0/byte", 1}}) {
    nlohmann::json changed = stored;
    changed[nlohmann::json::json_pointer(path)] = value;
    EXPECT_THROW(io::read_configuration(changed), text::InputError) << path;
  }
}

}  // namespace
}  // namespace takt::project

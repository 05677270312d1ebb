#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "io/fieldbuses.hpp"
#include "io/profibus/dp/telegrams.hpp"
#include "tests/io/stations.hpp"
#include "text/diagnostic.hpp"

namespace takt::io::profibus {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

SlaveSettings modular(std::vector<ModuleSettings> modules) {
  return {.address = 5,
          .gsd = device_with(R"(Model_Name="Rack"
            Modular_Station=1
            Max_Module=4
            Max_Input_Len=8
            Ext_User_Prm_Data_Const(0)=0xA0
            Module="Head" 0x00
              Preset=1
            EndModule
            Module="8 DI   24 V" 0x10
              Ext_User_Prm_Data_Const(0)=0xB0
            EndModule
            Module="2 AI" 0x51
              Ext_User_Prm_Data_Const(0)=0xC0,0xC1
            EndModule
            Module="Twin" 0x20
            EndModule
            Module="Twin" 0x21
            EndModule
            Module="Safe" 0x30
              F_Ext_Module_Prm_Data_Len=14
            EndModule)"),
          .modules = std::move(modules)};
}

/// "slave/module/key: message; hint", with '-' for no index.
std::string error_of(const LineSettings& settings) {
  try {
    resolve_line(settings);
  } catch (const SettingError& error) {
    const auto index = [](std::optional<std::size_t> each) { return each ? std::to_string(*each) : "-"; };
    return index(error.slave) + "/" + index(error.module) + "/" + error.key + ": " + error.what() + "; " + error.hint;
  }
  return "no error";
}

TEST(Identifiers, GiveTheLengthsOfTheStandard) {
  for (const auto& [identifiers, inputs, outputs, input_words] :
       std::vector<std::tuple<std::string, int, int, int>>{{"10", 1, 0, 0},
                                                           {"20", 0, 1, 0},
                                                           {"F3", 8, 8, 4},
                                                           {"43 47 00 15 C5", 16, 0, 8},
                                                           {"04 00 00 AD C4", 0, 0, 0},
                                                           {"C6 84 86 10 10 10 10 10 10", 7, 5, 0},
                                                           {"00 8F 3F 10", 1, 64, 0}}) {
    const dp::Layout layout = dp::layout_of(bytes(identifiers)).value();
    EXPECT_EQ(layout.inputs.size, inputs) << identifiers;
    EXPECT_EQ(layout.outputs.size, outputs) << identifiers;
    EXPECT_EQ(layout.inputs.words.size(), input_words) << identifiers;
  }
  EXPECT_FALSE(dp::layout_of(bytes("43 47 00 15")));
  EXPECT_FALSE(dp::layout_of(bytes("C0 01")));
}

TEST(Settings, WatchdogIsTheShortestThatIsNotTooShort) {
  // 257 is prime, so 258 units it must be.
  for (const auto& [wanted, units] : std::vector<std::pair<std::chrono::milliseconds, int>>{
           {10ms, 1}, {11ms, 2}, {2550ms, 255}, {2570ms, 258}, {10s, 1000}, {650250ms, 65025}}) {
    const Bytes data = dp::parameters_of({.watchdog = wanted});
    EXPECT_EQ(data[1] * data[2], units);
  }
}

TEST(Settings, HaveDefaults) {
  const LineConfiguration line = resolve_line({.port = "p", .slaves = {{.address = 22, .gsd = et200b().gsd}}});
  EXPECT_EQ(line.bus.baud, 19200U);
  EXPECT_EQ(line.bus.slot_time, 30ms);
  EXPECT_EQ(line.bus.retries, 2);
  EXPECT_EQ(number(line.address), 1);
  EXPECT_EQ(line.slaves[0].name, "station22");
  EXPECT_EQ(line.slaves[0].watchdog, 300ms);
  EXPECT_EQ(line.slaves[0].outputs, (ByteRange{0, 1}));
}

TEST(Settings, TheSlowestSlaveSetsTheStationDelay) {
  SlaveSettings slow = station(3, "10");
  slow.gsd.rates[187500] = 400;
  EXPECT_EQ(number(line_of({slow, station(4, "20")}).bus.max_tsdr), 400U);
}

TEST(Settings, ModulesAddUpInTheOrderOfTheSlots) {
  const SlaveConfiguration slave = resolve_slave(modular({{"8 di 24 V"}, {"2 AI"}, {"Twin#2"}}));
  EXPECT_EQ(hex(slave.identifiers()), "00 10 51 21");
  EXPECT_EQ(hex(slave.user_parameters), "A0 B0 C0 C1");
  EXPECT_EQ(slave.inputs.size, 5U);
  EXPECT_EQ(slave.outputs.size, 2U);
  EXPECT_THAT(slave.input_numbers, ElementsAre(Number{1, 2}, Number{3, 2}));
  EXPECT_THAT(slave.output_numbers, ElementsAre());
  EXPECT_EQ(hex(resolve_slave(modular({{"Head"}, {"2 AI"}})).identifiers()), "00 51");
}

TEST(Settings, AModuleCanOverrideTheConversionOfWords) {
  const SlaveConfiguration slave = resolve_slave(modular({{"2 AI", false}, {"Twin#2", true}}));
  EXPECT_THAT(slave.input_numbers, ElementsAre());
  EXPECT_THAT(slave.output_numbers, ElementsAre(Number{0, 2}));
}

TEST(Settings, TheMasterSetsTheWatchdogBaseAndTheFailSafeBit) {
  const auto first_byte = [](const std::string& keywords) {
    const gsd::Device device = device_with(keywords + "\nUser_Prm_Data=0x84,0,0\nModule=\"m\" 0x20\nEndModule");
    return resolve_slave({.gsd = device}).user_parameters.at(0);
  };
  EXPECT_EQ(first_byte(""), 0x84);
  EXPECT_EQ(first_byte("WD_Base_1ms_supp=1"), 0x80);
  EXPECT_EQ(first_byte("DPV1_Slave=1\nFail_Safe_required=1"), 0xC4);
}

TEST(Settings, ErrorsNameTheModule) {
  const auto error = [](std::vector<ModuleSettings> modules) {
    return error_of(line_settings({modular(std::move(modules))}));
  };
  EXPECT_THAT(error({}), AllOf(StartsWith("0/-/modules: Rack is a modular station"), HasSubstr("'2 AI'")));
  EXPECT_THAT(error({{"2 AI"}, {"2 AO"}}),
              AllOf(StartsWith("0/1/modules: Rack has no module '2 AO'"), HasSubstr("'2 AI'")));
  EXPECT_THAT(error({{"Twin"}}), AllOf(StartsWith("0/0/modules"), HasSubstr("'Twin#2'")));
  EXPECT_THAT(error({{"24 v"}}), HasSubstr("it is a part of '8 DI   24 V'"));
  EXPECT_THAT(error({{"Twin#3"}}), HasSubstr("has no module"));
  EXPECT_THAT(error({{"Twin#"}}), HasSubstr("has no module"));
  EXPECT_THAT(error({{"Twin#1", true}}), HasSubstr("cannot be words"));
  EXPECT_THAT(error({{"Safe"}}), HasSubstr("PROFIsafe"));
  EXPECT_THAT(error({{"2 AI"}, {"2 AI"}, {"8 DI 24 V"}}), HasSubstr("9 bytes of inputs, but Rack takes at most 8"));
  EXPECT_THAT(error({{"Twin#1"}, {"Twin#1"}, {"Twin#1"}, {"Twin#1"}}), HasSubstr("5 modules"));
}

TEST(Settings, ErrorsNameTheSetting) {
  using Change = std::function<void(LineSettings&)>;
  for (const auto& [change, start] : std::vector<std::pair<Change, std::string>>{
           {[](LineSettings& line) { line.port = ""; }, "-/-/port"},
           {[](LineSettings& line) { line.baud = 115200; }, "-/-/baud"},
           {[](LineSettings& line) { line.baud = (1LL << 32) + 187500; }, "-/-/baud"},
           {[](LineSettings& line) { line.address = 258; }, "-/-/address"},
           {[](LineSettings& line) { line.retries = -1; }, "-/-/retries"},
           {[](LineSettings& line) { line.slot_time = 100us; }, "-/-/slot_time"},
           {[](LineSettings& line) { line.slot_time = std::chrono::nanoseconds::max(); }, "-/-/slot_time"},
           {[](LineSettings& line) { line.baud = 9600; }, "1/-/gsd"},
           {[](LineSettings& line) { line.slaves[1].address = 126; }, "1/-/address"},
           {[](LineSettings& line) { line.slaves[1].address = 2; }, "1/-/address"},
           {[](LineSettings& line) { line.slaves[1].address = 8; }, "1/-/address"},
           {[](LineSettings& line) { line.slaves[1].name = "VALVES"; }, "1/-/name"},
           {[](LineSettings& line) { line.slaves[1].inputs = 0; }, "1/-/inputs"},
           {[](LineSettings& line) { line.slaves[0].outputs = 2; }, "1/-/outputs"},
           {[](LineSettings& line) { line.slaves[1].outputs = 65535; }, "1/-/outputs"},
           {[](LineSettings& line) { line.slaves[1].outputs = UINT32_MAX; }, "1/-/outputs"},
           {[](LineSettings& line) { line.slaves[0].watchdog = 0ms; }, "0/-/watchdog"},
           {[](LineSettings& line) { line.slaves[0].watchdog = 651s; }, "0/-/watchdog"},
           {[](LineSettings& line) { line.slaves[1] = station(9, "FF FF FF FF FF FF FF FA", 1); }, "1/-/modules"},
           {[](LineSettings& line) { line.slaves[1] = station(9, "43 47", 1); }, "1/-/modules"},
           {[](LineSettings& line) {
              line.slaves[1] = station(9, "FF FF FF", 1);
              line.slaves[0].watchdog = 10ms;
            },
            "0/-/watchdog"}}) {
    LineSettings settings = line_settings({et200b(), station(9, "31", 1)});
    change(settings);
    EXPECT_THAT(error_of(settings), StartsWith(start));
  }
}

/// Bundles with this form exist, so it must stay readable as it is.
nlohmann::json first_stored_form() {
  return nlohmann::json::parse(R"({"profibus": [{
    "port": "/nonexistent/port", "address": 2, "baud": 187500, "slot_time_ns": 8000000, "min_tsdr_bits": 11,
    "max_tsdr_bits": 60, "quiet_time_bits": 0, "setup_time_bits": 1, "retries": 2,
    "slaves": [{
      "name": "station5", "address": 5, "ident": 4660, "model": "Rack",
      "modules": [{"name": "Head", "identifiers": [0]}, {"name": "2 AI", "identifiers": [81]}],
      "user_parameters": [160, 192, 193],
      "inputs": {"start": 0, "size": 4, "swapped_words": [0, 2]},
      "outputs": {"start": 0, "size": 0, "swapped_words": []},
      "watchdog_ms": 300, "min_interval_us": 0, "sync": false, "freeze": false, "groups": 0, "fail_safe": false}]}]})");
}

std::string rejection_of(const nlohmann::json& stored) {
  try {
    read_configuration(stored);
  } catch (const text::InputError& error) {
    EXPECT_EQ(error.diagnostic().code, text::Code::bad_bundle);
    return error.what();
  }
  return "accepted";
}

TEST(StoredConfiguration, KeepsItsForm) {
  LineSettings alone = line_settings({modular({{"2 AI"}})});
  alone.masters.emplace();
  const Configuration configuration = configuration_of({resolve_line(alone)});
  EXPECT_EQ(read_configuration(first_stored_form()), configuration);
  EXPECT_EQ(write_configuration(configuration), first_stored_form());
  EXPECT_EQ(write_configuration({}).dump(), "{}");
  EXPECT_EQ(read_configuration(nlohmann::json::object()), Configuration{});
}

TEST(StoredConfiguration, KeepsEveryField) {
  Configuration configuration = configuration_of({festo_line(), line_of({station(3, "71", 10)})});
  configuration.profibus[0].bus = fdl::standard_parameters(12'000'000);
  configuration.profibus[0].slaves[0].freeze = false;
  configuration.profibus[1].slaves[0].fail_safe = true;
  configuration.profibus[1].slaves[0].min_interval = 700us;
  LineConfiguration& line = configuration.profibus[1];
  line.bus.other_masters = fdl::AddressSet().set(0).set(125);
  line.bus.target_rotation = 40ms;
  line.bus.gap_factor = 3;
  line.auto_clear = 2s;
  line.direction = serial::Direction::inverted_rts;
  SlaveConfiguration& slave = line.slaves[0];
  slave.input_numbers = {{0, 4}};
  slave.hold_inputs = slave.switched_off = true;
  slave.records = {64, 3s};
  slave.dpv1 = Dpv1::on;
  slave.first_slot = 0;
  slave.diagnosis_texts = {{{{}, 3, 1, {{0, "off"}}}, {0x81, 24, 8, {{1, "a"}, {200, "ü"}}}}, {{16, "b"}}};
  slave.modules[0].diagnosis_texts = {{{0, 24, 1, {{1, "c"}}}}, {{17, "d"}}};
  EXPECT_EQ(read_configuration(nlohmann::json::parse(write_configuration(configuration).dump())), configuration);
}

TEST(StoredConfiguration, RejectsWhatItCouldNotCarryOut) {
  for (const auto& [path, value, reason] : std::vector<std::array<std::string, 3>>{
           {"/ethercat", "[]", "io.ethercat is unknown"},
           {"/profibus", "3", "not a list"},
           {"/profibus/0", "[]", "not an object"},
           {"/profibus/0", "{}", "port is not there"},
           {"/profibus/0/baud", "0", "not a PROFIBUS rate"},
           {"/profibus/0/address", "258", "from 0 to 255"},
           {"/profibus/0/retries", "-1", "whole number"},
           {"/profibus/0/retries", "1.5", "whole number"},
           {"/profibus/0/slaves/0/name", "null", "not a string"},
           {"/profibus/0/slaves/0/sync", "1", "true or false"},
           {"/profibus/0/slaves/0/address", "127", "not a station address"},
           {"/profibus/0/slaves/0/user_parameters", "[256]", "list of bytes"},
           {"/profibus/0/slaves/0/inputs/size", "5", "the modules have 4"},
           {"/profibus/0/slaves/0/inputs/start", "65533", "do not fit"},
           {"/profibus/0/slaves/0/inputs/swapped_words", "[3]", "overlaps"},
           {"/profibus/0/slaves/0/inputs/swapped_words", "[0, 1]", "overlaps"},
           {"/profibus/0/slaves/0/inputs/on_loss", "\"hold\"", "io.profibus[0].slaves[0].inputs.on_loss is unknown"},
           {"/profibus/0/other_masters", "[2]", "this master's address"},
           {"/profibus/0/other_masters", "[200]", "above 125"},
           {"/profibus/0/other_masters", "[5]", "address of the slave"},
           {"/profibus/0/gap_factor", "0", "from 1 to 100"},
           {"/profibus/0/target_rotation_ns", "0", "target rotation"},
           {"/profibus/0/auto_clear_ms", "0", "data control time"},
           {"/profibus/0/direction", "\"dtr\"", "direction has a value"},
           {"/profibus/0/slaves/0/records", R"({"max_size": 241, "response_time_ms": 10})", "out of range"},
           {"/profibus/0/slaves/0/diagnosis_fields", R"([{"first_bit": 0, "bit_count": 33}])", "no block has"},
           {"/profibus/1", first_stored_form()["profibus"][0].dump(), "overlap in the process image"}}) {
    nlohmann::json stored = first_stored_form();
    stored[nlohmann::json::json_pointer(path)] = nlohmann::json::parse(value);
    EXPECT_THAT(rejection_of(stored), HasSubstr(reason)) << path;
  }
}

}  // namespace
}  // namespace takt::io::profibus

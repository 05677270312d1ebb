#include <gmock/gmock.h>

#include "io/profibus/configuration.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/variables/variable_path.hpp"
#include "tests/project/rack_project.hpp"

namespace takt::project {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Channels : public testing::Test, protected RackProject {
 protected:
  static std::string program(const std::string& variables, const std::string& body = "") {
    return fmt::format("PROGRAM main VAR b : BYTE; {} END_VAR\n{}\nEND_PROGRAM", variables, body);
  }

  std::string messages(const std::string& source, const std::string& settings = "") const {
    return messages_of(build(source, settings));
  }
};

TEST_F(Channels, AnAddressStandsForItsBytesOfTheImageInTheProgramAndInAStoredBundle) {
  const std::string settings = "inputs = '%IB100'\noutputs = '%QB200'\n" + line("b") + slave(22) +
                               "name = 'far'\ninputs = '%IB300'\n[project]\naddressing = 'word'";
  // The bytes of a word lie the other way round in the image.
  const std::vector<std::array<std::string, 3>> cases{
      {"%IX1.22.0.0.3", "BOOL", "%IX100.3"}, {"%ib1.22.0.0", "BYTE", "%IB100"},
      {"%QW1.22.3.2", "INT", "%QB203"},      {"%IB1.22.2.0", "BYTE", "%IB102"},
      {"%I1.22.2.3.7", "BOOL", "%IX103.7"},  {"%ID1.22.4.1", "REAL", "%IB106"},
      {"%IL2.22.4.8", "LINT", "%IB313"},     {"%IB1.22.2.0", "ARRAY[1..2] OF INT", "%IB101"}};
  for (const auto& [channel, type, plain] : cases) {
    const std::string source = program(fmt::format("x AT {} : {};", channel, type));
    const runtime::Bundle stored = runtime::decode_bundle(encode_bundle(bundle(source, settings)), "a.plc");
    const auto place = [&](const std::string& name) {
      return runtime::find_variable(stored.program.description, name).location;
    };
    EXPECT_EQ(place("main.x"), place(plain)) << channel;
    EXPECT_TRUE(type.starts_with("ARRAY") || place(channel) == place(plain)) << channel;
  }
}

TEST_F(Channels, AnAddressThatLeadsNowhereSaysWhatThereIs) {
  for (const auto& [address, message] : std::initializer_list<std::pair<std::string, const char*>>{
           {"%IB2.22.0.0", "takt.toml has only line 1"},
           {"%IB0.22.0.0", "takt.toml has only line 1"},
           {"%IB1.99999999999.0.0", "line 1 has no such station; it has 22"},
           {"%IB1.22.5.0", "station 22 has the modules 0 to 4"},
           {"%QB1.22.0.0", "module 0 of station 22 has no outputs"},
           {"%IB1.22.2.4", "the inputs of module 2 of station 22 are the bytes 0 to 3"},
           {"%IW1.22.0.0", "it takes 2 bytes, and the inputs of module 0 of station 22 are only byte 0"},
           {"%IW1.22.2.1", "only a part of the number in the bytes 0 to 1"},
           {"%IX1.22.0.0.8", "a bit number is 0 to 7"},
           {"%IX1.22.0.0", "line, station, module, byte and bit"},
           {"%IB1.22.0.0.0", "line, station, module and byte"},
           {"%MB1.22.0.0", "a channel lies in %I or %Q"}}) {
    EXPECT_THAT(messages(program("", fmt::format("IF {0} = {0} THEN END_IF;", address))),
                AllOf(HasSubstr("main.st:2:4: error[E107]"), HasSubstr(message)));
  }
  EXPECT_THAT(messages(program("x AT %IB1.22.4.1 : ARRAY[1..16] OF BYTE;")),
              AllOf(HasSubstr("error[E107]"), HasSubstr("it takes 16 bytes")));
  EXPECT_THAT(messages(program(""), "inputs = '%IB1.22.0.0'"), HasSubstr("a whole byte of %I"));
  folder.write("main.st", program("", "b := %IB1.22.0.0;"));
  EXPECT_THAT(messages_of(project::build({{folder / "main.st"}}, compiler::Goal::check)),
              HasSubstr("no takt.toml describes one"));
}

TEST_F(Channels, ASlaveWithoutAPlaceStartsAtZeroOrElseAsHighAsItCan) {
  const io::Configuration io =
      bundle(program(""), slave(23) + "outputs = '%QB20'\n" + line("b") + slave(24) + slave(25) + "inputs = '%IB65500'")
          .io;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> starts;
  for (const io::Device& device : devices_of(io)) {
    starts.emplace_back(device.inputs.at(0).start, device.outputs.at(0).start);
  }
  using testing::Pair;
  EXPECT_THAT(starts, testing::ElementsAre(Pair(0, 65536 - 21), Pair(65500 - 21, 20), Pair(65500 - 42, 65536 - 42),
                                           Pair(65500, 65536 - 63)));
}

TEST_F(Channels, NoPlainAddressReachesAnAutomaticPlace) {
  EXPECT_EQ(messages(program("", "b := %IB0 OR %IB1.23.0.0;"), slave(23)), "");
  EXPECT_THAT(messages(program("", "b := %IB65535;"), slave(23)),
              AllOf(HasSubstr("main.st:2:6: error[E107]"), HasSubstr("'station23', which are placed automatically")));
}

TEST_F(Channels, AForgottenPlaceIsAskedFor) {
  const Build forgotten = build(program("", "b := %IB21;"), slave(23));
  EXPECT_FALSE(forgotten.bundle);
  EXPECT_THAT(messages_of(forgotten),
              AllOf(HasSubstr("takt.toml:8:1: error[E605]: the inputs of 'station23' overlap those of 'station22'"),
                    HasSubstr("give each slave its own 'inputs'"), Not(HasSubstr("the outputs of"))));
  const auto only_warns = AllOf(HasSubstr("W901"), Not(HasSubstr("error")));
  EXPECT_THAT(messages(program("", "b := %IB21 OR %IB1.23.0.0;"), slave(23)), only_warns);
  EXPECT_THAT(messages(program("", "%QB0 := %IB21;"), slave(23) + input("main.b", "0.0")), only_warns);
}

}  // namespace
}  // namespace takt::project

// The controller as the server of pymodbus, of mbpoll (which is made of libmodbus), and of plain sockets.
#include <fmt/core.h>

#include <algorithm>
#include <future>
#include <random>
#include <thread>

#include "commissioning/hex.hpp"
#include "tests/modbus/rig.hpp"

namespace takt::modbus_tests {
namespace {

using namespace std::chrono_literals;
using cli::eventually;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string program = R"(PROGRAM main VAR
  words : ARRAY[0..3] OF WORD := [16#1111, 16#2222, 16#3333, 16#12]; level : REAL := 1.5; small : SINT := -2;
  fixed : INT := 7; total : LINT := 16#1122334455667788; name : STRING[5] := 'abc'; swapped : DWORD := 16#AABBCCDD;
  lamps : ARRAY[0..9] OF BOOL; locked : BOOL := TRUE; switches : BYTE := 2#1000_0110; scans : UINT;
  END_VAR scans := scans + 1; END_PROGRAM)";

const std::string maps = R"(map = [
  {table = 'holding', start = 0, variable = 'main.words', writable = true},
  {table = 'holding', start = 4, variable = 'main.level', writable = true},
  {table = 'holding', start = 6, variable = 'main.small', writable = true},
  {table = 'holding', start = 7, variable = 'main.fixed'},
  {table = 'holding', start = 100, variable = 'main.scans'},
  {table = 'input', start = 0, variable = 'main.total'},
  {table = 'input', start = 4, variable = 'main.name'},
  {table = 'input', start = 10, variable = 'main.swapped', word_order = 'low-first'},
  {table = 'input', start = 12, variable = 'main.swapped', byte_order = 'low-first'},
  {table = 'input', start = 14, variable = 'main.swapped', word_order = 'low-first', byte_order = 'low-first'},
  {table = 'coils', start = 0, variable = 'main.lamps', writable = true},
  {table = 'coils', start = 10, variable = 'main.locked'},
  {table = 'discrete', start = 65528, variable = 'main.switches'}])";

class ModbusServer : public Rig {
 protected:
  std::string settings(const std::string& keys) const { return "[modbus_server]\n" + link_keys("listen") + keys; }
  void serve(const std::string& keys = "") { run_project(program, settings(keys + "\n" + maps)); }

  /// Each request is followed by the reply that it must get.
  void expect_of_pymodbus(const std::vector<std::pair<std::string, std::string>>& dialogue) const {
    std::vector<std::string> arguments{std::filesystem::absolute("tests/modbus/pymodbus_client.py"), transport.framing,
                                       peer_end()};
    for (const auto& [request, reply] : dialogue) {
      arguments.push_back(request);
    }
    std::istringstream replies(run(0, "/usr/bin/python3", arguments).out);
    for (const auto& [request, expected] : dialogue) {
      std::string reply;
      std::getline(replies, reply);
      EXPECT_EQ(reply, expected) << request;
    }
  }

  cli::Outcome mbpoll(int status, const std::string& options, const std::string& values = "") const {
    const std::string link = transport.is_serial ? "-m rtu -P none " + peer_end() : "-p " + peer_end() + " 127.0.0.1";
    return run(status, "/usr/bin/mbpoll", words_of(fmt::format("-1 -0 -o 10 {} {} {}", options, link, values)));
  }
};

class ServerOnEach : public ModbusServer, public testing::WithParamInterface<Transport> {
 protected:
  ServerOnEach() { transport = GetParam(); }
};
class ServerOfMbpoll : public ServerOnEach {};

INSTANTIATE_TEST_SUITE_P(, ServerOnEach, testing::Values(tcp, rtu, ascii, rtu_over_tcp), name_of);
INSTANTIATE_TEST_SUITE_P(, ServerOfMbpoll, testing::Values(tcp, rtu), name_of);

TEST_P(ServerOnEach, PymodbusUsesEveryFunction) {
  serve();
  expect_of_pymodbus({{"3 0 8", "1111 2222 3333 0012 3FC0 0000 FFFE 0007"},
                      {"4 0 7", "1122 3344 5566 7788 6162 6300 0000"},
                      {"4 10 6", "CCDD AABB BBAA DDCC DDCC BBAA"},
                      {"2 65528 8", "01100001"},
                      {"5 1 1", "done"},
                      {"15 3 1 0 1 1 0 0 1", "done"},
                      {"1 0 11", "01010110011"},
                      {"6 6 0xFF80", "done"},
                      {"16 4 0xC2F6 0xE979", "done"},
                      {"22 3 0xF2 0x25", "done"},
                      {"23 0 4 1 5 6", "1111 0005 0006 0017"},
                      {"43 4 0", "Takt"},
                      {"43 1 0", "Takt PLC " + words_of(takt(0, "--version").out).back()}});
  EXPECT_EQ(plc("read main.words main.level main.small main.lamps[1] main.lamps[2] main.lamps[9]"),
            "[4369, 5, 6, 23]\n-123.456\n-128\nTRUE\nFALSE\nTRUE\n");
}

TEST_P(ServerOnEach, ARefusedRequestGetsItsExceptionAndChangesNothing) {
  serve();
  expect_of_pymodbus({{"17", "exception 1"},
                      {"3 8 1", "exception 2"},
                      {"3 0 9", "exception 2"},
                      {"2 65535 2", "exception 2"},
                      {"43 4 9", "exception 2"},
                      {"6 7 1", "exception 2"},
                      {"5 10 0", "exception 2"},
                      {"16 6 1 1", "exception 2"},
                      {"15 9 1 0", "exception 2"},
                      {"6 4 1", "exception 2"},
                      {"16 3 1 1", "exception 2"},
                      {"23 50 1 0 1", "exception 2"},
                      {"3 0 0", "exception 3"},
                      {"3 0 126", "exception 3"},
                      {"1 0 2001", "exception 3"},
                      {"16 4 0 0 128", "exception 3"},
                      {"3 0 8", "1111 2222 3333 0012 3FC0 0000 FFFE 0007"},
                      {"1 0 11", "00000000001"}});
}

TEST_P(ServerOfMbpoll, ItReadsWritesAndIsRefused) {
  serve();
  EXPECT_THAT(mbpoll(0, "-t 4:float -B -r 4").out, HasSubstr("[4]: \t1.5\n"));
  EXPECT_THAT(mbpoll(0, "-t 3:hex -r 2 -c 2").out, HasSubstr("[2]: \t0x5566\n[3]: \t0x7788\n"));
  EXPECT_THAT(mbpoll(0, "-t 1 -r 65528 -c 2").out, HasSubstr("[65528]: \t0\n[65529]: \t1\n"));
  mbpoll(0, "-t 4:float -B -r 4", "20.25");
  mbpoll(0, "-t 4 -r 6", "100");
  mbpoll(0, "-t 0 -r 8", "0 1");
  EXPECT_THAT(mbpoll(1, "-t 4 -r 7", "1").err, HasSubstr("Illegal data address"));
  EXPECT_EQ(plc("read main.level main.small main.lamps[9] main.fixed"), "20.25\n100\nTRUE\n7\n");
}

TEST_F(ModbusServer, TheLayoutOfOpenPlcHasEachWidthAtItsAddresses) {
  const std::string located = R"(PROGRAM main VAR
    lamp AT %QX1.2 : BOOL; speed AT %QW3 : INT := -1; key AT %IX2.1 : BOOL; level AT %IW5 : INT;
    set AT %MW1023 : INT; total AT %MD1 : DINT := 16#11223344; wide AT %ML2 : LREAL := 1.0; END_VAR END_PROGRAM)";
  run_project(located, "[project]\naddressing = 'separate'\n" + settings("layout = 'openplc'"));
  plc("force main.key TRUE");
  plc("force main.level 77");
  expect_of_pymodbus({{"2 16 3", "010"},
                      {"4 5 1", "004D"},
                      {"3 2 2", "0000 FFFF"},
                      {"3 2050 2", "1122 3344"},
                      {"3 4104 4", "3FF0 0000 0000 0000"},
                      {"5 10 1", "done"},
                      {"16 2047 9 0 8", "done"},
                      {"6 2051 0x55", "done"},
                      {"3 8191 1", "0000"},
                      {"3 8192 1", "exception 2"},
                      {"4 1024 1", "exception 2"},
                      {"1 8192 1", "exception 2"}});
  EXPECT_EQ(plc("read main.lamp main.set %MD0 main.total"), fmt::format("TRUE\n9\n8\n{}\n", 0x11220055));

  controller.reset();
  run_project(located, "[project]\naddressing = 'separate'\n" + settings("layout = 'openplc'\nwritable = false"));
  expect_of_pymodbus({{"5 10 1", "exception 2"}, {"6 1024 1", "exception 2"}, {"3 3 1", "FFFF"}});
}

/// Each scan dwells between the elements, so that a copy taken or put in the middle of one would show.
TEST_F(ModbusServer, ARequestSeesAndChangesTheValuesBetweenTwoScans) {
  const std::string worker = R"(
    VAR_GLOBAL shown, given : ARRAY[0..119] OF UINT; torn : BOOL; END_VAR
    PROGRAM worker VAR_INPUT first, last : INT; END_VAR VAR n, seen : UINT; i, k : INT; x : LREAL; END_VAR
      n := n + 1;
      seen := given[0];
      FOR i := first TO last DO
        shown[i] := n;
        FOR k := 1 TO 100 DO x := SIN(x + TO_LREAL(shown[(i + k) MOD 120])); END_FOR;
        IF given[i] <> seen THEN torn := TRUE; END_IF;
      END_FOR;
    END_PROGRAM
    CONFIGURATION c RESOURCE r ON PLC
      TASK fast(INTERVAL := T#1ms, PRIORITY := 1);)";
  for (const std::string tasks :
       {"PROGRAM a WITH fast : worker(first := 0, last := 119);",
        "TASK slow(INTERVAL := T#3ms, PRIORITY := 2); PROGRAM a WITH fast : worker(first := 0, last := 59);"
        "PROGRAM b WITH slow : worker(first := 60, last := 119);"}) {
    controller.reset();
    run_project(worker + tasks + " END_RESOURCE END_CONFIGURATION",
                settings("map = [{table = 'holding', start = 0, variable = 'shown'}, {table = 'holding', start = 200, "
                         "variable = 'given', writable = true}]"));
    const RawClient client(port);
    std::uint16_t changes = 0;
    std::uint16_t last = 0;
    ASSERT_TRUE(eventually([&] {
      const std::vector<std::uint16_t> shown = client.read(0, 120);
      EXPECT_THAT(std::span(shown).first(60), Each(shown.front()));
      EXPECT_THAT(std::span(shown).last(60), Each(shown.back()));
      changes += std::exchange(last, shown.back()) == shown.back() ? 0 : 1;
      const std::vector<std::uint16_t> given(120, changes);
      client.write(200, given);
      EXPECT_EQ(client.read(200, 120), given);
      return changes > 300 || HasFailure();
    }));
    EXPECT_EQ(plc("read torn"), "FALSE\n");
  }
}

TEST_F(ModbusServer, ClientsThatWriteAtOnceEachReadTheirOwnValue) {
  serve();
  std::vector<std::future<int>> mistakes(4);
  for (std::uint16_t own = 0; own < 4; ++own) {
    mistakes[own] = std::async(std::launch::async, [this, own] {
      const RawClient client(port);
      int wrong = 0;
      for (std::uint16_t value = 1; value <= 500; ++value) {
        client.write(own, {value});
        wrong += client.read(own, 1).front() == value ? 0 : 1;
      }
      return wrong;
    });
  }
  for (std::future<int>& each : mistakes) {
    EXPECT_EQ(each.get(), 0);
  }
}

TEST_F(ModbusServer, AWriteToAPartOfAStringBringsOutNoOldText) {
  run_project("PROGRAM main VAR name : STRING[8] := 'LONGNAME'; END_VAR END_PROGRAM",
              settings("map = [{table = 'holding', start = 0, variable = 'main.name', writable = true}]"));
  const RawClient client(port);
  client.write(0, {0x4142});
  EXPECT_EQ(plc("read main.name"), "'ABNGNAME'\n");
  plc("write main.name 'AB'");
  client.write(0, {0x5758, 0x595A});
  EXPECT_EQ(plc("read main.name"), "'WXYZ'\n");
  client.write(3, {0x3334});
  client.write(2, {0x3132});
  EXPECT_EQ(plc("read main.name"), "'WXYZ1234'\n");
}

TEST_F(ModbusServer, AForceWinsOverAWrite) {
  serve();
  plc("force main.words[1] 9");
  const RawClient client(port);
  client.write(0, {1, 2, 3});
  EXPECT_THAT(client.read(0, 3), ElementsAre(1, 9, 3));
  plc("stop");
  EXPECT_EQ(client.ask("17 0000 0002 0000 0002 04 0004 0005"), "17 04 00 04 00 09");
  EXPECT_EQ(plc("read main.words[1]"), "9\n");
}

TEST_F(ModbusServer, ConnectionsBeyondTheLimitAreClosed) {
  serve("max_clients = 2");
  std::optional<RawClient> first(port);
  const RawClient second(port);
  EXPECT_EQ(RawClient(port).ask("03 0007 0001"), "closed");
  EXPECT_EQ(first->ask("03 0007 0001"), "03 02 00 07");
  EXPECT_EQ(second.ask("03 0007 0001"), "03 02 00 07");
  first.reset();
  EXPECT_TRUE(eventually([this] { return RawClient(port).ask("03 0007 0001") == "03 02 00 07"; }));
}

TEST_F(ModbusServer, OnlyWholeRequestsKeepAConnection) {
  serve("idle_timeout = '1500ms'");
  const RawClient busy(port);
  const RawClient silent(port);
  const RawClient trickling(port);
  trickling.send("0001 0000 00FE 01");
  std::future<std::string> ends =
      std::async(std::launch::async, [&] { return silent.receive() + " " + trickling.receive(); });
  do {
    ASSERT_EQ(busy.ask("03 0007 0001"), "03 02 00 07");
    trickling.send("00");
  } while (ends.wait_for(100ms) != std::future_status::ready);
  EXPECT_EQ(ends.get(), "closed closed");
  EXPECT_EQ(busy.ask("03 0007 0001"), "03 02 00 07");
}

TEST_F(ModbusServer, OnlyAllowedAddressesAndItsOwnUnitAreServed) {
  serve("allow = ['127.0.0.2', '127.0.0.8/30']\nunit = 1");
  for (const char* const from : {"127.0.0.1", "127.0.0.3", "127.0.0.7", "127.0.0.12"}) {
    EXPECT_EQ(RawClient(port, from).ask("06 0000 0001"), "closed") << from;
  }
  for (const char* const from : {"127.0.0.2", "127.0.0.8", "127.0.0.11"}) {
    EXPECT_EQ(RawClient(port, from).ask("03 0000 0001"), "03 02 11 11") << from;
  }
  const RawClient client(port, "127.0.0.2");
  client.send("0001 0000 0006 02 06 0000 0001  0002 0000 0006 FF 03 0000 0001");
  EXPECT_EQ(client.receive(), "00 01 00 00 00 03 02 86 0B");
  EXPECT_EQ(client.receive(), "00 02 00 00 00 05 FF 03 02 11 11");
}

TEST_F(ModbusServer, ItServesAcrossStopFaultOnlineChangeAndLoad) {
  const auto with = [](const std::string& variables) {
    return "PROGRAM main VAR " + variables +
           " kept : INT := 7; divisor : INT := 1; result : INT; END_VAR result := 84 / divisor; END_PROGRAM";
  };
  const std::string three = settings(R"(map = [{table = 'holding', start = 0, variable = 'main.kept', writable = true},
    {table = 'holding', start = 1, variable = 'main.divisor', writable = true}, {table = 'holding', start = 2, variable = 'main.result'}])");
  controller = std::make_unique<cli::TaktProcess>(folder.path(), words_of("--state plc"), nullptr, "taktd");
  ASSERT_TRUE(
      eventually([this] { return cli::TaktProcess(folder.path(), words_of("status --plc plc")).wait().status == 0; }));
  write_project(with(""), three);
  plc("load project");
  const RawClient client(port);
  const auto comes_to_show = [&](const std::vector<std::uint16_t>& values) {
    return eventually([&] { return client.read(0, 3) == values; });
  };
  EXPECT_TRUE(comes_to_show({7, 1, 84}));

  plc("stop");
  client.write(0, {8, 2});
  EXPECT_THAT(client.read(0, 3), ElementsAre(8, 2, 84));
  plc("start");
  EXPECT_TRUE(comes_to_show({8, 2, 42}));

  // The variables move, while a client keeps asking for them.
  write_project(with("pad : ARRAY[0..99] OF INT := [100(-1)];"), three);
  std::future<std::string> change = std::async(std::launch::async, [this] { return plc("load project --online"); });
  do {
    ASSERT_THAT(client.ask("03 0000 0003"), testing::AnyOf("03 06 00 08 00 02 00 2A", "83 06"));
  } while (change.wait_for(0s) != std::future_status::ready);
  EXPECT_THAT(change.get(), HasSubstr("main.pad"));
  client.write(1, {0});
  EXPECT_TRUE(eventually([this] { return plc("status").find("FAULT") != std::string::npos; }));
  EXPECT_THAT(client.read(0, 3), ElementsAre(8, 0, 42));

  plc("reset");
  plc("load project");
  EXPECT_TRUE(comes_to_show({7, 1, 84}));

  write_project(with(""), settings("map = [{table = 'holding', start = 50, variable = 'main.kept'}]"));
  plc("load project");
  EXPECT_EQ(RawClient(port).ask("03 0032 0001"), "03 02 00 07");
  EXPECT_EQ(RawClient(port).ask("03 0000 0001"), "83 02");
  write_project(with(""), "");
  plc("load project");
  EXPECT_THROW(RawClient{port}, std::system_error);
}

TEST_F(ModbusServer, FramesMayBeSplitAndJoinedAnywhere) {
  serve();
  const RawClient client(port);
  for (std::size_t cut = 1; cut < 27; ++cut) {
    const std::string both = fmt::format("00010000000901100001000102{:04X}000200000006010300000003", cut);
    client.send(both.substr(0, 2 * cut));
    std::this_thread::sleep_for(2ms);
    client.send(both.substr(2 * cut));
    EXPECT_EQ(client.receive(), "00 01 00 00 00 06 01 10 00 01 00 01");
    EXPECT_EQ(client.receive(), fmt::format("00 02 00 00 00 09 01 03 06 11 11 00 {:02X} 33 33", cut));
  }
  std::string burst;
  for (int number = 0; number < 250; ++number) {
    burst += fmt::format("00{0:02X} 0000 000D 01 17 0000 0001 0000 0001 02 00{0:02X} ", number);
  }
  client.send(burst);
  for (int number = 0; number < 250; ++number) {
    ASSERT_EQ(client.receive(), fmt::format("00 {0:02X} 00 00 00 05 01 17 02 00 {0:02X}", number));
  }
}

TEST_F(ModbusServer, MalformedFramesAreRefusedOrDroppedAndChangeNothing) {
  serve();
  const RawClient client(port);
  for (const auto& [request, reply] : {std::pair("03", "83 03"),
                                       {"03 0000 00", "83 03"},
                                       {"03 0000 0001 00", "83 03"},
                                       {"06 0000 01", "86 03"},
                                       {"06 0000 0001 00", "86 03"},
                                       {"05 0000 0001", "85 03"},
                                       {"10 0000 0002 04 0001", "90 03"},
                                       {"10 0000 0001 04 0001 0002", "90 03"},
                                       {"10 0000 0001 02 0001 0002", "90 03"},
                                       {"10 0000 0000 00", "90 03"},
                                       {"0F 0000 0009 01 FF", "8F 03"},
                                       {"10 FFFF 0002 04 0001 0002", "90 02"},
                                       {"16 0000 00", "96 03"},
                                       {"17 0000 0001 0000 0001 04 0001 0002", "97 03"},
                                       {"2B 0E 05 00", "AB 03"},
                                       {"2B 0D 01 00", "AB 01"},
                                       {"00", "80 01"},
                                       {"41 0000", "C1 01"}}) {
    EXPECT_EQ(client.ask(request), reply) << request;
  }
  client.send("0001 0001 0006 01 06 0000 0001");
  EXPECT_EQ(client.ask("03 0000 0001"), "03 02 11 11") << "another protocol's frame is passed over";

  const std::string write = " 0002 0000 0006 01 06 0000 0001";
  for (const std::string header : {"0001 0000 0000", "0001 0000 0001 01", "0001 0000 00FF 01",
                                   "0001 0000 0106 01 06 0000 0001", "0001 0000 FFFF 01"}) {
    const RawClient lost(port);
    lost.send(header + write);
    EXPECT_EQ(lost.receive(), "closed") << header;
  }
  const RawClient cut_off(port);
  cut_off.send("0001 0000 000B 01 10 0000 0002 04 0001 00");
  EXPECT_TRUE(cut_off.finish());
  EXPECT_THAT(client.read(0, 8), ElementsAre(0x1111, 0x2222, 0x3333, 0x12, 0x3FC0, 0, 0xFFFE, 7));
  EXPECT_EQ(client.ask("01 0000 000B"), "01 02 00 04");
}

/// The check bytes are those that pymodbus works out. Only the last two frames are whole, right and for this unit.
TEST_F(ModbusServer, DamagedSerialFramesAreDroppedAndTheNextIsTaken) {
  const auto hex = [](const std::string& text) {
    return commissioning::to_hex(commissioning::Bytes(text.begin(), text.end()));
  };
  const std::string rtu_stream = "0106000000014800 0106000000 " + std::string(1200, 'F') +
                                 " 02060000000949FF 01060001000259CB 011000020002040003000483B5";
  const std::string ascii_stream = hex(":010600000001F0\r\n:0106000000\r\n:" + std::string(1200, '0') +
                                       "\r\n:020600000009EF\r\n:0106:010600010002F6\r\n:0110000200020400030004E0\r\n");
  for (const auto& [framing, stream] : {std::pair("rtu", rtu_stream), {"ascii", ascii_stream}}) {
    controller.reset();
    transport.framing = framing;
    serve();
    const RawClient client(port);
    const commissioning::Bytes bytes = commissioning::parse_hex(stream).value();
    client.send(std::span(bytes).first(bytes.size() - 5));
    client.send(std::span(bytes).last(5));
    EXPECT_TRUE(comes_to("main.words", "[4369, 2, 3, 4]")) << framing;
  }
}

TEST_F(ModbusServer, RandomRequestsAndNoiseNeverReachWhatIsReadOnly) {
  serve();
  std::mt19937 random(1);
  const RawClient client(port);
  const std::vector<unsigned> functions{1, 2, 3, 4, 5, 6, 15, 16, 22, 23, 43};
  for (int round = 0; round < 3000; ++round) {
    const unsigned function = functions[random() % functions.size()];
    std::string request = fmt::format("{:02X}", function);
    // Small numbers come near the mapped addresses and the right counts.
    for (unsigned size = random() % 2 == 0 ? 4 : random() % 14; size > 0; --size) {
      request += fmt::format(" {:02X}", random() % 2 == 0 ? 0 : random() % 12);
    }
    const std::string reply = client.ask(request);
    ASSERT_TRUE(reply.starts_with(request.substr(0, 2)) || reply.starts_with(fmt::format("{:02X} 0", function + 128)))
        << request << ": " << reply;
  }
  for (int round = 0; round < 50; ++round) {
    std::vector<std::uint8_t> noise(random() % 3000);
    std::ranges::generate(noise, [&] { return random() % 4 == 0 ? random() % 24 : 0; });
    const RawClient noisy(port);
    noisy.send(noise);
    ASSERT_TRUE(noisy.finish());
  }
  EXPECT_EQ(plc("read main.fixed main.total main.name main.locked main.switches"),
            fmt::format("7\n{}\n'abc'\nTRUE\n134\n", 0x1122334455667788));
  const std::uint16_t scans = client.read(100, 1).front();
  EXPECT_TRUE(eventually([&] { return client.read(100, 1).front() != scans; }));
}

}  // namespace
}  // namespace takt::modbus_tests

#include <fcntl.h>

#include <csignal>

#include "commissioning/played_slave.hpp"
#include "io/file_descriptor.hpp"
#include "io/profibus/gsd/reader.hpp"
#include "tests/commissioning/bench.hpp"

// io and slave.
namespace takt::commissioning {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Keyboard {
 public:
  Keyboard() {
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
    reading_ = io::FileDescriptor(ends[0]);
    writing_ = io::FileDescriptor(ends[1]);
  }

  int input() const { return reading_.number(); }
  void type(std::string_view text) const { EXPECT_TRUE(io::write_all(writing_.number(), text)); }

 private:
  io::FileDescriptor reading_;
  io::FileDescriptor writing_;
};

using LiveIo = Bench;

TEST_F(LiveIo, BothEndsTakeTypedLinesAndTheOutputsEndSafe) {
  const Keyboard at_slave;
  const Keyboard at_master;
  const Process slave = play(1, rack + Arguments{"--station", "9", "--inputs", "12 34 56"}, at_slave.input());
  const Process monitor = start(Arguments{"dp", "monitor"} + on(2));
  ASSERT_TRUE(monitor->says("listening"));
  // The watchdog outlasts any test, so only the master can make the outputs safe.
  const Process master = start(Arguments{"dp", "io", "9", "--outputs", "a501", "--watchdog", "600s", "--param",
                                         "filter=fast", "--param", "2:Range=16#C8"} +
                                   rack + on(0),
                               at_master.input());
  EXPECT_TRUE(slave->says("station 9: in data exchange with master 0"));
  EXPECT_TRUE(slave->says("outputs A5 01"));
  EXPECT_TRUE(master->says("inputs  12 34 56"));
  EXPECT_TRUE(monitor->says("user parameters 11 C8"));

  at_master.type("1.7=1\r\n");
  EXPECT_TRUE(slave->says("outputs A5 81"));
  at_master.type("FF\n2.0=1\n0=0F\n");
  EXPECT_TRUE(slave->says("outputs 0F 81"));
  at_slave.type("2.1 = 0\n");
  EXPECT_TRUE(master->says("inputs  12 34 54"));

  master->send(SIGINT);
  const cli::Outcome outcome = master->wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("'FF' is 1 byte, but the slave has 2"), HasSubstr("there is no byte 2")));
  EXPECT_TRUE(slave->says("outputs 00 00"));
  slave->send(SIGINT);
  EXPECT_EQ(slave->wait().status, 0);
}

TEST_F(LiveIo, ASlaveWithoutAPortMakesItsOwn) {
  const Process slave = start(Arguments{"dp", "slave", "--station", "22", "--loopback", "--terminals", "2"} + block);
  ASSERT_TRUE(slave->says("waits for a master"));
  std::string first;
  std::string second;
  std::istringstream(slave->out()) >> first >> second;
  const Process monitor = start({"dp", "monitor", "--port", second});
  ASSERT_TRUE(monitor->says("listening"));
  const Process master =
      start(Arguments{"dp", "io", "22", "--port", first, "--slot-time", "400ms", "--outputs", "3C"} + block);
  EXPECT_TRUE(master->says("inputs  3C"));
  EXPECT_TRUE(monitor->says("inputs 3C"));

  master->send(SIGKILL);
  EXPECT_TRUE(slave->says("outputs 00"));
}

TEST_F(LiveIo, TakesTheSlaveOfAProjectWhoseMasterIsAlone) {
  folder.write("takt.toml", "[[profibus]]\nport = '" + line->port(0) + R"('
baud = 187500
slot_time = "400ms"
masters = []
[[profibus.slave]]
name = "rack"
address = 9
gsd = "rack.gsd"
modules = ["[2 DO]", "1 AI", "8 DI"]
inputs = "%IB100"
outputs = "%QB200"
watchdog = "20ms"
)");
  const Process slave = play(1, rack + Arguments{"--station", "9", "--inputs", "12 34 56"});
  EXPECT_THAT(takt(1, {"dp", "io", "rak", "--project", "."}).err, HasSubstr("did you mean 'rack'"));
  const Process master = start({"dp", "io", "RACK", "--project", ".", "--outputs", "01 02"});
  EXPECT_TRUE(master->says("inputs  12 34 56"));
  EXPECT_TRUE(slave->says("outputs 01 02"));
}

TEST_F(LiveIo, AdaptersMayEcho) {
  line.emplace(2, true);
  const Process slave = play(1, block + Arguments{"--station", "22", "--loopback"});
  const Process master = start(Arguments{"dp", "io", "22", "--outputs", "E5"} + block + on(0));
  EXPECT_TRUE(master->says("inputs  E5"));
}

TEST_F(LiveIo, BothEndsSayThatTheModulesDiffer) {
  const Process slave = play(1, rack + Arguments{"--station", "9"});
  const Process master = start(Arguments{"dp", "io", "9", "--gsd", "rack.gsd", "--module", "1 AI"} + on(0));
  EXPECT_TRUE(slave->says("has refused the configuration: its own is 21 50 10"));
  ASSERT_TRUE(master->says("Cfg_Fault"));
  master->send(SIGTERM);
  const cli::Outcome outcome = master->wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("station 9 never came online"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("inputs ")));
}

TEST_F(LiveIo, WrongOptionsAreRefusedBeforeThePortIsOpened) {
  const auto refusal = [&](int status, const Arguments& arguments) {
    return takt(status, Arguments{"dp", "io", "--port", "absent"} + arguments).err;
  };
  const Arguments fast{"--baud", "187500", "9"};
  EXPECT_THAT(refusal(1, block + Arguments{"9", "--outputs", "0102"}), HasSubstr("2 bytes, but the slave has 1"));
  EXPECT_THAT(refusal(1, block + Arguments{"9", "--outputs", "5"}), HasSubstr("is not bytes"));
  EXPECT_THAT(refusal(1, block + Arguments{"9", "--baud", "115200"}), HasSubstr("not a PROFIBUS rate"));
  EXPECT_THAT(refusal(1, block + Arguments{"0"}), HasSubstr("own address"));
  EXPECT_THAT(refusal(1, block + Arguments{"panel"}), HasSubstr("needs --project"));
  EXPECT_THAT(refusal(1, fast + Arguments{"--gsd", "rack.gsd"}), HasSubstr("--module"));
  EXPECT_THAT(refusal(1, fast + rack + Arguments{"--param", "4:Range=1"}), HasSubstr("is for module 4"));
  EXPECT_THAT(refusal(2, fast + rack + Arguments{"--param", "Range"}), HasSubstr("'Range' is not NAME=VALUE"));
  EXPECT_THAT(refusal(2, {"9"}), HasSubstr("is required"));
  EXPECT_THAT(refusal(1, fast + rack), HasSubstr("does not exist"));
  EXPECT_THAT(takt(1, Arguments{"dp", "diag", "9", "--rs485", "rts"} + on(0)).err, HasSubstr("no RS-485 mode"));
  takt(0, Arguments{"dp", "slave", "--station", "9", "--for", "10ms"} + block);
}

TEST(PlayedSlave, KeepsTheDelayThatItsMasterSets) {
  const profibus::gsd::Device device = profibus::gsd::read("examples/running_light/et200b.gsd");
  // One bit takes 2 us.
  PlayedSlave played(profibus::simulation::Slave(described_slave({.station = "8"}, device)), {.baud = 500'000});
  io::serial::Instant now;
  const auto expect_reply = [&](const char* request, std::chrono::microseconds delay, const char* reply) {
    now += 1ms;
    played.receive(*parse_hex(request), now);
    EXPECT_TRUE(played.poll(now + delay - 1us).send.empty());
    EXPECT_EQ(to_hex(played.poll(now + delay).send), reply);
  };
  expect_reply("10 08 02 49 53 16", 22us, "10 02 08 00 0A 16");
  expect_reply("68 11 11 68 88 82 5D 3D 3E B8 1E 01 64 00 0B 01 00 00 00 00 00 29 16", 200us, "E5");
  expect_reply("10 08 02 49 53 16", 200us, "10 02 08 00 0A 16");
  // The master has given up, and passed the token.
  expect_reply("10 08 02 49 53 16 DC 03 02", 200us, "");
}

}  // namespace
}  // namespace takt::commissioning

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/io/virtual_bus.hpp"

namespace takt::io::profibus::dp {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;

constexpr const char* clear_broadcast = "68 07 07 68 FF 82 46 3A 3E 02 00 41 16";

std::string words_for(VirtualBus& bus, const LineConfiguration& line) {
  const Explanation words = explain(bus.master().status(0), line.slaves[0], line);
  return words.problem + "; " + words.hint;
}

/// One ET 200B that has inputs 5A and drives outputs A5.
class Running : public testing::Test {
 protected:
  void SetUp() override {
    bus.slave().inputs()[0] = 0x5A;
    bus.master().output_area()[0] = 0xA5;
    bus.master().operate();
    ASSERT_TRUE(run_until_driving());
  }

  bool run_until_driving() {
    return bus.run_until([&] { return status().online && output() == 0xA5 && input() == bus.slave().inputs()[0]; });
  }
  bool run_until_lost() {
    return bus.run_until([&] { return !status().online; });
  }
  const SlaveStatus& status() { return bus.master().status(0); }
  std::uint8_t input() { return bus.master().input_area()[0]; }
  std::uint8_t output() { return bus.slave().outputs()[0]; }

  LineConfiguration line = line_of({et200b()});
  VirtualBus bus{line};
};

TEST_F(Running, ModeWasAnnouncedBetweenStartUpAndTheFirstData) {
  EXPECT_EQ(bus.sent.at(5).frame, telegram("FF 82 46 3A 3E 00 00"));
  EXPECT_EQ(bus.sent.at(6).frame, telegram("08 02 7D 00"));
}

TEST_F(Running, RequestsFollowAtThePaceOfTheStandard) {
  bus.next_request();
  const serial::Instant first = bus.sent.back().at;
  bus.next_request();
  // Two frames of 10 characters, min Tsdr and Tid1: 268 bit times.
  EXPECT_NEAR(std::chrono::duration<double>(bus.sent.back().at - first).count() * 187500, 268, 0.01);
}

TEST_F(Running, ClearIsBroadcastAndZerosAreSentWhileInputsAreStillRead) {
  bus.next_request();
  bus.sent.clear();
  bus.master().clear();
  bus.slave().inputs()[0] = 0x11;
  bus.run_for(10ms);
  EXPECT_EQ(bus.sent.at(0).frame, clear_broadcast);
  EXPECT_THAT(bus.sent.at(1).frame, testing::AnyOf(telegram("08 02 5D 00"), telegram("08 02 7D 00")));
  EXPECT_EQ(output(), 0);
  EXPECT_EQ(input(), 0x11);
}

TEST_F(Running, ASlaveThatMissedOperateHearsItAgain) {
  bus.master().clear();
  bus.run_for(10ms);
  bus.master().operate();
  bus.on_request = [](Bytes& frame) { frame.resize(frame[4] == 0xFF ? 0 : frame.size()); };
  bus.run_for(10ms);
  EXPECT_EQ(output(), 0);
  bus.on_request = pass;
  EXPECT_TRUE(run_until_driving());
}

TEST_F(Running, EachTryIsCountedByWhatCameOfIt) {
  const Counters& counters = bus.master().counters(0);
  bus.next_request();
  const std::uint64_t before = counters.exchanges;
  EXPECT_EQ(counters, Counters{.exchanges = before});
  int replies = 0;
  bus.on_reply = [&](Bytes& frame) {
    if (!frame.empty() && ++replies == 2) {
      frame.clear();
    } else if (!frame.empty() && replies == 3) {
      frame[frame.size() - 2] ^= 1U;
    } else if (!frame.empty() && replies == 6) {
      // RS: the service is not active.
      frame = bytes("10 02 08 03 0D 16");
    }
  };
  ASSERT_TRUE(bus.run_until([&] { return counters.rejections > 0; }));
  // The reply that was on its way, and the first, fourth, fifth and sixth after it.
  EXPECT_EQ(counters,
            (Counters{.exchanges = before + 5, .retries = 2, .timeouts = 1, .damaged_frames = 1, .rejections = 1}));
}

TEST_F(Running, ARetryKeepsTheCountBitAndALostSlaveStartsAfresh) {
  bus.on_request = lose;
  const std::string first = bus.next_request();
  EXPECT_EQ(bus.next_request(), first);
  EXPECT_EQ(bus.next_request(), first);
  EXPECT_EQ(input(), 0x5A);
  EXPECT_EQ(bus.next_request(), "68 05 05 68 88 82 6D 3C 3E F1 16");
  EXPECT_EQ(input(), 0);
  EXPECT_FALSE(status().online);
  bus.run_for(1s);
  EXPECT_EQ(output(), 0);
  bus.on_request = pass;
  EXPECT_TRUE(run_until_driving());
}

TEST_F(Running, ASlaveWhoseRepliesAreLostDoesNotKeepItsOutputs) {
  bus.on_reply = lose;
  bus.run_for(100ms);
  EXPECT_TRUE(bus.slave().is_exchanging_data());
  EXPECT_EQ(output(), 0);
}

TEST_F(Running, APowerCycleIsReportedAndSurvived) {
  bus.power_cycle(0);
  ASSERT_TRUE(run_until_lost());
  EXPECT_THAT(words_for(bus, line), HasSubstr("station 8 has left data exchange"));
  EXPECT_EQ(input(), 0);
  EXPECT_TRUE(run_until_driving());
}

TEST_F(Running, NoForeignOrMisshapenReplyReachesTheImage) {
  for (const auto& [reply, problem] :
       std::vector<std::pair<std::string, Problem>>{{telegram("02 09 08 EE"), Problem::stray_reply},
                                                    {telegram("03 08 08 EE"), Problem::stray_reply},
                                                    {telegram("82 88 08 3E 38 EE"), Problem::stray_reply},
                                                    {telegram("02 08 08 EE EE"), Problem::wrong_length},
                                                    {telegram("02 08 09"), Problem::wrong_length},
                                                    {telegram("02 08 0C EE"), Problem::request_refused},
                                                    {telegram("02 08 5D EE"), Problem::other_master},
                                                    {"E5", Problem::no_data},
                                                    {"68 04 04 68 02 08 08 EE 01 16", Problem::garbage},
                                                    {"68 04 04 68 02 08 08 EE", Problem::garbage}}) {
    bus.on_reply = replace_with(reply);
    EXPECT_TRUE(bus.run_until([&] { return input() != 0x5A; })) << reply;
    EXPECT_EQ(input(), 0) << reply;
    EXPECT_EQ(status().problem, problem) << reply;
    bus.on_reply = pass;
    ASSERT_TRUE(run_until_driving()) << reply;
  }
}

TEST_F(Running, ALateReplyIsNotTakenForTheNextOne) {
  for (const auto latency : {9ms, 12ms, 15ms, 20ms}) {
    bus.latency = latency;
    bus.run_for(200ms);
    std::string last = bus.next_request();
    for (std::uint8_t value = 1; value < 10; ++value) {
      // The slave senses this with the next new request, whose reply is in by the one after.
      bus.slave().inputs()[0] = value;
      for (int fresh = 0; fresh < 2;) {
        const std::string request = bus.next_request();
        fresh += request == std::exchange(last, request) ? 0 : 1;
      }
      ASSERT_EQ(input(), value) << latency.count();
    }
  }
}

TEST_F(Running, AnAdapterThatEchoesDoesNoHarm) {
  bus.on_request = [&](Bytes& frame) { bus.deliver(frame); };
  bus.slave().inputs()[0] = 0x22;
  bus.run_for(600ms);
  EXPECT_EQ(input(), 0x22);
}

TEST_F(Running, ALineThatBabblesForEverLosesTheSlaveAndLetsTheMasterEnd) {
  bus.on_reply = lose;
  for (auto at = 0us; at < 2s; at += 59us) {
    bus.deliver({0x00}, at);
  }
  bus.run_for(500ms);
  EXPECT_EQ(status().problem, Problem::garbage);
  EXPECT_EQ(input(), 0);
  bus.line_master().shut_down();
  bus.run_for(500ms);
  EXPECT_TRUE(bus.line_master().has_left());
}

TEST_F(Running, ADeviceFaultIsReadAndWithdrawnWhileDataFlow) {
  bus.slave().set_fault(bytes("07 01 00 00 00 00 00"));
  bus.slave().inputs()[0] = 0x33;
  bus.run_for(20ms);
  EXPECT_TRUE(status().online);
  EXPECT_EQ(input(), 0x33);
  EXPECT_THAT(words_for(bus, line), HasSubstr("reports a fault: device diagnosis [01 00 00 00 00 00]"));
  bus.slave().set_fault({});
  bus.run_for(20ms);
  EXPECT_EQ(status(), SlaveStatus{true});
}

TEST_F(Running, StaticDiagnosisClearsInputsAndOutputsUntilItEnds) {
  bus.slave().set_data_invalid(true);
  bus.run_for(20ms);
  EXPECT_EQ(status().problem, Problem::static_diagnosis);
  EXPECT_EQ(input(), 0);
  EXPECT_EQ(output(), 0);
  bus.slave().set_data_invalid(false);
  EXPECT_TRUE(run_until_driving());
}

TEST_F(Running, ShuttingDownZeroesTheOutputsEvenIfBroadcastsAreLost) {
  bus.on_request = [](Bytes& frame) { frame.resize(frame[4] == 0xFF ? 0 : frame.size()); };
  bus.line_master().shut_down();
  bus.master().operate();
  ASSERT_TRUE(bus.run_until([&] { return bus.line_master().has_left(); }));
  EXPECT_TRUE(bus.slave().is_exchanging_data());
  EXPECT_EQ(output(), 0);
  EXPECT_EQ(bus.sent.back().frame, clear_broadcast);
  EXPECT_EQ(bus.next_request(), "nothing");
}

TEST_F(Running, ShuttingDownEndsWithoutAnyReply) {
  bus.on_request = lose;
  bus.line_master().shut_down();
  // Three tries of one slot time each, and the frames.
  bus.run_for(40ms);
  EXPECT_TRUE(bus.line_master().has_left());
}

class StartUpMessage : public testing::Test {
 protected:
  std::string message(const std::function<void(VirtualBus&)>& prepare = [](VirtualBus&) {}) {
    VirtualBus bus(line, present);
    bus.master().operate();
    bus.master().output_area()[0] = 0xFF;
    prepare(bus);
    EXPECT_FALSE(bus.run_until([&] { return bus.master().status(0).online || bus.slave().outputs()[0] != 0; }));
    return words_for(bus, line);
  }

  LineConfiguration line = line_of({et200b()});
  LineConfiguration present = line;
  SlaveConfiguration& device = present.slaves[0];
};

TEST_F(StartUpMessage, Silence) {
  device.address = fdl::StationAddress{9};
  EXPECT_THAT(message(), AllOf(HasSubstr("station 8 does not answer: nothing is heard"), HasSubstr("187500 bit/s")));
}

TEST_F(StartUpMessage, Echo) {
  device.address = fdl::StationAddress{9};
  EXPECT_THAT(message([](VirtualBus& bus) { bus.on_request = [&bus](Bytes& frame) { bus.deliver(frame); }; }),
              HasSubstr("echo"));
}

TEST_F(StartUpMessage, Garbage) {
  EXPECT_THAT(message([](VirtualBus& bus) { bus.on_reply = replace_with("00 F8 80"); }),
              AllOf(HasSubstr("garbled"), HasSubstr("terminators")));
}

TEST_F(StartUpMessage, AnotherMastersToken) {
  EXPECT_THAT(message([](VirtualBus& bus) { bus.on_reply = replace_with("DC 03 03"); }), HasSubstr("another master"));
}

TEST_F(StartUpMessage, WrongIdent) {
  device.ident = 0x000A;
  EXPECT_THAT(message(), HasSubstr("has ident 0x000A, but the GSD file describes 0x000B (Siemens ET 200B 8DI/8DO)"));
}

TEST_F(StartUpMessage, RefusedParameters) {
  device.user_parameters.pop_back();
  EXPECT_THAT(message(), HasSubstr("refuses its parameters"));
}

TEST_F(StartUpMessage, UnsupportedFunction) {
  device.sync = false;
  EXPECT_THAT(message(), HasSubstr("Not_Supported"));
}

TEST_F(StartUpMessage, RefusedConfiguration) {
  device.modules[0].identifiers = bytes("10 20");
  EXPECT_THAT(message(), HasSubstr("refuses the configuration 20 10"));
}

TEST_F(StartUpMessage, AnotherMastersLock) {
  EXPECT_THAT(message([](VirtualBus& bus) {
                const Bytes lock = bytes(telegram("88 85 6D 3D 3E 80 01 01 00 00 0B 00 00 00 00 00 00"));
                bus.slave().answer(fdl::decode(lock).frame, bus.now());
              }),
              HasSubstr("is locked by master 5"));
}

TEST_F(StartUpMessage, NeverReady) {
  EXPECT_THAT(message([](VirtualBus& bus) {
                bus.on_reply = [](Bytes& reply) {
                  reply = reply.size() == 1 ? reply : bytes(telegram("82 88 08 3E 3C 02 05 00 FF 00 0B"));
                };
              }),
              HasSubstr("does not get ready"));
}

TEST_F(StartUpMessage, NoDpSlave) {
  EXPECT_THAT(message([](VirtualBus& bus) { bus.on_reply = replace_with(telegram("02 08 03")); }),
              HasSubstr("is a DP slave"));
  EXPECT_THAT(message([](VirtualBus& bus) { bus.on_reply = replace_with(telegram("82 88 08 3E 3C 00")); }),
              HasSubstr("diagnosis of only 1 bytes"));
}

/// Data carry their owner and a check byte, so that any byte from elsewhere shows.
void stamp(std::span<std::uint8_t> data, unsigned owner, unsigned count) {
  std::ranges::copy(std::array{owner, count % 256, (owner + 3 * count) % 256}, data.begin());
}

bool is_stamped_or_zero(std::span<const std::uint8_t> data, unsigned owner) {
  return (data[0] == owner && data[2] == (owner + 3 * data[1]) % 256) || (data[0] | data[1] | data[2]) == 0;
}

class SeededFaults : public testing::TestWithParam<unsigned> {};

TEST_P(SeededFaults, NoWrongByteReachesAnImageAndEverySlaveReturns) {
  constexpr unsigned slaves = 3;
  VirtualBus bus(line_of({station(3, "32", 0), station(4, "32", 3), station(5, "32", 6)}));
  std::mt19937 random(GetParam());
  const auto spoil = [&](Bytes& frame) {
    switch (random() % 40) {
      case 0: frame.clear(); break;
      case 1: frame[random() % frame.size()] ^= 1U << (random() % 8); break;
      case 2: frame.resize(random() % frame.size()); break;
      case 3: frame.insert(frame.begin(), static_cast<std::uint8_t>(random())); break;
      case 4: std::ranges::copy(Bytes(frame), std::back_inserter(frame)); break;
      default: break;
    }
  };
  bus.on_request = spoil;
  bus.on_reply = spoil;
  bus.master().operate();
  const auto inputs = [&](std::size_t index) { return bus.master().input_area().subspan(3 * index, 3); };
  const auto outputs = [&](std::size_t index) { return bus.master().output_area().subspan(3 * index, 3); };

  unsigned online = 0;
  constexpr unsigned requests = 10'000;
  for (unsigned count = 0; count < requests; ++count) {
    bus.latency = random() % 30 == 0 ? std::chrono::milliseconds(random() % 40) : 0ms;
    if (random() % 500 == 0) {
      bus.power_cycle(random() % slaves);
    }
    for (unsigned index = 0; index < slaves; ++index) {
      stamp(bus.slave(index).inputs(), 0xE5 + index, count);
      stamp(outputs(index), 0x68 + index, count);
    }
    bus.next_request();
    for (unsigned index = 0; index < slaves; ++index) {
      ASSERT_TRUE(is_stamped_or_zero(inputs(index), 0xE5 + index)) << count << ": " << hex(inputs(index));
      ASSERT_TRUE(is_stamped_or_zero(bus.slave(index).outputs(), 0x68 + index)) << count;
      ASSERT_EQ(inputs(index)[0] != 0, bus.master().status(index).online) << count;
      online += bus.master().status(index).online ? 1 : 0;
    }
  }
  EXPECT_GT(online, slaves * requests / 2);
  EXPECT_LT(online, slaves * requests);

  bus.on_request = pass;
  bus.on_reply = pass;
  bus.latency = 0ms;
  bus.run_for(1s);
  for (unsigned index = 0; index < slaves; ++index) {
    EXPECT_EQ(hex(inputs(index)), hex(bus.slave(index).inputs()));
    EXPECT_EQ(hex(bus.slave(index).outputs()), hex(outputs(index)));
  }
}

INSTANTIATE_TEST_SUITE_P(Master, SeededFaults, testing::Range(1U, 5U));

}  // namespace
}  // namespace takt::io::profibus::dp

#include "io/modbus/client.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "io/modbus/simulated_unit.hpp"
#include "tests/io/stations.hpp"

namespace takt::io::modbus {
namespace {

using namespace std::chrono_literals;
using profibus::bytes;
using profibus::hex;
using std::chrono::nanoseconds;
using testing::ElementsAre;
using testing::HasSubstr;

Poll reading(std::uint16_t start, std::uint32_t byte, std::uint32_t words = 1) {
  return {.block = {.start = start, .elements = words, .byte = byte}, .every = 50ms};
}

Poll writing(std::uint16_t start, std::uint32_t byte, std::uint32_t words = 1) {
  Poll poll = reading(start, byte, words);
  poll.writes = true;
  return poll;
}

/// A client and its units in virtual time. Unit 1 reads registers 0 and 1 into words 0 and 1, with a poll each, and
/// writes register 10 from word 0. Unit 2 reads register 0 into word 2.
class ModbusClient : public testing::TestWithParam<Framing> {
 protected:
  struct Sent {
    serial::Instant at;
    unsigned unit;
    std::string pdu;
  };

  ModbusClient() {
    configuration.link = {.port = GetParam() == Framing::tcp ? "" : "line",
                          .host = GetParam() == Framing::tcp ? "gateway" : "",
                          .framing = GetParam()};
    configuration.link.format.baud = 115200;
    configuration.timeout = 100ms;
    configuration.units = {{"one", 1, false, {reading(0, 0), reading(1, 2), writing(10, 0)}},
                           {"two", 2, false, {reading(0, 4)}}};
    std::ranges::copy(bytes("11 11 22 22 33 33"), sensed.begin());
  }

  void start() {
    units = std::vector<SimulatedUnit>(configuration.units.begin(), configuration.units.end());
    client.emplace(configuration, inputs, [this](Ticket ticket, const JobResult& result) {
      EXPECT_TRUE(results.emplace(ticket, result).second);
    });
    client->set_link(true, now);
  }

  void start_running() {
    start();
    outputs[0] = 0x55;
    operates = true;
    ASSERT_TRUE(run_until([&] { return driven[0] == 0x55 && status(0).online && status(1).online; }));
  }

  void carry(ByteView frame) {
    Deframer deframer(GetParam(), Deframer::Role::server);
    deframer.push(frame);
    const Message request = deframer.next().value();
    sent.push_back({now, request.unit, hex(request.pdu)});
    const serial::Instant end = now + configuration.link.transmission_time(frame.size());
    if (echoes) {
      arriving.emplace(end, Bytes(frame.begin(), frame.end()));
    }
    for (SimulatedUnit& unit : units) {
      if (unit.number() == request.unit && request.unit != dead) {
        Bytes pdu;
        unit.answer(request.pdu, pdu, sensed, driven);
        on_reply(request, pdu);
        Bytes reply;
        encode(GetParam(), {request.transaction, request.unit, pdu}, reply);
        on_frame(reply);
        arriving.emplace(end + delay(request), reply);
      }
    }
  }

  void step() {
    client->set_outputs(operates ? std::optional<ByteView>(outputs) : std::nullopt, now);
    const serial::Action action = client->poll(now);
    if (!action.send.empty() && !configuration.is_broadcast(GetParam() == Framing::rtu ? action.send[0] : 1)) {
      carry(action.send);
    } else if (!action.send.empty()) {
      sent.push_back({now, 0, hex(action.send)});
    } else if (client->wants_new_link()) {
      arriving.clear();
      client->set_link(true, now);
    } else if (const serial::Instant next = std::min(action.wake_at, now + 5ms);
               !arriving.empty() && arriving.begin()->first <= next) {
      const auto reply = arriving.extract(arriving.begin());
      now = reply.key();
      client->receive(reply.mapped(), now);
    } else {
      now = std::max(next, now + 1ns);
    }
  }

  bool run_until(const std::function<bool()>& condition, nanoseconds limit = 20s) {
    for (const serial::Instant end = now + limit; !condition() && now < end;) {
      step();
    }
    return condition();
  }
  void run_for(nanoseconds time) {
    run_until([] { return false; }, time);
  }

  JobResult run_job(const Job& job, std::size_t unit = 0) {
    const Ticket ticket{results.size() + 1};
    EXPECT_TRUE(client->begin(ticket, unit, job, now));
    return run_until([&] { return results.contains(ticket); }) ? results[ticket] : JobResult{JobStatus::busy};
  }
  static Job request(std::string_view pdu, std::uint32_t unit = 0) {
    return {Service::modbus_request, 0, {unit}, Payload(bytes(pdu))};
  }

  const UnitStatus& status(std::size_t unit) const { return client->units()[unit].status(); }
  std::string problem(std::size_t unit) const {
    return state_of(status(unit), configuration.units[unit], configuration, "").problem;
  }
  std::string image() const { return hex(ByteView(inputs).first(6)); }
  std::vector<std::string> sent_to(unsigned unit, std::string_view start = "") const {
    std::vector<std::string> found;
    for (const Sent& each : sent) {
      if (each.unit == unit && each.pdu.starts_with(start)) {
        found.push_back(each.pdu);
      }
    }
    return found;
  }

  ClientConfiguration configuration;
  Bytes inputs = Bytes(2000);
  Bytes outputs = Bytes(2000);
  Bytes sensed = Bytes(2000);
  Bytes driven = Bytes(2000);
  std::vector<SimulatedUnit> units;
  std::map<Ticket, JobResult> results;
  std::optional<Client> client;
  serial::Instant now{1h};
  std::multimap<serial::Instant, Bytes> arriving;
  std::vector<Sent> sent;
  bool operates = false;
  bool echoes = false;
  std::optional<unsigned> dead;
  std::function<void(const Message&, Bytes&)> on_reply = [](const Message& /*request*/, Bytes& /*pdu*/) {};
  std::function<void(Bytes&)> on_frame = [](Bytes& /*frame*/) {};
  std::function<nanoseconds(const Message&)> delay = [](const Message& /*request*/) { return 1ms; };
};

TEST_P(ModbusClient, EachPollKeepsItsOwnPeriodAndTheSilentInterval) {
  configuration.units[0].polls[1].every = 200ms;
  start_running();
  EXPECT_EQ(image(), "11 11 22 22 33 33");
  sent.clear();
  run_for(10s);
  EXPECT_NEAR(sent_to(1, "03 00 00").size(), 200, 1);
  EXPECT_NEAR(sent_to(1, "03 00 01").size(), 50, 1);
  const nanoseconds least = configuration.link.transmission_time(8) + 1ms + (GetParam() == Framing::tcp ? 0us : 1750us);
  EXPECT_EQ(
      std::ranges::adjacent_find(sent, [&](const Sent& one, const Sent& next) { return next.at - one.at < least; }),
      sent.end());
}

TEST_P(ModbusClient, EachTryIsCountedByWhatCameOfIt) {
  configuration.units[0].polls.resize(1);
  configuration.units[1].switched_off = true;
  configuration.retries = 2;
  on_reply = [&](const Message& /*request*/, Bytes& pdu) { pdu = sent.size() == 5 ? bytes("83 02") : pdu; };
  on_frame = [&](Bytes& frame) {
    if (sent.size() == 2) {
      frame.clear();
    } else if (sent.size() == 3) {
      // Over TCP this is the count of bytes.
      frame[frame.size() - 3] ^= 1U;
    }
  };
  start();
  ASSERT_TRUE(run_until([&] { return client->counters(0).rejections > 0; }));
  EXPECT_EQ(client->counters(0),
            (Counters{.exchanges = 3, .retries = 2, .timeouts = 1, .damaged_frames = 1, .rejections = 1}));
  EXPECT_EQ(client->counters(1), Counters());
}

TEST_P(ModbusClient, APollKeepsItsBeatAfterAHoldUp) {
  configuration.units = {{"one", 1, false, {reading(0, 0)}}};
  start();
  const serial::Instant first = now + configuration.link.frame_gap();
  run_for(120ms);
  sent.clear();
  now = first + 330ms;
  ASSERT_TRUE(run_until([&] { return sent.size() == 3; }));
  EXPECT_EQ(sent[0].at - first, 330ms);
  EXPECT_EQ(sent[1].at - first, 350ms);
  EXPECT_EQ(sent[2].at - first, 400ms);
}

TEST_P(ModbusClient, LongRangesAreSplitBetweenValuesAndChangeAsAWhole) {
  configuration.units = {{"one", 1, false, {reading(0, 0, 100), writing(1000, 0, 70)}}};
  configuration.units[0].polls[0].block.element = configuration.units[0].polls[1].block.element = Element::double_word;
  std::ranges::fill(sensed, 7);
  start();
  ASSERT_TRUE(run_until([&] { return inputs[0] != 0; }));
  EXPECT_EQ(inputs[399], 7);
  EXPECT_THAT(sent_to(1, "03"), ElementsAre("03 00 00 00 7C", "03 00 7C 00 4C"));
  ASSERT_TRUE(run_until([&] { return status(0).online; }));
  EXPECT_THAT(sent_to(1, "10"),
              ElementsAre(testing::StartsWith("10 03 E8 00 7A F4"), testing::StartsWith("10 04 62 00 12 24")));
  operates = true;
  std::ranges::fill(outputs, 1);
  ASSERT_TRUE(run_until([&] { return driven[0] == 1; }));
  std::ranges::fill(outputs, 2);
  ASSERT_TRUE(run_until([&] { return driven[279] != 0; }));
  EXPECT_EQ(driven[279], 1);
}

TEST_P(ModbusClient, ARangeIsWrittenWithTheFunctionThatItsPollAsksFor) {
  configuration.units = {{"one", 1, false, {writing(10, 0, 2), writing(20, 4, 3)}}};
  configuration.units[0].polls[0].max_count = 1;
  configuration.units[0].polls[0].always_single = true;
  configuration.units[0].polls[1].max_count = 2;
  start();
  ASSERT_TRUE(run_until([&] { return status(0).online; }));
  EXPECT_THAT(sent_to(1), ElementsAre("06 00 0A 00 00", "06 00 0B 00 00", "10 00 14 00 02 04 00 00 00 00",
                                      "10 00 16 00 01 02 00 00"));
}

TEST_P(ModbusClient, AWriteOnChangeGoesOnceAndAgainWhenTheUnitIsBack) {
  configuration.units[0].polls[2].on_change = true;
  configuration.units[0].polls[2].every = 0s;
  start_running();
  sent.clear();
  run_for(1s);
  outputs[1] = 1;
  run_for(1s);
  EXPECT_THAT(sent_to(1, "06"), ElementsAre("06 00 0A 01 55"));
  dead = 1;
  run_for(1s);
  driven[0] = 0;
  dead.reset();
  ASSERT_TRUE(run_until([&] { return status(0).online; }));
  EXPECT_EQ(driven[0], 0x55);
}

TEST_P(ModbusClient, ADeadUnitIsClearedAndCostsItsNeighbourOneTimeOutForEachBackOff) {
  configuration.units[0].polls[1].holds = true;
  start_running();
  dead = 1;
  ASSERT_TRUE(run_until([&] { return !status(0).online; }));
  EXPECT_EQ(image(), "00 00 22 22 33 33");
  EXPECT_THAT(problem(0), HasSubstr("unit 1 does not answer"));
  run_for(15s);
  sent.clear();
  run_for(51s);
  EXPECT_EQ(sent_to(1).size(), 10U);
  // Of 1020, at most two are lost to each time-out.
  EXPECT_GE(sent_to(2).size(), 1000U);
  dead.reset();
  ASSERT_TRUE(run_until([&] { return status(0).online; }));
  EXPECT_EQ(image(), "11 11 22 22 33 33");
}

TEST_P(ModbusClient, ALateReplyIsNeverTakenForAnother) {
  start_running();
  std::mt19937 random(1);
  // Up to three time-outs late, with a device that answers in the order of the requests.
  std::array<serial::Instant, 3> busy_until{};
  delay = [&](const Message& request) {
    const nanoseconds own = random() % 8 == 0 ? 1ms * static_cast<int>(random() % 300) : 1ms;
    busy_until[request.unit] = std::max(busy_until[request.unit] + 1ms, now + own);
    return busy_until[request.unit] - now;
  };
  unsigned complete = 0;
  EXPECT_FALSE(run_until(
      [&] {
        complete += image() == "11 11 22 22 33 33" ? 1 : 0;
        return (inputs[0] | 0x11) != 0x11 || (inputs[2] | 0x22) != 0x22 || (inputs[4] != 0 && inputs[4] != 0x33);
      },
      200s))
      << image();
  EXPECT_GT(complete, 1000U);
}

TEST_P(ModbusClient, DamagedAndMisshapenRepliesReachNoInputAndTheUnitsReturn) {
  start_running();
  std::mt19937 random(2);
  on_reply = [&](const Message& /*request*/, Bytes& pdu) {
    if (random() % 20 == 0) {
      pdu = bytes(std::array{"03 04 EE EE EE EE", "04 02 EE EE", "03 01 EE", "03 02 EE", "03"}[random() % 5]);
    }
  };
  on_frame = [&](Bytes& frame) {
    // TCP delivers what was sent, but a device may send anything.
    const auto kind = random() % 40;
    frame[GetParam() == Framing::tcp ? random() % 7 : random() % frame.size()] ^= kind == 0 ? 1U << random() % 8 : 0;
    frame.insert(frame.begin(), kind == 1 ? 1 : 0, static_cast<std::uint8_t>(random()));
  };
  EXPECT_FALSE(run_until(
      [&] { return (inputs[0] | 0x11) != 0x11 || (inputs[2] | 0x22) != 0x22 || (inputs[4] != 0 && inputs[4] != 0x33); },
      100s))
      << image();
  on_reply = [](const Message& /*request*/, Bytes& /*pdu*/) {};
  on_frame = [](Bytes& /*frame*/) {};
  EXPECT_TRUE(run_until([&] { return image() == "11 11 22 22 33 33" && status(0).online && status(1).online; }));
}

TEST_P(ModbusClient, AnExceptionTakesOnlyItsOwnPollsInputs) {
  start_running();
  std::string refused = "03 00 01";
  on_reply = [&](const Message& request, Bytes& pdu) {
    if (hex(request.pdu).starts_with(refused)) {
      encode_exception(request.pdu[0], Exception::illegal_address, pdu);
    }
  };
  run_for(200ms);
  EXPECT_EQ(image(), "11 11 00 00 33 33");
  EXPECT_EQ(problem(0), "reading holding 1 to 1 of unit 1 fails: exception 2 (illegal data address)");
  EXPECT_EQ(client->units()[0].note({}).last_error, 2);
  refused = "06";
  run_for(200ms);
  EXPECT_EQ(image(), "11 11 22 22 33 33");
  EXPECT_EQ(client->units()[0].note({}).condition, Condition::faulty);
}

TEST_P(ModbusClient, AUnitThatItsGatewayCannotReachIsDead) {
  start_running();
  on_reply = [](const Message& request, Bytes& pdu) {
    if (request.unit == 1) {
      encode_exception(request.pdu[0], Exception::no_target, pdu);
    }
  };
  run_for(10s);
  sent.clear();
  run_for(10s);
  EXPECT_LE(sent_to(1).size(), 3U);
  EXPECT_EQ(image(), "00 00 00 00 33 33");
  EXPECT_THAT(problem(0), HasSubstr("cannot reach unit 1"));
}

TEST_P(ModbusClient, ARegisterBeyondAnEightBitVariableIsAnError) {
  configuration.units[1].polls[0].block.element = Element::unsigned_byte;
  on_reply = [](const Message& request, Bytes& pdu) { pdu = request.unit == 2 ? bytes("03 02 01 2C") : pdu; };
  start();
  run_for(200ms);
  EXPECT_EQ(inputs[4], 0);
  EXPECT_THAT(problem(1), HasSubstr("beyond the range"));
}

TEST_P(ModbusClient, OutputsGoSafeAtOnceUnlessTheyHold) {
  configuration.units[0].polls[2].every = 1h;
  configuration.units[1].polls.push_back(writing(0, 2));
  configuration.units[1].polls.back().block.start = 20;
  configuration.units[1].polls.back().holds = true;
  outputs[2] = 0x66;
  start_running();
  run_for(100ms);
  operates = false;
  sent.clear();
  run_for(1s);
  EXPECT_EQ(sent.at(0).pdu, "06 00 0A 00 00");
  EXPECT_EQ(hex(ByteView(driven).first(4)), "00 00 66 00");
  EXPECT_TRUE(status(1).online);
}

TEST_P(ModbusClient, AUnitWhoseRepliesAreLostGetsAllItsZeros) {
  configuration.units[0].polls.push_back(writing(20, 2));
  outputs[2] = 0x66;
  start_running();
  ASSERT_TRUE(run_until([&] { return driven[2] == 0x66; }));
  bool is_mute = true;
  on_frame = [&](Bytes& frame) {
    if (is_mute && sent.back().unit == 1) {
      frame.clear();
    }
  };
  run_for(20s);
  ASSERT_FALSE(status(0).online);
  operates = false;
  EXPECT_TRUE(run_until([&] { return driven[0] == 0 && driven[2] == 0; }, 500ms));
  is_mute = false;
  EXPECT_TRUE(run_until([&] { return status(0).online; }));
}

TEST_P(ModbusClient, ShuttingDownWritesZerosAndEndsWithoutAnAnswerToo) {
  for (const bool answers : {true, false}) {
    dead.reset();
    start_running();
    dead = answers ? std::nullopt : std::optional(1U);
    client->shut_down(now);
    EXPECT_FALSE(client->has_shut_down());
    EXPECT_TRUE(run_until([&] { return client->has_shut_down(); }, 320ms));
    EXPECT_EQ(driven[0], answers ? 0 : 0x55);
  }
}

TEST_P(ModbusClient, ALostLinkClearsTheInputs) {
  start_running();
  client->set_link(false, now);
  EXPECT_EQ(image(), "00 00 00 00 00 00");
  EXPECT_EQ(client->units()[1].note({}).condition, Condition::line_down);
  EXPECT_EQ(run_job(request("03 00 00 00 01")).status, JobStatus::offline);
  client->set_link(true, now);
  EXPECT_TRUE(run_until([&] { return status(0).online && image() == "11 11 22 22 33 33"; }));
}

TEST_P(ModbusClient, AUnitThatIsSwitchedOffIsSafeAndLeftAlone) {
  start_running();
  EXPECT_EQ(run_job({Service::switch_off}).status, JobStatus::done);
  EXPECT_EQ(driven[0], 0);
  sent.clear();
  run_for(1s);
  EXPECT_THAT(sent_to(1), ElementsAre());
  EXPECT_EQ(image(), "00 00 00 00 33 33");
  run_job({Service::switch_on});
  EXPECT_TRUE(run_until([&] { return status(0).online && driven[0] == 0x55; }));
}

TEST_P(ModbusClient, JobsEndOnceAndAreNotRepeated) {
  start_running();
  EXPECT_EQ(hex(run_job(request("17 00 20 00 01 00 20 00 01 02 AB CD")).data.bytes()), "17 02 AB CD");
  EXPECT_EQ(hex(run_job(request("03 00 00 00 01", 1 + 2)).data.bytes()), "03 02 33 33");
  EXPECT_EQ(run_job(request("2B 0E 04 07")).detail, 2U);
  EXPECT_EQ(run_job(request("03 00 00 00 7E")).status, JobStatus::bad_argument);
  EXPECT_EQ(run_job(request("06 00 00 00 01", 1 + 9)).status, JobStatus::no_answer);
  EXPECT_EQ(sent_to(9).size(), 1U);
  EXPECT_TRUE(status(0).online);
  EXPECT_EQ(run_job({Service::dp_diagnosis}).status, JobStatus::unsupported);
}

INSTANTIATE_TEST_SUITE_P(Framings, ModbusClient, testing::Values(Framing::tcp, Framing::rtu, Framing::ascii));

using ModbusLine = ModbusClient;

TEST_P(ModbusLine, ABroadcastIsFollowedByItsDelay) {
  start_running();
  EXPECT_EQ(run_job(request("03 00 00 00 01", 1)).status, JobStatus::bad_argument);
  EXPECT_EQ(run_job(request("06 00 05 00 01", 1)).status, JobStatus::done);
  const serial::Instant broadcast = sent.back().at;
  sent.clear();
  ASSERT_TRUE(run_until([&] { return !sent.empty(); }));
  EXPECT_EQ(sent[0].at - broadcast, configuration.link.transmission_time(8) + 1750us + 100ms);
}

TEST_P(ModbusLine, AnEchoIsNamedUntilTheSettingsExpectIt) {
  echoes = true;
  start();
  run_for(1s);
  EXPECT_THAT(problem(0), HasSubstr("echo"));
  configuration.link.echo = true;
  start_running();
  configuration.units = {{"one", 1, false, {writing(10, 0)}}};
  dead = 1;
  start();
  EXPECT_FALSE(run_until([&] { return status(0).online; }));
}

INSTANTIATE_TEST_SUITE_P(Rtu, ModbusLine, testing::Values(Framing::rtu));

using ModbusConnection = ModbusClient;

TEST_P(ModbusConnection, OnlyADeviceThatIsAskedDirectlyMayAnswerAsAnotherUnit) {
  configuration.units = {{"direct", 255, false, {reading(0, 0)}}, {"behind", 2, false, {reading(0, 4)}}};
  on_frame = [](Bytes& frame) { frame[6] = 1; };
  start();
  run_for(1s);
  EXPECT_EQ(image(), "11 11 00 00 00 00");
  EXPECT_THAT(problem(1), HasSubstr("do not fit"));
}

INSTANTIATE_TEST_SUITE_P(Tcp, ModbusConnection, testing::Values(Framing::tcp));

}  // namespace
}  // namespace takt::io::modbus

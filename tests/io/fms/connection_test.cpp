#include <gmock/gmock.h>

#include "tests/io/fms/line.hpp"

namespace takt::io::profibus::fms {
namespace {

using namespace std::chrono_literals;
using enum ConnectionType;
using testing::HasSubstr;
using Way = Transfer::Way;

/// Station 2 offers two words. Station 1 may read the first into its inputs, and write the second from its outputs.
class FmsConnections : public testing::Test {
 protected:
  explicit FmsConnections(ConnectionType type = mmac)
      : first(end_of(1, 2, type)), second(end_of(2, 1, type, type != mmac)) {
    second.fms.objects = {object(20, "level", {integer16}), object(21, "wanted", {integer16})};
  }

  void map_both() {
    here.transfers = {transfer(Way::read, "20", {integer16}), transfer(Way::write, "wanted", {integer16})};
  }

  void start() {
    one = &line.add(first);
    two = &line.add(second);
    one->set_outputs("CD AB");
    two->variables = bytes("34 12 00 00");
  }

  bool exchanges() {
    return line.run_until(
        [&] { return one->state().online && one->inputs(2) == "34 12" && hex(two->variables) == "34 12 CD AB"; });
  }

  std::string problem_of(Peer& peer) {
    line.run_for(2s);
    EXPECT_FALSE(peer.state().online);
    return peer.state().problem;
  }

  Line line;
  LineConfiguration first;
  LineConfiguration second;
  ConnectionConfiguration& here = first.fms.connections[0];
  ConnectionConfiguration& there = second.fms.connections[0];
  Peer* one = nullptr;
  Peer* two = nullptr;
};

TEST_F(FmsConnections, BothEndsCountTheSameFrames) {
  map_both();
  start();
  ASSERT_TRUE(exchanges());
  const Counters& near = one->station->fms().counters(0);
  const Counters& far = two->station->fms().counters(0);
  const Counters before = near;
  const std::uint64_t far_before = far.exchanges;
  line.run_for(10s);
  // Two transfers every 100 ms, each a request and a response.
  EXPECT_NEAR(near.exchanges - before.exchanges, 400, 8);
  EXPECT_NEAR(far.exchanges - far_before, 400, 8);
  EXPECT_EQ(near.retries, before.retries);
}

class FmsTypes : public FmsConnections, public testing::WithParamInterface<ConnectionType> {
 protected:
  FmsTypes() : FmsConnections(GetParam()) {}
};

TEST_P(FmsTypes, MappedValuesAreRealBeforeItIsOnlineAndFollowChanges) {
  map_both();
  start();
  ASSERT_TRUE(line.run_until([&] { return one->state().online; }));
  EXPECT_EQ(one->inputs(2), "34 12");
  two->variables[0] = 0x35;
  one->set_outputs("01 02");
  line.run_for(150ms);
  EXPECT_EQ(one->inputs(2), "35 12");
  EXPECT_EQ(hex(two->variables), "35 12 01 02");
}

TEST_P(FmsTypes, AReadAfterAWriteSeesIt) {
  start();
  ASSERT_TRUE(line.comes_online());
  for (const char* const value : {"00 01", "00 02", "00 03"}) {
    EXPECT_EQ(line.ask(*one, Confirmed::write, "20", value), "");
    EXPECT_EQ(line.ask(*one, Confirmed::read, "20"), value);
  }
}

TEST_P(FmsTypes, OnlyAnEndWithTheInitiativeReports) {
  start();
  ASSERT_TRUE(line.comes_online());
  const Job report = make_job(Service::fms_report, 0, {}, "30", Bytes{7});
  const Job receive = make_job(Service::fms_receive, 0, {}, "30");
  EXPECT_EQ(line.carry_out(*one, report).status, JobStatus::done);
  EXPECT_EQ(hex(line.carry_out(*two, receive).data.bytes()), "07");
  const bool may = GetParam() == mmac || has_initiative(GetParam());
  EXPECT_EQ(line.carry_out(*two, report).status, may ? JobStatus::done : JobStatus::unsupported);
  EXPECT_EQ(hex(line.carry_out(*one, receive).data.bytes()), may ? "07" : "");
}

TEST_P(FmsTypes, AnIdleConnectionLastsAndASilentOneIsDropped) {
  here.context.control_interval = there.context.control_interval = 300ms;
  start();
  ASSERT_TRUE(line.comes_online());
  EXPECT_FALSE(line.run_until([&] { return !one->state().online || !two->state().online; }, 2s));
  one->station.switch_off();
  EXPECT_TRUE(line.run_until([&] { return !two->state().online; }, 310ms));
}

TEST_P(FmsTypes, ItComesBackByItselfAfterEitherEndHasRestarted) {
  map_both();
  start();
  ASSERT_TRUE(exchanges());
  two->station.switch_off();
  EXPECT_THAT(problem_of(*one), HasSubstr("station 2 does not answer"));
  EXPECT_EQ(one->inputs(2), "00 00");
  for (Peer* const restarted : {two, one, two}) {
    restarted->station.switch_on();
    two->variables = bytes("34 12 00 00");
    EXPECT_TRUE(exchanges());
  }
}

TEST_P(FmsTypes, AStopAndAnExitSendZeros) {
  map_both();
  start();
  ASSERT_TRUE(exchanges());
  one->program = ProgramState::stopped;
  line.run_for(50ms);
  EXPECT_EQ(hex(two->variables), "34 12 00 00");
  one->program = ProgramState::running;
  ASSERT_TRUE(exchanges());
  one->station->shut_down();
  ASSERT_TRUE(line.run_until([&] { return one->station->has_left(); }, 1s));
  EXPECT_EQ(hex(two->variables), "34 12 00 00");
  EXPECT_THAT(two->state().problem, HasSubstr("it was closed on purpose"));
}

TEST_P(FmsTypes, ARefusalNamesTheSettingWithBothValuesAtBothEnds) {
  there.context.control_interval = 3s;
  start();
  EXPECT_THAT(problem_of(*one), HasSubstr("'control_interval' is 10000 ms here and 3000 ms there"));
  EXPECT_THAT(problem_of(*two), HasSubstr("'control_interval' is 3000 ms here and 10000 ms there"));
}

TEST_P(FmsTypes, AToolTakesOverThePartnersSettings) {
  here.adapts = true;
  there.context.control_interval = 3s;
  there.context.received_services = 1;
  there.context.received_size = 100;
  start();
  ASSERT_TRUE(line.comes_online());
  EXPECT_EQ(line.ask(*one, Confirmed::read, "20"), "12 34");
}

INSTANTIATE_TEST_SUITE_P(Each, FmsTypes, testing::Values(mmac, msac, mscy, msac_si, mscy_si),
                         [](const auto& each) { return std::string(to_string(each.param)); });

TEST_F(FmsConnections, TooManyOpenServicesAreNamed) {
  there.context.received_services = 1;
  start();
  EXPECT_THAT(problem_of(*one), HasSubstr("'send_services' is 3 here, but 'receive_services' is 1 there"));
}

TEST_F(FmsConnections, TooLargePdusAreNamed) {
  here.context.received_size = 100;
  there.initiates = false;
  start();
  EXPECT_THAT(problem_of(*one), HasSubstr("'receive_size' is 100 here, but 'send_size' is 241 there"));
  EXPECT_THAT(problem_of(*two), HasSubstr("'send_size' is 241 here, but 'receive_size' is 100 there"));
}

TEST_F(FmsConnections, ADefinedPartnerTakesNoOtherCaller) {
  there.remote = fdl::StationAddress{3};
  start();
  EXPECT_THAT(problem_of(*one), HasSubstr("station 2 (SAP 2) has no connection for station 1 (SAP 2)"));
}

TEST_F(FmsConnections, AnOpenPartnerKeepsToItsCallerUntilThatLeaves) {
  there.remote.reset();
  there.remote_sap.reset();
  start();
  ASSERT_TRUE(line.comes_online());
  Peer& third = line.add(end_of(3, 2));
  EXPECT_THAT(problem_of(third), HasSubstr("has no connection for station 3"));
  EXPECT_EQ(line.carry_out(*one, {Service::switch_off}).status, JobStatus::done);
  ASSERT_TRUE(line.run_until([&] { return third.state().online; }));
  EXPECT_EQ(line.ask(third, Confirmed::read, "20"), "12 34");
  EXPECT_EQ(line.call(*one, Confirmed::read, "20").status, JobStatus::offline);
}

TEST_F(FmsConnections, AMapOfAnotherTypeCarriesNothingAndNamesBoth) {
  here.transfers = {transfer(Way::read, "20", {{DataType::unsigned16, 2}})};
  start();
  EXPECT_EQ(problem_of(*one), "reading object 20 fails: it is Unsigned16 here and Integer16 there");
  EXPECT_EQ(one->inputs(2), "00 00");
}

TEST_F(FmsConnections, HeldValuesOutlastAStopAndALoss) {
  map_both();
  here.transfers[0].holds = here.transfers[1].holds = true;
  start();
  ASSERT_TRUE(exchanges());
  one->program = ProgramState::stopped;
  line.run_for(300ms);
  EXPECT_EQ(hex(two->variables), "34 12 CD AB");
  two->station.switch_off();
  EXPECT_NE(problem_of(*one), "");
  EXPECT_EQ(one->inputs(2), "34 12");
}

TEST_F(FmsConnections, AnObjectCanBeClearedWhenItsWriterIsLost) {
  map_both();
  second.fms.objects[1].clears = true;
  start();
  ASSERT_TRUE(exchanges());
  one->station.switch_off();
  EXPECT_TRUE(line.run_until([&] { return hex(two->variables) == "34 12 00 00"; }));
}

TEST_F(FmsConnections, OnlyAWatchedChangeStartsAWrite) {
  second.fms.objects = {object(20, "", {integer16, integer16}, ObjectCode::array)};
  here.transfers = {{Way::write, {20}, row({integer16, integer16}), {true, false}, 0ms}};
  start();
  ASSERT_TRUE(line.comes_online());
  unsigned writes = 0;
  two->on_errand = [&](const Errand& /*write*/) { ++writes; };
  one->set_outputs("CD AB 05 00");
  line.run_for(1s);
  EXPECT_EQ(writes, 0);
  one->set_outputs("CE");
  line.run_for(1s);
  EXPECT_EQ(writes, 1);
  EXPECT_EQ(hex(two->variables), "CE AB 05 00");
}

class FmsCyclic : public FmsConnections {
 protected:
  FmsCyclic() : FmsConnections(mscy) {}
};

TEST_F(FmsCyclic, AReadIsSentOnceAndThenServedFromTheImage) {
  start();
  ASSERT_TRUE(line.comes_online());
  unsigned requests = 0;
  line.bus.on_send = [&](const SharedBus::Transmission& sent) {
    const ByteView data = fdl::decode(sent.bytes).frame.data;
    requests += !data.empty() && Lli{data[0]} == Lli::request ? 1 : 0;
  };
  EXPECT_EQ(line.ask(*one, Confirmed::read, "20"), "12 34");
  two->variables[0] = 0x35;
  line.run_for(50ms);
  const serial::Instant before = line.bus.now();
  EXPECT_EQ(line.ask(*one, Confirmed::read, "20"), "12 35");
  EXPECT_EQ(line.bus.now(), before);
  EXPECT_EQ(requests, 1);
}

TEST(FmsBroadcasts, ReachEveryReceiverAndAMulticastThoseAtItsSap) {
  for (const ConnectionType type : {brct, mult}) {
    Line line;
    LineConfiguration sending = end_of(1, 0, type);
    sending.fms.connections[0].transfers = {transfer(Way::report, "clock", {integer16})};
    Peer& sender = line.add(sending);
    sender.set_outputs("34 12");
    std::vector<Peer*> receivers;
    for (const unsigned address : {5, 6, 7}) {
      LineConfiguration receiving = end_of(address, 0, type, true);
      receiving.bus.is_passive = address != 5;
      ConnectionConfiguration& connection = receiving.fms.connections[0];
      connection.transfers = {transfer(Way::receive, "clock", {integer16})};
      connection.local_sap = type == mult && address == 7 ? fdl::Sap{3} : connection.local_sap;
      receivers.push_back(&line.add(receiving));
    }
    line.run_for(1s);
    EXPECT_EQ(receivers[0]->inputs(2), "34 12");
    EXPECT_EQ(receivers[1]->inputs(2), "34 12");
    EXPECT_EQ(receivers[2]->inputs(2), type == brct ? "34 12" : "00 00");
    sender.station.switch_off();
    EXPECT_TRUE(line.run_until([&] { return !receivers[1]->state().online; }));
    EXPECT_EQ(receivers[1]->inputs(2), "00 00");
  }
}

}  // namespace
}  // namespace takt::io::profibus::fms

#include "io/profibus/simulation/slave.hpp"

#include <gtest/gtest.h>

#include "tests/io/stations.hpp"

namespace takt::io::profibus::simulation {
namespace {

using namespace std::chrono_literals;

std::string answer(Slave& slave, std::string_view request, serial::Instant now = {}) {
  const Bytes wire = bytes(request);
  const fdl::Decoded decoded = fdl::decode(wire);
  EXPECT_EQ(decoded.status, fdl::Decoded::Status::complete) << request;
  return hex(slave.answer(decoded.frame, now));
}

TEST(PublishedTelegrams, SlaveAnswersAsTheFestoTerminalDid) {
  Slave slave(festo_line().slaves[0]);
  EXPECT_EQ(answer(slave, "10 08 02 49 53 16"), "10 02 08 00 0A 16");
  for (const Exchange& exchange : festo_start_up()) {
    EXPECT_EQ(answer(slave, exchange.request), exchange.reply);
  }
}

TEST(PublishedTelegrams, SlaveGivesItsConfigurationAsAnEt200sDid) {
  Slave slave(resolve_slave(station(8, "00 10 10")));
  EXPECT_EQ(answer(slave, "68 05 05 68 88 81 5D 3B 3E DF 16"), "68 08 08 68 81 88 08 3E 3B 00 10 10 AA 16");
}

class Et200b : public testing::Test {
 protected:
  static constexpr const char* not_active = "10 02 08 03 0D 16";

  std::string ask(std::string_view body) { return answer(slave, telegram(body), now); }

  /// The first four bytes: three of status, and the owner. It starts the frame count afresh.
  std::string diagnosis() { return ask("88 82 6D 3C 3E").substr(27, 11); }

  /// As pyprofibus does it, up to outputs A5 and inputs 5A.
  void start() {
    slave.inputs()[0] = 0x5A;
    EXPECT_EQ(answer(slave, "68 11 11 68 88 82 5D 3D 3E B8 1E 01 00 00 0B 01 00 00 00 00 00 C5 16", now), "E5");
    EXPECT_EQ(answer(slave, "68 07 07 68 88 82 7D 3E 3E 20 10 33 16", now), "E5");
    EXPECT_EQ(ask("88 82 5D 3C 3E"), telegram("82 88 08 3E 3C 00 0C 00 02 00 0B"));
    EXPECT_EQ(answer(slave, "68 04 04 68 08 02 7D A5 2C 16", now), "68 04 04 68 02 08 08 5A 6C 16");
    EXPECT_EQ(outputs(), "A5");
  }

  std::string outputs() const { return hex(slave.outputs()); }

  Slave slave{resolve_slave(et200b())};
  serial::Instant now{1h};
};

TEST_F(Et200b, TakesNoDataBeforeParametersAndConfiguration) {
  EXPECT_EQ(ask("08 02 6D FF"), not_active);
  ask("88 82 6D 3E 3E 20 10");
  EXPECT_EQ(diagnosis(), "02 05 00 FF");
  ask("88 82 6D 3D 3E 88 1E 01 00 00 0B 00 00 00 00 00 00");
  EXPECT_EQ(ask("08 02 6D FF"), not_active);
  EXPECT_EQ(outputs(), "00");
}

TEST_F(Et200b, RefusesWrongParameters) {
  for (const std::string data :
       {"88 1E 01 00 00 0A 00 00 00 00 00 00", "88 1E 01 00 00 0B 00 00 00 00 00",
        "88 1E 01 00 00 0B 00 00 00 00 00 01", "88 00 01 00 00 0B 00 00 00 00 00 00", "88 1E"}) {
    start();
    EXPECT_EQ(ask("88 82 6D 3D 3E " + data), "E5");
    EXPECT_EQ(diagnosis(), "42 05 00 FF") << data;
    EXPECT_EQ(outputs(), "00");
  }
}

TEST_F(Et200b, RefusesAWrongConfiguration) {
  for (const std::string identifiers : {"10 20", "30", "20 10 00"}) {
    start();
    EXPECT_EQ(ask("88 82 6D 3E 3E " + identifiers), "E5");
    EXPECT_EQ(diagnosis(), "06 05 00 FF") << identifiers;
  }
}

TEST_F(Et200b, LeavesDataExchangeOnOutputsOfTheWrongLength) {
  start();
  EXPECT_EQ(ask("08 02 5D 01 02"), not_active);
  EXPECT_EQ(outputs(), "00");
  EXPECT_EQ(diagnosis(), "02 05 00 FF");
}

TEST_F(Et200b, RepeatsItsReplyWithoutActingTwice) {
  start();
  slave.inputs()[0] = 0x01;
  EXPECT_EQ(ask("08 02 7D 02"), telegram("02 08 08 5A"));
  EXPECT_EQ(outputs(), "A5");
  EXPECT_EQ(ask("08 02 5D 02"), telegram("02 08 08 01"));
  EXPECT_EQ(outputs(), "02");
}

TEST_F(Et200b, WatchdogIsFedOnlyByItsMastersRequests) {
  start();
  now += 299ms;
  ask("08 02 5D A5");
  now += 299ms;
  ask("88 85 6D 3C 3E");
  ask("09 02 7D A5");
  EXPECT_EQ(outputs(), "A5");
  slave.advance(now + 1ms);
  EXPECT_EQ(outputs(), "00");
  EXPECT_EQ(diagnosis(), "02 05 00 FF");
}

TEST_F(Et200b, HoldsItsOutputsOffFromClearToOperate) {
  start();
  EXPECT_EQ(ask("FF 82 46 3A 3E 02 02"), "");
  EXPECT_EQ(outputs(), "A5") << "that was for another group";
  ask("FF 82 46 3A 3E 02 00");
  EXPECT_EQ(outputs(), "00");
  ask("08 02 5D FF");
  ask("FF 82 46 3A 3E 00 00");
  EXPECT_EQ(outputs(), "00");
  ask("08 02 7D 0F");
  EXPECT_EQ(outputs(), "0F");
}

TEST_F(Et200b, ObeysNoOtherMasterUntilItIsUnlocked) {
  start();
  const std::string parameters = "88 85 6D 3D 3E 88 1E 01 00 00 0B 00 00 00 00 00 00";
  ask(parameters);
  ask("88 85 6D 3E 3E 30");
  ask("FF 85 46 3A 3E 02 00");
  EXPECT_EQ(ask("08 05 6D FF"), telegram("05 08 03"));
  EXPECT_EQ(outputs(), "A5");
  ask("88 82 6D 3D 3E 40 01 01 00 00 0B 00");
  EXPECT_EQ(outputs(), "00");
  ask(parameters);
  EXPECT_EQ(diagnosis(), "02 0C 00 05");
}

TEST_F(Et200b, SyncHoldsOutputsAndFreezeHoldsInputs) {
  start();
  answer(slave, "68 07 07 68 FF 82 46 3A 3E 20 01 60 16", now);
  answer(slave, "68 07 07 68 FF 82 46 3A 3E 08 01 48 16", now);
  slave.inputs()[0] = 0x01;
  EXPECT_EQ(ask("08 02 5D 02"), telegram("02 08 08 5A"));
  EXPECT_EQ(outputs(), "A5");
  EXPECT_EQ(diagnosis(), "00 3C 00 02");
  ask("FF 82 46 3A 3E 3C 01");
  EXPECT_EQ(outputs(), "02");
  EXPECT_EQ(ask("08 02 5D 03"), telegram("02 08 08 01"));
  EXPECT_EQ(outputs(), "03");
}

TEST_F(Et200b, LetsAnyMasterReadItsDataButHasNoOtherServices) {
  start();
  EXPECT_EQ(ask("88 85 6D 38 3E"), telegram("85 88 08 3E 38 5A"));
  EXPECT_EQ(ask("88 85 6D 39 3E"), telegram("85 88 08 3E 39 A5"));
  EXPECT_EQ(ask("88 82 6C 33 33 5E 00 01 01"), not_active);
}

}  // namespace
}  // namespace takt::io::profibus::simulation

#include <csignal>
#include <nlohmann/json.hpp>

#include "runtime/client/http_client.hpp"
#include "tests/mqtt/rig.hpp"

// The real programs and a real broker.
namespace takt::mqtt_tests {
namespace {

using testing::HasSubstr;

std::string source(const std::string& first = "") {
  return R"(TYPE Mode : (idle, busy); Order : STRUCT number : LINT; part : STRING[10]; mode : Mode; END_STRUCT; END_TYPE
PROGRAM main
VAR )" + first +
         R"( level : INT := 1; remote, first_remote, copy, meter : INT; ok, scanned : BOOL; order : Order;
  divisor : DINT := 1; count, twice : DINT; switch AT %IX0.0 : BOOL; link : DEVICE_STATE := (DEVICE := 'mqtt'); END_VAR
link();
count := count + 1 / divisor;
IF NOT scanned THEN first_remote := remote; END_IF;
scanned := TRUE;
twice := 2 * count;
END_PROGRAM)";
}

using MqttVariables = Rig;

TEST_F(MqttVariables, TheQualityFollowsTheController) {
  start(source(), publish("main.level") + publish("main.scanned"));
  EXPECT_TRUE(publishes("status", "online"));
  EXPECT_TRUE(publishes("main.level", "1 good"));
  press.order("force main.level 3");
  EXPECT_TRUE(publishes("main.level", "3 forced"));
  press.order("unforce --all");
  EXPECT_TRUE(publishes("main.level", "3 good"));
  press.order("stop");
  EXPECT_TRUE(publishes("main.level", "3 stopped"));
  press.order("start --warm");
  EXPECT_TRUE(publishes("main.level", "1 good"));
  press.order("write main.divisor 0");
  EXPECT_TRUE(publishes("main.level", "1 fault"));
  press.order("reset");
  press.order("start");
  EXPECT_TRUE(publishes("main.level", "1 good"));

  press.process->send(SIGTERM);
  EXPECT_EQ(press.process->wait().status, 0);
  EXPECT_TRUE(publishes("status", "offline"));
  EXPECT_EQ(quality_in(broker.retained("takt/press/main.level")), "stopped");
  for (const std::string& payload : broker.heard("takt/press/main.scanned")) {
    EXPECT_FALSE(value_in(payload) == "false" && quality_in(payload) == "good") << "no scan has computed it";
  }
}

TEST_F(MqttVariables, TheInputsOfAMissingDeviceAreOffline) {
  broker.start();
  press.build(source(), "simulation_broker = '" + broker.port.address() + "'\n" + to_broker() + publish("main.meter") +
                            publish("main.switch") + publish("main.level") + "[[modbus]]\nname = 'meter'\ntcp = '" +
                            broker.guarded_port.address() + R"('
[[modbus.poll]]
read = 'holding'
variable = 'main.meter'
[[modbus.poll]]
read = 'discrete'
at = '%IX0.0')");
  press.run("--simulate");
  EXPECT_TRUE(publishes("main.meter", "0 good"));
  EXPECT_TRUE(publishes("main.switch", "false good"));
  press.order("device off meter");
  EXPECT_TRUE(publishes("main.meter", "0 offline"));
  EXPECT_TRUE(publishes("main.switch", "false offline"));
  EXPECT_TRUE(publishes("main.level", "1 good"));
  press.order("force main.meter 7");
  EXPECT_TRUE(publishes("main.meter", "7 forced"));
  press.order("device on meter");
  EXPECT_TRUE(publishes("main.switch", "false good"));
}

TEST_F(MqttVariables, TheValuesOfAMessageAreOfOneScan) {
  start(source(),
        "[[mqtt.publish]]\ntopic = 'pair'\nvariables = { count = 'main.count', twice = 'main.twice' }\n"
        "every = '5ms'\nqos = 0");
  ASSERT_TRUE(cli::eventually([&] { return broker.heard("pair").size() > 100; }));
  for (const std::string& payload : broker.heard("pair")) {
    const nlohmann::json value = nlohmann::json::parse(payload).at("value");
    EXPECT_EQ(value.at("twice"), 2 * value.at("count").get<int>());
  }
}

TEST_F(MqttVariables, OnlyWhatIsWritableAndFitsIsWritten) {
  broker.start();
  broker.publish("takt/press/main.level/set", "9", true);
  press.build(source(), to_broker() + publish("main.level", "writable = true") + publish("main.copy") +
                            publish("main.order", "writable = true\nqos = 2"));
  press.run();
  EXPECT_TRUE(press.logs("the broker has retained it"));
  broker.publish("takt/press/main.copy/set", "9");
  broker.publish("takt/press/main.order/set", R"({"number":9007199254740993,"part":"Ölwanne","mode":"busy"})");
  EXPECT_TRUE(publishes("main.order", R"({"number":"9007199254740993","part":"Ölwanne","mode":"busy"} good)"));

  broker.publish("takt/press/main.order/set", R"({"number":1,"part":"far too long a name","mode":"idle"})");
  EXPECT_TRUE(press.logs("it holds 10 bytes, not 19"));
  broker.publish("takt/press/main.level/set", "32768");
  EXPECT_TRUE(press.logs("its range is -32768 to 32767"));
  broker.publish("takt/press/main.level/set", std::string(3 << 20, ' ') + "5");
  EXPECT_TRUE(press.logs("larger than the limit"));
  EXPECT_EQ(press.order("read main.level main.copy main.order.number main.link.FAULT"),
            "1\n0\n9007199254740993\nFALSE\n");

  press.order("force main.level 3");
  broker.publish("takt/press/main.level/set", "4");
  EXPECT_TRUE(press.logs("a force overrides a message"));
  EXPECT_EQ(press.order("read main.level"), "3\n");
  press.order("unforce --all");
  press.order("stop");
  broker.publish("takt/press/main.level/set", "5");
  EXPECT_TRUE(publishes("main.level", "5 stopped"));
  press.order("start");
  press.order("write main.divisor 0");
  EXPECT_TRUE(publishes("main.level", "5 fault"));
  broker.publish("takt/press/main.level/set", "6");
  EXPECT_TRUE(press.logs("refused: the program has faulted"));
  EXPECT_EQ(press.order("read main.level"), "5\n");
}

TEST_F(MqttVariables, ASubscriptionOutlastsForcesRestartsAndLoads) {
  const std::string settings = subscribe("main.remote", "far", "valid = 'main.ok'");
  start(source(), settings);
  EXPECT_TRUE(press.comes_to("main.link.ONLINE main.link.FAULT main.ok", "TRUE TRUE FALSE"));
  press.order("force main.remote 3");
  broker.publish("far", "4", true);
  EXPECT_TRUE(press.comes_to("main.remote main.ok main.link.FAULT", "3 TRUE FALSE"));
  press.order("unforce --all");
  EXPECT_EQ(press.order("read main.remote"), "4\n");

  press.order("stop");
  press.order("start --cold");
  EXPECT_TRUE(press.comes_to("main.scanned main.first_remote main.ok", "TRUE 4 TRUE"));
  press.build(source("added : LREAL;"), to_broker() + settings);
  press.order("load program.plc");
  EXPECT_TRUE(press.comes_to("main.scanned main.first_remote main.ok", "TRUE 4 TRUE"));
  EXPECT_EQ(broker.count_in_log("as takt-press"), 1);
  EXPECT_TRUE(press.comes_to("main.remote main.ok main.link.ONLINE", "0 FALSE FALSE"));
}

TEST_F(MqttVariables, AnOnlineChangeMovesTheVariablesAndKeepsTheConnection) {
  const std::string settings = publish("main.level", "writable = true") + subscribe("main.remote", "far");
  start(source(), settings);
  EXPECT_TRUE(publishes("main.level", "1 good"));
  const std::size_t before = broker.heard("takt/press/main.level").size();
  press.build(source("added : ARRAY[1..50] OF LINT;"), to_broker() + settings);
  press.order("load program.plc --online");
  broker.publish("takt/press/main.level/set", "8");
  broker.publish("far", "9");
  EXPECT_TRUE(publishes("main.level", "8 good"));
  EXPECT_TRUE(press.comes_to("main.level main.remote main.added[1] main.added[2]", "8 9 0 0"));
  EXPECT_EQ(broker.heard("takt/press/main.level").size(), before + 1);

  // Other settings need a connection of their own, which must not be taken for dead.
  press.build(source(), to_broker() + settings + publish("main.copy"));
  EXPECT_THAT(press.takt(1, "load program.plc --online --plc plc").err, HasSubstr("cannot be changed online"));
  press.order("load program.plc");
  EXPECT_TRUE(publishes("main.copy", "0 good"));
  EXPECT_THAT(broker.heard("takt/press/status"), testing::ElementsAre("online", "offline", "online"));
  EXPECT_EQ(broker.count_in_log("as takt-press"), 2);
}

TEST_F(MqttVariables, MessagesAreCountedAndWhatTheyWroteIsReplayed) {
  start(source(), publish("main.divisor", "writable = true") + subscribe("main.remote", "far"));
  EXPECT_TRUE(publishes("main.divisor", "1 good"));
  broker.publish("far", "0.5");
  broker.publish("far", "4");
  EXPECT_TRUE(press.comes_to("main.remote", "4"));
  runtime::client::HttpClient client(press.folder / "plc");
  EXPECT_TRUE(cli::eventually([&] {
    return client.exchange({"GET", "/metrics"}, true).body.find("takt_device_rejections_total{device=\"mqtt\"} 1\n") !=
           std::string::npos;
  }));

  broker.publish("takt/press/main.divisor/set", "0");
  EXPECT_TRUE(publishes("main.divisor", "0 fault"));
  press.order("record save -o fault.taktrec");
  const cli::Outcome replayed = press.takt(3, "replay fault.taktrec --last --watch main.remote,main.divisor");
  EXPECT_THAT(replayed.out, testing::EndsWith(",4,0\n"));
  EXPECT_THAT(replayed.err, HasSubstr("division by zero"));
}

TEST_F(MqttVariables, TwoControllersShareData) {
  start(source(), publish("main.level") + publish("main.order") + subscribe("main.remote", "takt/oven/main.level"));
  Plc oven("oven");
  oven.build(source(), to_broker() + publish("main.level") +
                           subscribe("main.remote", "takt/press/main.level", "valid = 'main.ok'") +
                           subscribe("main.order", "takt/press/main.order", "on_failure = 'hold'"));
  oven.run();
  const std::string names = "main.remote main.ok main.order.number main.order.part";
  press.order("write main.order (number:=-9223372036854775807,part:='a$FF')");
  oven.order("write main.level 2");
  EXPECT_TRUE(oven.comes_to(names, "1 TRUE -9223372036854775807 'a$FF'"));
  EXPECT_TRUE(press.comes_to("main.remote", "2"));

  press.order("stop");
  EXPECT_TRUE(oven.comes_to(names, "0 FALSE -9223372036854775807 'a$FF'"));
  press.order("start");
  EXPECT_TRUE(oven.comes_to("main.remote main.ok", "1 TRUE"));

  // The last will outweighs the good values that the broker still has, also for a controller that comes later.
  press.process->send(SIGKILL);
  press.process->wait();
  EXPECT_TRUE(publishes("status", "offline"));
  EXPECT_EQ(quality_in(broker.retained("takt/press/main.level")), "good");
  EXPECT_TRUE(oven.comes_to(names, "0 FALSE -9223372036854775807 'a$FF'"));
  oven.order("device off mqtt");
  oven.order("device on mqtt");
  EXPECT_TRUE(cli::eventually([&] {
    return oven.order("status").find("the publisher of 'takt/press/main.level' is offline") != std::string::npos;
  }));
  EXPECT_EQ(oven.order("read main.remote main.ok"), "0\nFALSE\n");
  press.run();
  EXPECT_TRUE(oven.comes_to(names, "1 TRUE 0 ''"));
}

}  // namespace
}  // namespace takt::mqtt_tests

#include <nlohmann/json.hpp>

#include "runtime/bundle_file.hpp"
#include "tests/mqtt/program.hpp"

namespace takt::mqtt_tests {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* source = R"(TYPE Gear : (low := 1, high := 2); Point : STRUCT x, y : INT; END_STRUCT; END_TYPE
PROGRAM main
VAR Level : REAL; ok : BOOL; gear : Gear; point : Point; timer : TON; link : REF_TO INT; switch AT %IX0.0 : BOOL;
  huge : ARRAY[1..10000000] OF BOOL; texts : ARRAY[1..1000] OF STRING; END_VAR
VAR CONSTANT fixed : INT := 1; END_VAR
END_PROGRAM)";

io::mqtt::Configuration stored(const std::string& settings) {
  const project::Build built = build_project(source, settings, compiler::Goal::program);
  EXPECT_EQ(messages_of(built), "");
  const runtime::Bundle read = runtime::decode_bundle(encode_bundle(built.bundle.value()), "stored");
  EXPECT_TRUE(read.io == built.bundle->io);
  return read.io.mqtt.at(0);
}

TEST(MqttKeys, TheDefaultsOfTwoControllersMatch) {
  const io::mqtt::Configuration all =
      stored(heading + publish("MAIN.level", "deadband = 0.1") + publish("main.ok", "every = '1s'") +
             subscribe("main.point", "takt/oven/main.point"));
  EXPECT_EQ(all.access.address.text(), "127.0.0.1:1883");
  EXPECT_FALSE(all.access.tls);
  EXPECT_EQ(all.client_id, "takt-press");
  EXPECT_EQ(all.status_topic, "takt/press/status");
  EXPECT_EQ(all.publications.at(0),
            (io::mqtt::Publication{"takt/press/main.Level", {{"", "main.Level"}}, true, 0s, 0.1, 1, true, false}));
  EXPECT_FALSE(all.publications.at(1).on_change);
  EXPECT_EQ(all.subscriptions.at(0).status_topic, "takt/oven/status");
}

TEST(MqttKeys, CertificatesAndThePortOfTlsChooseTls) {
  const io::mqtt::Access named = stored("[mqtt]\nbroker = '[::1]'\nca_file = '/etc/ca.pem'").access;
  EXPECT_TRUE(named.tls);
  EXPECT_EQ(named.address.text(), "[::1]:8883");
  EXPECT_TRUE(stored("[mqtt]\nbroker = 'localhost:8883'").access.tls);
  EXPECT_FALSE(stored("[mqtt]\nbroker = 'localhost:8883'\ntls = false").access.tls);
}

TEST(MqttKeys, AMistakeIsAnErrorAtItsLine) {
  const std::string poll =
      "[[modbus]]\ntcp = '127.0.0.1'\n[[modbus.poll]]\nread = 'holding'\nvariable = 'main.level'\n";
  // The line counts from the first after the heading.
  for (const auto& [settings, line, cause] : std::vector<std::tuple<std::string, int, std::string>>{
           {"keepalive = '10s'", 1, "did you mean 'keep_alive'?"},
           {"keep_alive = '4s'", 1, R"(from "5s" to "1h")"},
           {"sample = '0s'", 1, R"('sample' must be from "5ms")"},
           {"prefix = 'a/#'", 1, "holds a wildcard"},
           {"status_topic = '$SYS/x'", 1, "starts with '$'"},
           {"user = 'u'\npassword_file = 'secret.txt'", 2, "names a file on the controller"},
           {"password_file = '/p'", 1, "needs a 'user'"},
           {"certificate_file = '/c'", 1, "go together"},
           {"ca_file = '/c'\ntls = false", 2, "certificates are for TLS"},
           {"simulation_broker = 'mqtt://localhost'", 1, "leave out what comes before the host"},
           {"name = 'modbus1'\n" + poll, 1, "two devices are named 'modbus1'"},
           {"buffer = 3\n" + publish("main.ok") + publish("main.level"), 1, "two messages of each publication"},
           {publish("main.levl"), 2, "did you mean 'main.Level'?"},
           {publish("main.timer"), 2, "'main.timer' is an instance"},
           {publish("main.link"), 2, "is a reference"},
           {publish("main.huge"), 2, "the limit of 10000 values"},
           {publish("main.texts"), 2, "the limit is 1048576"},
           {publish("main.ok", "topic = 'a/+/b'"), 3, "holds a wildcard"},
           {publish("main.ok", "topic = 'a '"), 3, "has a blank at one of its ends"},
           {publish("main.ok", R"(topic = "a\uFFFF")"), 3, "a character that MQTT forbids"},
           {publish("main.ok", "topic = 'takt/press/status'"), 3, "this controller's status"},
           {publish("main.ok") + publish("main.ok"), 4, "already that of a publication"},
           {publish("main.ok", "qos = 3"), 3, "from 0 to 2"},
           {publish("main.ok", "on_change = false"), 1, "'every' is missing"},
           {publish("main.ok", "deadband = 1"), 2, "no integer or real here"},
           {publish("main.level", "deadband = -1"), 3, "0 or more"},
           {publish("main.level", "deadband = nan"), 3, "0 or more"},
           {publish("main.level", "deadband = '1'"), 3, "a number without quotes"},
           {publish("main.fixed", "writable = true"), 2, "is a constant"},
           {"[[mqtt.publish]]\nvariables = ['main.ok']", 2, "its name in the message"},
           {"[[mqtt.publish]]\nvariables = { a = 'main.ok' }", 1, "'topic' is missing"},
           {"[[mqtt.publish]]\ntopic = 't'\nvariables = { a = 'main.ok', A = 'main.level' }", 3, "letter case"},
           {"[[mqtt.subscribe]]\ntopic = 't'\nvariable = 'main.ok'", 1, "not marked as writable"},
           {subscribe("main.ok", "a/#"), 3, "holds a wildcard"},
           {subscribe("main.fixed", "t"), 2, "is a constant"},
           {subscribe("main.switch", "t"), 2, "an input of the field"},
           {subscribe("main.level", "t") + poll, 2, "an input of the field"},
           {subscribe("main.gear", "t"), 2, "which is no value of Gear"},
           {subscribe("main.ok", "t", "valid = 'main.level'"), 5, "'valid' takes a BOOL"},
           {subscribe("main.point", "t") + subscribe("main.point.y", "u"), 7, "'main.point.y' is written twice"},
           {publish("main.ok") + subscribe("main.level", "takt/press/main.ok"), 6, "would hear its own messages"},
       }) {
    const project::Build built = build_project(source, heading + settings);
    EXPECT_FALSE(built.bundle) << settings;
    EXPECT_THAT(messages_of(built), AllOf(HasSubstr("takt.toml:" + std::to_string(4 + line) + ":"), HasSubstr(cause)))
        << settings;
  }
}

TEST(MqttKeys, APasswordIsRefusedWithoutBeingShown) {
  for (const std::string& settings :
       {heading + "password = 'hunter2'", std::string("[mqtt]\nbroker = 'u:hunter2@h'")}) {
    EXPECT_THAT(messages_of(build_project(source, settings)),
                AllOf(HasSubstr("'password_file'"), Not(HasSubstr("hunter2"))));
  }
}

TEST(MqttKeys, StoredSettingsAreCheckedAgain) {
  EXPECT_FALSE(io::write_configuration({}).contains("mqtt"));
  project::Build built = build_project(source, heading + subscribe("main.ok", "t"), compiler::Goal::program);
  io::mqtt::Subscription& subscription = built.bundle.value().io.mqtt.at(0).subscriptions.at(0);
  const auto is_rejected_for = [&](const char* cause) {
    EXPECT_THAT([&] { runtime::decode_bundle(encode_bundle(*built.bundle), "stored"); },
                testing::ThrowsMessage<text::InputError>(HasSubstr(cause)));
  };
  subscription.members.front().variable = "main.fixed";
  is_rejected_for("is a constant");
  subscription.topic = "#";
  is_rejected_for("holds a wildcard");
}

}  // namespace
}  // namespace takt::mqtt_tests

#include <cstring>
#include <nlohmann/json.hpp>
#include <random>

#include "runtime/mqtt/decoding.hpp"
#include "tests/mqtt/program.hpp"

namespace takt::mqtt_tests {
namespace {

using testing::HasSubstr;

constexpr const char* source = R"(TYPE Mode : (idle := 0, busy := 5); Point : STRUCT x, y : INT; END_STRUCT;
  Tagged : STRUCT value : INT; quality : STRING[8]; END_STRUCT; Small : INT(0..9); END_TYPE
PROGRAM main VAR
  b : BOOL; i : INT; u : USINT; w : WORD; l : LINT; ul : ULINT; r : REAL; lr : LREAL; few : Small;
  t : TIME; day : DATE; clock : TOD; stamp : DT; mode : Mode; s : STRING[6]; ws : WSTRING[4]; c : CHAR; wc : WCHAR;
  grid : ARRAY[1..2, 0..2] OF SINT; points : ARRAY[1..2] OF Point; point : Point; tagged : Tagged;
  lamp AT %QX3.5 : BOOL;
END_VAR END_PROGRAM)";

class MqttValues : public testing::Test {
 protected:
  runtime::mqtt::Shape shape(const std::string& name) const {
    return runtime::mqtt::shape_of(program->description(), std::vector{io::mqtt::Member{"", "main." + name}});
  }

  std::string json_of(const std::string& name) const {
    const runtime::mqtt::Shape whole = shape(name);
    const std::vector<std::string> pieces = punctuation_of(whole);
    std::string json = pieces.front();
    std::size_t index = 0;
    for (const runtime::Variable* const leaf : whole.leaves()) {
      json += runtime::mqtt::leaf_json(program->description(), *leaf, program->state) + pieces.at(++index);
    }
    EXPECT_TRUE(nlohmann::json::accept(json)) << json;
    EXPECT_LE(runtime::mqtt::payload_of(json, {}, runtime::mqtt::Quality::offline).size(), longest_payload(whole));
    return json;
  }

  /// The variable's value afterwards, or the refusal.
  std::string take(const std::string& name, const std::string& payload) const {
    try {
      const runtime::mqtt::Shape whole = shape(name);
      program->apply(
          stores_for(program->description(), whole, content_of(program->description(), whole, payload).value));
      return program->get("main." + name);
    } catch (const runtime::VariableError& error) {
      return std::string("refused: ") + error.what();
    }
  }

  void expect_both_ways(const std::string& name, const std::string& literal, const std::string& json) const {
    program->set("main." + name, literal);
    const std::string value = program->get("main." + name);
    EXPECT_EQ(json_of(name), json);
    std::ranges::fill(program->state, std::byte{});
    EXPECT_EQ(take(name, json), value);
    EXPECT_EQ(take(name, R"({"value":)" + json + R"(,"time":"x","quality":"good"})"), value);
  }

  std::unique_ptr<Program> program = std::make_unique<Program>(source, "");
};

struct Case {
  const char* name;
  std::string one;
  std::string other;
};

TEST_F(MqttValues, EachTypeTravelsBothWays) {
  for (const auto& [name, literal, json] : std::vector<Case>{
           {"b", "TRUE", "true"},
           {"lamp", "TRUE", "true"},
           {"i", "-32768", "-32768"},
           {"w", "16#FFFF", "65535"},
           {"l", "9007199254740991", "9007199254740991"},
           {"l", "9007199254740992", R"("9007199254740992")"},
           {"l", "-9223372036854775808", R"("-9223372036854775808")"},
           {"ul", "18446744073709551615", R"("18446744073709551615")"},
           {"r", "0.1", "0.1"},
           {"r", "-0.0", "-0.0"},
           {"r", "NaN", R"("NaN")"},
           {"lr", "-Inf", R"("-Inf")"},
           {"lr", "1.5E300", "1.5E+300"},
           {"t", "T#1s500ms", R"("T#1s500ms")"},
           {"day", "D#2024-02-29", R"("D#2024-02-29")"},
           {"clock", "TOD#08:00:00.5", R"("TOD#08:00:00.5")"},
           {"stamp", "DT#2024-02-29-08:30:00", R"("DT#2024-02-29-08:30:00")"},
           {"mode", "busy", R"("busy")"},
           {"s", R"('"\$$$'$N')", R"("\"\\$'\u000a")"},
           {"s", "'Öl€'", R"("Öl€")"},
           {"s", "'$C2$9B'", R"("\u009b")"},
           {"s", "'a$FF'", R"({"codes":[97,255]})"},
           {"ws", R"("a😀")", R"("a😀")"},
           {"ws", R"("$D800")", R"({"codes":[55296]})"},
           {"c", "'$00'", R"("\u0000")"},
           {"c", "'$E4'", R"({"codes":[228]})"},
           {"wc", R"("ä")", R"("ä")"},
           {"grid", "[1, 2, 3, 4, 5, -6]", "[[1,2,3],[4,5,-6]]"},
           {"points", "[(x := 1, y := 2), (x := 3, y := 4)]", R"([{"x":1,"y":2},{"x":3,"y":4}])"},
           {"tagged", "(value := 7, quality := 'poor')", R"({"value":7,"quality":"poor"})"},
       }) {
    SCOPED_TRACE(literal);
    expect_both_ways(name, literal, json);
  }
}

TEST_F(MqttValues, TheStringsOfCodesysAreConverted) {
  program = std::make_unique<Program>(source, "[project]\ndialect = 'codesys'");
  expect_both_ways("s", "'$E4$80$81'", R"("ä€\u0081")");
  EXPECT_THAT(take("s", R"("Ж")"), HasSubstr("only the characters of Windows-1252, and not U+0416"));
  EXPECT_THAT(take("t", R"("T#1us")"), HasSubstr("it counts whole milliseconds"));
}

TEST_F(MqttValues, AnyBytesComeBackAsTheyWere) {
  std::mt19937_64 random(7);
  for (int round = 0; round < 300; ++round) {
    for (const char* const name : {"l", "ul", "r", "lr", "t", "stamp", "c", "wc", "s", "ws", "grid"}) {
      const runtime::Variable variable = program->variable(std::string("main.") + name);
      const std::span bytes = std::span(program->state).subspan(variable.location.offset, variable.type->size);
      std::ranges::generate(bytes, [&] { return static_cast<std::byte>(random() >> (random() % 4 == 0 ? 57 : 0)); });
      if (name == std::string("s") || name == std::string("ws")) {
        std::ranges::fill(bytes.last(2), std::byte{});
      }
      const std::string value = program->get(variable.path);
      const std::string json = json_of(name);
      std::ranges::fill(bytes, std::byte{});
      ASSERT_EQ(take(name, json), value) << json;
    }
  }
}

TEST_F(MqttValues, OtherSpellingsOfTheSameValueAreTaken) {
  for (const auto& [name, payload, value] : std::vector<Case>{
           {"i", "25.0", "25"},
           {"i", "-2.5e1", "-25"},
           {"i", "0.025E+3", "25"},
           {"i", "2500e-2", "25"},
           {"i", "0e99999999999", "0"},
           {"i", "\xEF\xBB\xBF 26\r\n", "26"},
           {"i", std::string("27\0", 3), "27"},
           {"i", R"({"Value": 28, "Quality": "Good", "unit": "mm"})", "28"},
           {"l", "9007199254740993", "9007199254740993"},
           {"l", "9007199254740993.0", "9007199254740993"},
           {"b", "1", "TRUE"},
           {"r", "3", "3.0"},
           // Just above the middle between two REALs, and exactly on it as an LREAL.
           {"r", "1.00000005960464477539062500001", "1.0000001"},
           {"mode", "5", "busy"},
           {"mode", R"("IDLE")", "idle"},
           {"t", R"("500ms")", "T#500ms"},
           {"point", R"({"Y":2,"X":1})", "(x := 1, y := 2)"},
       }) {
    EXPECT_EQ(take(name, payload), value) << payload;
  }
}

TEST_F(MqttValues, WhatDoesNotFitIsRefusedAndChangesNothing) {
  for (const auto& [name, payload, cause] : std::vector<Case>{
           {"i", "32768", "its range is -32768 to 32767"},
           {"u", "-1", "its range is 0 to 255"},
           {"few", "10", "its range is 0 to 9"},
           {"ul", "18446744073709551616", "is not a value for 'main.ul'"},
           {"i", "1e300", "is not a value for 'main.i'"},
           {"i", "1.5", "takes a whole number"},
           {"i", "1.00000000000000000001", "takes a whole number"},
           {"i", "1e-99999", "takes a whole number"},
           {"i", R"("5")", "takes a whole number"},
           {"i", "true", "takes a whole number"},
           {"i", "null", "takes a whole number"},
           {"l", R"("16#FF")", "takes a whole number"},
           {"l", R"("")", "is not a value for 'main.l'"},
           {"b", "2", "takes true or false"},
           {"b", R"("true")", "takes true or false"},
           {"r", "1e39", "REAL cannot hold"},
           {"r", "1e-60", "REAL cannot hold"},
           {"lr", "1e999", "a number that no type can hold"},
           {"r", R"("1.5")", "takes a number"},
           {"t", "500", "its literal in double quotes"},
           {"day", R"("D#2023-02-29")", "no such day"},
           {"mode", "1", "the name or the number of one of its values"},
           {"mode", R"("sleep")", "no value of that name"},
           {"s", R"("1234567")", "it holds 6 bytes, not 7"},
           {"s", R"("€€a")", "it holds 6 bytes, not 7"},
           {"s", R"("a\u0000b")", "a zero character"},
           {"s", R"({"codes":[256]})", "codes from 0 to 255"},
           {"s", "5", "text in double quotes"},
           {"s", "hello", "not JSON"},
           {"s", "\"\xFF\"", "not JSON in UTF-8"},
           {"c", R"("ä")", "exactly one byte"},
           {"grid", "[[1,2,3],[4,5]]", "takes a list of 3"},
           {"grid", "[[1,2,3],[4,5,600]]", "'main.grid[2,2]'"},
           {"point", R"({"x":1})", "'y' is missing"},
           {"point", R"({"x":1,"y":2,"z":3})", "no further 'z'"},
           {"point", R"({"x":1,"y":2,"X":3})", "no further 'X'"},
           {"tagged", R"({"value":70000,"quality":""})", "its range is -32768 to 32767"},
           {"i", R"({"value":1,"value":2})", "'value' twice"},
           {"i", "1 2", "not JSON"},
           {"i", std::string("1\0 2", 4), "a zero byte"},
           {"i", std::string(100'000, '['), "nested deeper than 32 levels"},
           {"i", std::string(io::mqtt::max_payload, ' ') + "1", "larger than the limit of 1048576 bytes"},
       }) {
    EXPECT_THAT(take(name, payload), testing::AllOf(testing::StartsWith("refused"), HasSubstr(cause)));
  }
  EXPECT_THAT(program->state, testing::Each(std::byte{}));
}

}  // namespace
}  // namespace takt::mqtt_tests

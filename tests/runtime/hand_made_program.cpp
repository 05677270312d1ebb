#include "tests/runtime/hand_made_program.hpp"

#include <sys/utsname.h>

#include <cstddef>
#include <span>

#include "text/decoding.hpp"

namespace takt::runtime::hand_made {
namespace {

using namespace iec_lib;

SymbolTable make_symbols() {
  SymbolTable symbols;
  const auto type = [&](TypeDescription description) {
    symbols.types.push_back(std::move(description));
    return static_cast<std::uint32_t>(symbols.types.size() - 1);
  };
  const std::uint32_t boolean = type({"BOOL", ValueKind::boolean, 1});
  const std::uint32_t integer = type({"INT", ValueKind::signed_integer, 2});
  const std::uint32_t double_integer = type({"DINT", ValueKind::signed_integer, 4});
  const std::uint32_t byte = type({"BYTE", ValueKind::bit_string, 1});
  const std::uint32_t pump =
      type({.name = "Pump",
            .kind = ValueKind::block,
            .size = sizeof(Pump),
            .members = {{"ENO", boolean, {0}, Storage::inside, Section::internal},
                        {"running", boolean, {offsetof(Pump, running)}},
                        {"speed", integer, {offsetof(Pump, speed)}},
                        {"tank", integer, {offsetof(Pump, tank)}, Storage::bound, Section::in_out},
                        {"valve", boolean, {}, Storage::placed}}});
  const std::vector<Symbol> members{
      {"ENO", boolean, {0}, Storage::inside, Section::internal},
      {"flag", boolean, {offsetof(Main, flag)}},
      {"small", type({"SINT", ValueKind::signed_integer, 1}), {offsetof(Main, small)}},
      {"percent", type({"Percent", ValueKind::unsigned_integer, 1, false, Bounds{1, 100}}), {offsetof(Main, percent)}},
      {"count", integer, {offsetof(Main, count)}},
      {"colour",
       type({"Colour", ValueKind::enumeration, 2, false, {}, {{"Red", 0}, {"Green", -5}}}),
       {offsetof(Main, colour)}},
      {"huge", type({"ULINT", ValueKind::unsigned_integer, 8}), {offsetof(Main, huge)}},
      {"ratio", type({"REAL", ValueKind::real, 4}), {offsetof(Main, ratio)}},
      {"pointer",
       type({.name = "REF_TO INT", .kind = ValueKind::reference, .size = 4, .element = integer}),
       {offsetof(Main, pointer)}},
      {"precise", type({"LREAL", ValueKind::real, 8}), {offsetof(Main, precise)}},
      {"delay", type({"TIME", ValueKind::duration, 8}), {offsetof(Main, delay)}},
      {"day", type({"DATE", ValueKind::date, 8}), {offsetof(Main, day)}},
      {"clock", type({"LTOD", ValueKind::time_of_day, 8, true}), {offsetof(Main, clock)}},
      {"stamp", type({"DT", ValueKind::date_and_time, 8}), {offsetof(Main, stamp)}},
      {"label", type({"STRING[8]", ValueKind::string, 9}), {offsetof(Main, label)}},
      {"letter", type({"CHAR", ValueKind::character, 1}), {offsetof(Main, letter)}},
      {"wide", type({"WSTRING[4]", ValueKind::wide_string, 10}), {offsetof(Main, wide)}},
      {"grid",
       type(
           {.name = "Grid", .kind = ValueKind::array, .size = 12, .element = integer, .dimensions = {{1, 2}, {-1, 1}}}),
       {offsetof(Main, grid)}},
      {.name = "limit", .type = integer, .location = {offsetof(Main, limit)}, .constant = true},
      {"pumps",
       type({.name = "Pumps",
             .kind = ValueKind::array,
             .size = sizeof(Main::pumps),
             .element = pump,
             .dimensions = {{1, 2}}}),
       {offsetof(Main, pumps)}},
      {"lamp", boolean, {offsetof(State, outputs), 1}, Storage::absolute}};
  const std::uint32_t main = type({.name = "Main", .kind = ValueKind::block, .size = sizeof(Main), .members = members});

  symbols.roots = {{"main", main, {offsetof(State, main)}, Storage::absolute, Section::global},
                   {"Level", double_integer, {offsetof(State, level)}, Storage::absolute, Section::global, false, true},
                   {"cpu1.counter", double_integer, {offsetof(State, counter)}, Storage::absolute, Section::global}};
  symbols.located = {{"", "%IB0", byte, {offsetof(State, inputs)}},
                     {"", "%QB0", byte, {offsetof(State, outputs)}},
                     {"main.pumps[1].valve", "%QX1.0", boolean, {offsetof(State, outputs) + 1, 0}},
                     {"main.pumps[2].valve", "%QX1.7", boolean, {offsetof(State, outputs) + 1, 7}}};
  symbols.access_paths = {{"gauge", double_integer, {offsetof(State, level)}, false},
                          {"setpoint", double_integer, {offsetof(State, level)}, true}};
  return symbols;
}

}  // namespace

Bundle make_bundle() {
  utsname system{};
  uname(&system);
  const std::string file = text::read_bytes(TAKT_HAND_MADE_CODE, max_bundle_size);
  const auto code = std::as_bytes(std::span(file));
  ProgramDescription description{.architecture = system.machine,
                                 .state_size = sizeof(State),
                                 .areas = {{{offsetof(State, inputs), area_size},
                                            {offsetof(State, outputs), area_size},
                                            {offsetof(State, memory), 16}}},
                                 .symbols = make_symbols(),
                                 .tasks = {{"cycle", "count", std::chrono::milliseconds(10)}},
                                 .plant_entry = "plant",
                                 .files = {"main.st", "library.st"},
                                 .sites = {{0, 2, 3, "index {signed} is out of range"}}};
  Bundle bundle{"hand_made", {std::move(description), {code.begin(), code.end()}}};
  bundle.sources.emplace_back("main.st", "first line\n  table[i] := 1;\n");
  return bundle;
}

}  // namespace takt::runtime::hand_made

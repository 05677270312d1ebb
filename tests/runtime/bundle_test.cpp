#include <gmock/gmock.h>
#include <openssl/sha.h>

#include <cstring>

#include "iec_lib/contract/architecture.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/output_file.hpp"
#include "tests/runtime/hand_made_program.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ProgramDescription;
using support::input_error_of;
using testing::HasSubstr;

std::string refusal_of(const std::string& bytes) {
  return input_error_of([&] { decode_bundle(bytes, "app.plc"); });
}

/// Lays a file out as docs/formats.md says.
std::string frame(std::uint32_t format, const std::string& manifest) {
  const auto manifest_size = static_cast<std::uint32_t>(manifest.size());
  const std::uint64_t file_size = 24 + manifest.size() + 32;
  std::string bytes = "\x89TAKT\r\n\x1A" + std::string(16, 0) + manifest;
  std::memcpy(&bytes[8], &format, 4);
  std::memcpy(&bytes[12], &manifest_size, 4);
  std::memcpy(&bytes[16], &file_size, 8);
  std::array<unsigned char, 32> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return bytes.append(digest.begin(), digest.end());
}

iec_lib::TypeDescription& type_named(ProgramDescription& program, std::string_view name) {
  return *std::ranges::find(program.symbols.types, name, &iec_lib::TypeDescription::name);
}

TEST(Bundle, KeepsEverythingButTheTests) {
  Bundle original = hand_made::make_bundle();
  original.program.description.addressing = iec_lib::Addressing::word;
  original.program.description.tasks.push_back({"event", "a", {}, 3, iec_lib::Location{0, 0}});
  original.program.description.tests.push_back({"test", "b"});
  const std::string bytes = encode_bundle(original);
  Bundle copy = decode_bundle(bytes, "app.plc");
  ProgramDescription& program = copy.program.description;

  EXPECT_EQ(encode_bundle(copy), bytes);
  EXPECT_EQ(copy.name, "hand_made");
  EXPECT_EQ(copy.program.code, original.program.code);
  EXPECT_EQ(copy.sources.at(0).name(), "main.st");
  EXPECT_EQ(copy.sources.at(0).content(), original.sources[0].content());
  EXPECT_EQ(program.addressing, iec_lib::Addressing::word);
  EXPECT_EQ(program.tasks.at(0).interval, std::chrono::milliseconds(10));
  EXPECT_FALSE(program.tasks.at(0).trigger);
  EXPECT_EQ(program.tasks.at(1).trigger, (iec_lib::Location{0, 0}));
  EXPECT_EQ(program.tasks.at(1).priority, 3U);
  EXPECT_TRUE(program.symbols.roots.at(1).retain);
  EXPECT_EQ(type_named(program, "Percent").range, (iec_lib::Bounds{1, 100}));
  EXPECT_EQ(type_named(program, "Colour").enumerators.at(1).value, -5);
  EXPECT_TRUE(type_named(program, "LTOD").long_form);
  EXPECT_EQ(type_named(program, "Pump").members.at(3).storage, iec_lib::Storage::bound);
  EXPECT_TRUE(program.tests.empty());
}

TEST(Bundle, AChangeOfAnyByteIsNoticed) {
  Bundle bundle = hand_made::make_bundle();
  bundle.program.code.resize(16);
  const std::string bytes = encode_bundle(bundle);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ 0x04);
    ASSERT_THAT(refusal_of(damaged), testing::ContainsRegex("E701.*(damaged|truncated|not a Takt bundle)")) << at;
  }
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    ASSERT_THAT(refusal_of(bytes.substr(0, size)), HasSubstr("truncated")) << size;
  }
  EXPECT_THAT(refusal_of(bytes + "\n"), HasSubstr("damaged"));
  EXPECT_THAT(refusal_of(""), HasSubstr("app.plc: error[E701]: this is not a Takt bundle"));
}

TEST(Bundle, ANewerFormatOrAnotherArchitectureIsRefused) {
  EXPECT_THAT(refusal_of(frame(2, "anything")), HasSubstr("too new: it has format 2"));
  Bundle bundle = hand_made::make_bundle();
  bundle.program.description.architecture = "vax";
  EXPECT_THAT(refusal_of(encode_bundle(bundle)), HasSubstr("built for the architecture vax"));
}

TEST(Bundle, CodeRunsOnItsLevelOfAnArchitectureAndThoseAbove) {
  const std::array levels{"x86_64", "x86_64_v2", "x86_64_v3", "x86_64_v4"};
  for (std::size_t code = 0; code < levels.size(); ++code) {
    for (std::size_t machine = 0; machine < levels.size(); ++machine) {
      EXPECT_EQ(iec_lib::runs_on(levels.at(code), levels.at(machine)), code <= machine) << code << " on " << machine;
    }
    EXPECT_FALSE(iec_lib::runs_on(levels.at(code), "aarch64"));
    EXPECT_FALSE(iec_lib::runs_on("aarch64", levels.at(code)));
  }
  EXPECT_TRUE(iec_lib::runs_on("aarch64", "aarch64"));
}

TEST(Bundle, CodeForABetterProcessorIsRefused) {
  Bundle bundle = hand_made::make_bundle();
  bundle.program.description.architecture = iec_lib::native_architecture();
  EXPECT_NO_THROW(decode_bundle(encode_bundle(bundle), "app.plc"));
  bundle.program.description.architecture = iec_lib::baseline_architecture() + "_v9";
  EXPECT_THAT(refusal_of(encode_bundle(bundle)), HasSubstr("build it without --cpu"));
}

TEST(Bundle, AManifestOfTheWrongFormIsRefused) {
  EXPECT_THAT(refusal_of(frame(1, "{")), HasSubstr("not a JSON object"));
  EXPECT_THAT(refusal_of(frame(1, std::string(1'000'000, '['))), HasSubstr("not a JSON object"));
  EXPECT_THAT(refusal_of(frame(1, "{}")), HasSubstr("'name' has a wrong value"));
  for (const std::string field : {R"("state_size":4294967296)", R"("state_size":-1)", R"("state_size":1.5)",
                                  R"("addressing":"other")", R"("roots":{})", R"("roots":[{"bit":256}])"}) {
    EXPECT_THAT(refusal_of(frame(1, R"({"name":"x","program":{)" + field + "}}")), HasSubstr("has a wrong value"));
  }
}

TEST(Bundle, ADescriptionThatPointsOutsideItselfIsRefused) {
  using Damage = void (*)(ProgramDescription&);
  for (const auto& [damage, message] : std::initializer_list<std::pair<Damage, const char*>>{
           {[](ProgramDescription& p) { p.state_size = p.symbols.roots[0].location.offset + 1; },
            "'main' lies outside"},
           {[](ProgramDescription& p) { p.areas[1].offset = UINT32_MAX; }, "'process image' lies outside"},
           {[](ProgramDescription& p) { p.areas[1].offset -= 64; }, "'process image' has a wrong layout"},
           {[](ProgramDescription& p) {
              p.tasks[0].written_outputs = {{p.areas[2].offset - 1, 2}};
            },
            "output outside"},
           {[](ProgramDescription& p) { p.symbols.roots[1].type = 999; }, "'Level' has an unknown type"},
           {[](ProgramDescription& p) { p.symbols.located[2].location.bit = 8; }, "wrong bit number"},
           {[](ProgramDescription& p) { p.symbols.located[0].site = 1; }, "unknown place"},
           {[](ProgramDescription& p) { p.symbols.access_paths[0].location.offset = p.state_size; },
            "'gauge' lies outside"},
           {[](ProgramDescription& p) { type_named(p, "INT").size = 3; }, "'INT' has a wrong size"},
           {[](ProgramDescription& p) { type_named(p, "Grid").dimensions[0].high = 3; }, "'Grid' has a wrong size"},
           {[](ProgramDescription& p) { type_named(p, "Grid").dimensions[0].low = INT64_MIN; }, "wrong bounds"},
           {[](ProgramDescription& p) { type_named(p, "Pump").members[2].location.offset = 7; },
            "'speed' lies outside"},
           {[](ProgramDescription& p) { type_named(p, "Main").members[0].type = p.symbols.roots[0].type; },
            "contains itself"},
           {[](ProgramDescription& p) { p.tasks[0].trigger = {p.state_size}; }, "trigger outside"},
           {[](ProgramDescription& p) { p.tasks[0].interval *= -1; }, "negative interval"},
           {[](ProgramDescription& p) { p.sites[0].file = 2; }, "unknown file"}}) {
    Bundle bundle = hand_made::make_bundle();
    damage(bundle.program.description);
    EXPECT_THAT(refusal_of(encode_bundle(bundle)), HasSubstr(message));
  }
}

TEST(Bundle, TaskSettingsAreStoredAndChecked) {
  using namespace std::chrono_literals;
  Bundle bundle = hand_made::make_bundle();
  iec_lib::TaskDescription& task = bundle.program.description.tasks[0];
  for (const auto& [interval, watchdog] : {std::pair{0ms, 500ms}, {10ms, 500ms}, {200ms, 2000ms}, {1h, 5000ms}}) {
    task.interval = interval;
    EXPECT_EQ(settings_of(bundle, task).watchdog, watchdog);
  }
  bundle.task_settings = {{"cycle", 20ms, 0}};
  const TaskSettings stored = settings_of(decode_bundle(encode_bundle(bundle), "app.plc"), task);
  EXPECT_EQ(stored.watchdog, 20ms);
  EXPECT_EQ(stored.cpu, 0U);

  for (const auto& [settings, message] : {std::pair<TaskSettings, const char*>{{"other"}, "is not a task"},
                                          {{"cycle", 0s}, "wrong watchdog"},
                                          {{"cycle", 1s, highest_cpu + 1}, "wrong processor"}}) {
    bundle.task_settings = {settings};
    EXPECT_THAT(refusal_of(encode_bundle(bundle)), HasSubstr(message));
  }
}

TEST(OutputFile, ReplacesTheFileInsteadOfWritingIntoIt) {
  const support::ScratchFolder folder;
  folder.write("app.plc", "old");
  create_hard_link(folder / "app.plc", folder / "reader");
  create_symlink(folder / "app.plc", folder / "link");
  write_file(folder / "link", "new");
  EXPECT_EQ(folder.read("app.plc"), "new");
  EXPECT_EQ(folder.read("reader"), "old");
  EXPECT_TRUE(is_symlink(folder / "link"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 3);
}

TEST(OutputFile, FailuresAreReported) {
  const support::ScratchFolder folder;
  EXPECT_THAT(input_error_of([&] { write_file(folder / "absent/app.plc", "x"); }), HasSubstr("No such file"));
  EXPECT_THAT(input_error_of([&] { write_file(folder.path(), "x"); }), HasSubstr("Is a directory"));
  OutputStream full("/dev/full");
  full.write("x");
  EXPECT_THAT(input_error_of([&] { full.flush(); }), HasSubstr("No space left"));
  full.write("x");
  EXPECT_THAT(input_error_of([&] { full.close(); }), HasSubstr("No space left"));
}

}  // namespace
}  // namespace takt::runtime

#include <fcntl.h>
#include <sys/socket.h>

#include <random>
#include <thread>

#include "runtime/bundle/checksum.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/crypto/signing.hpp"
#include "runtime/replay/confinement.hpp"
#include "runtime/replay/log_reader.hpp"
#include "tests/recorder/recorded_controller.hpp"
#include "tests/support/input_error.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* rebuilt = "compiling the recording's sources";

std::string counting_by(const std::string& step, const std::string& more = "") {
  return "PROGRAM Control VAR " + more + " count : DINT; lamp AT %QX0.0 : BOOL; END_VAR count := count + " + step +
         "; lamp := count > 2; END_PROGRAM" + every("1ms");
}

/// A recording of a counter, and a key that is not the controller's.
class StrangeRecording : public RecordedController {
 protected:
  StrangeRecording() {
    takt(0, {"load", build("counter", counting_by("1"))});
    takt(0, {"force", "%MB0", "1"});
    EXPECT_TRUE(grows("main.count"));
    file = save();
    recording = runtime::decode_recording(folder.read(file), file);
    folder.write("stranger.pub", runtime::public_pem_of(key).value());
  }

  std::string forge() const {
    folder.write("forged.taktrec",
                 encode_recording(recording.bundle, recording.flight, recording.fault, recording.time, key));
    return "forged.taktrec";
  }

  Outcome third_scan(int exit_status, const std::string& name, Arguments more = {}) const {
    more.insert(more.begin(), {"replay", name, "--watch", "main.count", "--from", "3", "--to", "3", "--inexact"});
    return takt(exit_status, more);
  }

  static auto counts(const std::string& value) { return ElementsAre(ElementsAre("3", testing::_, value)); }

  const std::string key = runtime::make_signing_key();
  std::string file;
  runtime::Recording recording;
};

TEST_F(StrangeRecording, ItsCodeRunsOnlyIfItsKeyIsTrusted) {
  EXPECT_THAT(third_scan(0, file, {"--trust", "plc/recorder.pub"}).err, Not(HasSubstr(rebuilt)));
  recording.bundle.program.code = runtime::read_bundle(folder / build("other", counting_by("7"))).program.code;
  for (const Arguments& trust : {Arguments(), Arguments{"--trust", "plc/recorder.pub"}}) {
    const Outcome replay = third_scan(0, forge(), trust);
    EXPECT_THAT(rows_of(replay), counts("3"));
    EXPECT_THAT(replay.err, HasSubstr(rebuilt));
  }
  const Outcome trusted = third_scan(1, forge(), {"--trust", "stranger.pub"});
  EXPECT_THAT(rows_of(trusted), counts("21"));
  EXPECT_THAT(trusted.err, testing::ContainsRegex("scan 1 at T#[0-9a-z]+ is the first that differs"));
  EXPECT_THAT(third_scan(1, file, {"--trust", "counter.st"}).err, HasSubstr("not a public Ed25519 key"));
}

TEST_F(StrangeRecording, ASignatureDoesNotOutliveAChange) {
  std::string bytes = folder.read(file);
  bytes.resize(bytes.size() - runtime::checksum_size);
  bytes[bytes.find("\177ELF") + 20] ^= 1;
  folder.write("edited.taktrec", bytes + runtime::checksum(bytes));
  EXPECT_THAT(third_scan(1, "edited.taktrec", {"--trust", "plc/recorder.pub"}).err, HasSubstr("damaged"));

  bytes = folder.read(file);
  bytes.resize(bytes.size() - runtime::checksum_size);
  bytes[bytes.find(R"("time":")") + 8] = '1';
  folder.write("edited.taktrec", bytes + runtime::checksum(bytes));
  EXPECT_THAT(third_scan(0, "edited.taktrec", {"--trust", "plc/recorder.pub"}).err,
              AllOf(HasSubstr("none of the trusted keys"), HasSubstr(rebuilt)));
}

TEST_F(StrangeRecording, OneOfAnotherMachineOrReleaseIsCompiledForThis) {
  recording.bundle.program.description.architecture = "vax";
  EXPECT_THAT(third_scan(0, forge(), {"--trust", "stranger.pub"}).err,
              AllOf(HasSubstr("for another processor"), HasSubstr("all ")));

  // As if this release put the variables elsewhere.
  recording.bundle.sources = {{"counter.st", counting_by("1", "ahead : ARRAY[1..9] OF LINT;")}};
  const Outcome moved = third_scan(0, forge());
  EXPECT_THAT(rows_of(moved), counts("3"));
  EXPECT_THAT(moved.err, HasSubstr("only outputs are compared"));

  recording.bundle.recipe.reset();
  EXPECT_THAT(third_scan(1, forge()).err, AllOf(HasSubstr("an older release built it"), HasSubstr("--trust")));
}

TEST_F(StrangeRecording, ASnapshotThatTheScansDoNotLeadToIsADifference) {
  const iec_lib::SymbolTable& symbols = recording.bundle.program.description.symbols;
  const iec_lib::Symbol& main = *std::ranges::find(symbols.roots, "main", &iec_lib::Symbol::name);
  const iec_lib::Symbol& count = *std::ranges::find(symbols.types[main.type].members, "count", &iec_lib::Symbol::name);
  recording.flight.segments.back().snapshot[main.location.offset + count.location.offset + 3 - runtime::image_size] = 1;
  EXPECT_THAT(third_scan(1, forge()).err,
              testing::ContainsRegex("the snapshot after scan .* main.count is [0-9]+, and was recorded as 167"));
}

TEST_F(StrangeRecording, ADamagedFileIsRefusedWithItsCause) {
  const std::string bytes = folder.read(file);
  const auto error_at = [](const std::string& content) {
    return support::input_error_of([&] { runtime::decode_recording(content, "a.taktrec"); });
  };
  EXPECT_THAT(error_at(""), HasSubstr("a.taktrec: error[E701]: this is not a Takt recording"));
  EXPECT_THAT(error_at(folder.read("counter.plc")), HasSubstr("not a Takt recording"));
  EXPECT_THAT(error_at(bytes.substr(0, 1000)), HasSubstr("truncated"));
  EXPECT_THAT(error_at(bytes + "x"), HasSubstr("checksum"));
  std::string newer = bytes.substr(0, bytes.size() - runtime::checksum_size);
  newer[8] = 2;
  EXPECT_THAT(error_at(newer + runtime::checksum(newer)), HasSubstr("too new"));
  recording.flight.legend.slices[0][0].back().size = recording.bundle.program.description.state_size;
  EXPECT_THAT(error_at(folder.read(forge())), HasSubstr("out of range"));
}

TEST_F(StrangeRecording, NoChangeToALogEndsAReplayWithoutAWord) {
  std::mt19937 random(10);
  std::string& log = recording.flight.segments.front().log;
  const std::string whole = log;
  for (int trial = 0; trial < 40; ++trial) {
    log = whole;
    log[random() % (trial % 2 == 0 ? 60 : log.size())] = static_cast<char>(random());
    log.resize(log.size() - (trial % 10 == 0 ? 1 : 0));
    const Outcome replay = TaktProcess(folder.path(), {"replay", forge(), "--trust", "stranger.pub", "--last"}).wait();
    ASSERT_THAT(replay.status, testing::AnyOf(0, 1)) << trial;
    ASSERT_THAT(replay.err, testing::ContainsRegex("agree|differs|E701")) << trial;
  }
}

TEST(Confinement, LeavesThreadsAndOpenFilesButNoWayOut) {
  const auto confined = [] {
    bool has_run = false;
    const bool is_confined = runtime::confine_process();
    std::jthread([&] { has_run = true; }).join();
    const bool is_shut = open("/dev/null", O_RDONLY) < 0 && socket(AF_UNIX, SOCK_STREAM, 0) < 0 && fork() < 0 &&
                         kill(getppid(), 0) < 0 && execl("/bin/false", "false", nullptr) < 0;
    _exit(is_confined && has_run && is_shut && write(STDERR_FILENO, "shut", 4) == 4 ? 0 : 2);
  };
  EXPECT_EXIT(confined(), testing::ExitedWithCode(0), "shut");
}

TEST(SampleRecording, OfFormat1IsReplayed) {
  const std::string samples = std::filesystem::absolute("tests/recorder/samples");
  for (const Arguments& trust : {Arguments(), Arguments{"--trust", "format1.pub"}}) {
    Arguments arguments{"replay", "format1.taktrec", "--last", "--watch",
                        "main.count,main.sum,main.mode,main.label,main.reader.LEN"};
    arguments.insert(arguments.end(), trust.begin(), trust.end());
    const Outcome replay = TaktProcess(samples, arguments).wait();
    EXPECT_EQ(replay.status, 3) << replay.err;
    EXPECT_THAT(replay.out, testing::EndsWith(",300,45150,2,'oak',3\n"));
    EXPECT_THAT(replay.err, AllOf(HasSubstr("scans agree"), HasSubstr("fault: division by zero")));
  }
}

}  // namespace
}  // namespace takt::cli

#include "runtime/retain/retain_store.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

#include "runtime/bundle/checksum.hpp"
#include "tests/runtime/transfer/compiled_plc.hpp"
#include "tests/support/scratch_folder.hpp"
#include "text/decoding.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const text::InputError& error) {
    return render(error.diagnostic());
  }
  return "no error";
}

class RetainFiles : public testing::Test {
 protected:
  void save(int count) {
    plc.write("main.count", std::to_string(count));
    image.capture(plc.state(), count * 1s);
    store.save(image);
  }

  /// The count, which is -1 if nothing was stored.
  int restore() {
    plc.write("main.count", "-1");
    const RetainStore::Restored restored = store.restore(plc.description(), plc.state());
    warnings = restored.warnings;
    const int count = std::stoi(plc.read("main.count"));
    EXPECT_EQ(restored.clock, std::max(count, 0) * 1s);
    return count;
  }

  std::string content(const std::filesystem::path& name) const {
    return text::read_bytes(folder / name.string(), text::max_text_file_size);
  }
  void replace(const char* name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }
  static std::string resealed(std::string bytes) {
    bytes.resize(bytes.size() - checksum_size);
    return bytes + checksum(bytes);
  }

  /// Saves in a child process, which is killed on entering or leaving its `stops`th system call. False if it ended
  /// first.
  bool save_until_killed(int count, int stops) {
    const pid_t child = fork();
    if (child == 0) {
      if (ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) != 0 || raise(SIGSTOP) != 0) {
        _exit(2);
      }
      _exit(error_of([&] { save(count); }) == "no error" ? 0 : 1);
    }
    int status = 0;
    while (waitpid(child, &status, 0) == child && WIFSTOPPED(status) && stops-- > 0) {
      ptrace(PTRACE_SYSCALL, child, nullptr, nullptr);
    }
    if (!WIFSTOPPED(status)) {
      EXPECT_EQ(status, 0);
      return false;
    }
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    return true;
  }

  CompiledPlc plc{program("VAR RETAIN count : DINT; END_VAR VAR scratch : INT; END_VAR"), compiler::Goal::check};
  RetainedImage image{plc.description()};
  support::ScratchFolder folder;
  RetainStore store{folder.path()};
  std::vector<std::string> warnings;
};

TEST_F(RetainFiles, ANewFolderHasNothingToRestoreOrKeep) {
  EXPECT_EQ(restore(), -1);
  EXPECT_EQ(store.keep_what_is_lost(plc.description()), "");
  EXPECT_EQ(store.set_aside(), "");
  EXPECT_EQ(store.to_text(), "");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(RetainFiles, DescribeOnlyWhatIsRetained) {
  save(1);
  EXPECT_EQ(store.to_text(), "main.count := 1;\n");
  EXPECT_THAT(content("retained.dat"), testing::Not(HasSubstr("scratch")));
}

TEST_F(RetainFiles, AnyDamageLeadsToThePreviousCopyWithAWarning) {
  save(1);
  save(2);
  const std::string good = content("retained.dat");
  EXPECT_EQ(restore(), 2);
  EXPECT_THAT(warnings, IsEmpty());
  for (std::size_t at = 0; at < good.size(); ++at) {
    std::string flipped = good;
    flipped[at] ^= 2;
    for (const std::string& damaged : {flipped, good.substr(0, at)}) {
      replace("retained.dat", damaged);
      ASSERT_EQ(restore(), 1);
      ASSERT_THAT(warnings, ElementsAre(HasSubstr("retained.dat is damaged")));
    }
  }
  remove(folder / "retained.dat");
  EXPECT_EQ(restore(), 1);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("retained.dat is missing")));
}

TEST_F(RetainFiles, ADescriptionIsCheckedDespiteItsChecksum) {
  save(1);
  const std::string good = content("retained.dat");
  for (const auto& [right, wrong] :
       {std::pair{R"("size":4})", R"("size":3})"}, std::pair{R"("offset":4)", R"("offset":0)"},
        std::pair{R"("type":1)", R"("type":7)"}, std::pair{R"("roots":[)", R"("roots":{)"}}) {
    std::string bytes = good;
    bytes.replace(bytes.find(right), std::strlen(right), wrong);
    replace("retained.dat", resealed(bytes));
    EXPECT_THAT(error_of([&] { restore(); }), HasSubstr("retained.dat is damaged")) << wrong;
  }
}

TEST_F(RetainFiles, ADamagedFileNeverReplacesTheGoodOne) {
  save(1);
  save(2);
  replace("retained.dat", "rubbish");
  save(3);
  EXPECT_EQ(restore(), 3);
  replace("retained.dat", "");
  EXPECT_EQ(restore(), 1);
}

TEST_F(RetainFiles, WithoutAGoodCopyOnlyAColdStartGoesOn) {
  save(1);
  save(2);
  replace("retained.dat", "newer");
  replace("retained.old", "older");
  EXPECT_THAT(error_of([&] { restore(); }), AllOf(HasSubstr("E706"), HasSubstr("no good copy")));
  std::filesystem::path first = store.set_aside();
  EXPECT_EQ(restore(), -1);
  save(3);
  EXPECT_NE(store.set_aside(), first);
  EXPECT_EQ(content(first), "newer");
  EXPECT_EQ(content(first.replace_extension(".old")), "older");
}

TEST_F(RetainFiles, ANewerFormatIsRefusedAndLeftAlone) {
  save(1);
  save(2);
  std::string newer = content("retained.dat");
  newer[8] = 2;
  newer = resealed(newer);
  replace("retained.dat", newer);
  EXPECT_THAT(error_of([&] { restore(); }), HasSubstr("too new: it has format 2"));
  EXPECT_THAT(error_of([&] { save(3); }), HasSubstr("too new"));
  EXPECT_EQ(content("retained.dat"), newer);
}

TEST_F(RetainFiles, AFullDiskIsReportedAndLosesNothing) {
  save(1);
  save(2);
  std::filesystem::create_symlink("/dev/full", folder / "retained.new");
  EXPECT_THAT(error_of([&] { save(3); }), HasSubstr("No space left on device"));
  EXPECT_EQ(restore(), 2);

  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string error = error_of([&] { save(4); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(error, HasSubstr("File too large"));
  EXPECT_EQ(restore(), 2);
  save(5);
  EXPECT_EQ(restore(), 5);
}

TEST_F(RetainFiles, SurviveAKillAtEverySystemCall) {
  const std::vector<std::function<int()>> beginnings{[] { return -1; },
                                                     [&] {
                                                       save(1);
                                                       save(2);
                                                       return 2;
                                                     },
                                                     // As a kill between the two renames leaves it.
                                                     [&] {
                                                       save(1);
                                                       save(2);
                                                       rename(folder / "retained.dat", folder / "retained.new");
                                                       return 2;
                                                     }};
  for (const auto& begin : beginnings) {
    int kills = 0;
    for (bool is_killed = true; is_killed; ++kills) {
      store.set_aside();
      const int before = begin();
      is_killed = save_until_killed(3, kills);
      ASSERT_THAT(restore(), testing::AnyOf(is_killed ? before : 3, 3)) << kills;
      ASSERT_THAT(warnings, IsEmpty()) << kills;
    }
    EXPECT_GT(kills, 12);
  }
}

TEST_F(RetainFiles, TheSampleOfFormat1StillOpens) {
  const std::string samples = "tests/runtime/transfer/samples/";
  std::filesystem::copy_file(samples + "format1.dat", folder / "retained.dat");
  CompiledPlc sample(text::read_text(samples + "format1.st").content());
  const RetainStore::Restored restored = store.restore(sample.description(), sample.state());
  EXPECT_THAT(restored.changes, IsEmpty());
  EXPECT_EQ(restored.clock, 30ms);
  EXPECT_EQ(sample.read("total"), "3000000000");
  EXPECT_EQ(sample.read("main.recipes"), "[(name := '', dose := 0.0), (name := 'rye', dose := 1.5)]");
  EXPECT_EQ(sample.read("main.mode"), "automatic");
  EXPECT_EQ(sample.read("main.chosen"), "REF(main.recipes[2])");
  EXPECT_EQ(sample.read("%MB0"), "8");
  sample.clock = restored.clock;
  sample.scan();
  EXPECT_EQ(sample.read("main.cycle.run"), "(X := TRUE, T := T#30ms)");
  EXPECT_EQ(sample.read("main.cycle.lamp"), "TRUE");
  EXPECT_EQ(sample.read("main.soak.ET"), "T#30ms");
}

}  // namespace
}  // namespace takt::runtime

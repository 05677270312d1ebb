#include <gmock/gmock.h>
#include <unistd.h>

#include <mutex>

#include "runtime/bundle_file.hpp"
#include "runtime/controller/controller.hpp"
#include "runtime/folders.hpp"
#include "runtime/tasks/real_time.hpp"
#include "tests/runtime/hand_made_program.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::runtime {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

/// Stands in for the disk in `fsync`.
class Disk {
 public:
  static Disk& only() {
    static Disk disk;
    return disk;
  }

  bool sync(const fs::path& file) {
    const std::scoped_lock lock(mutex_);
    synced_.push_back(file);
    return !fails_ || !fails_(file);
  }

  std::vector<fs::path> take_synced() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(synced_, {});
  }

  void fail_if(std::function<bool(const fs::path&)> fails) {
    const std::scoped_lock lock(mutex_);
    fails_ = std::move(fails);
  }

 private:
  std::mutex mutex_;
  std::vector<fs::path> synced_;
  std::function<bool(const fs::path&)> fails_;
};

class Durability : public testing::Test {
 protected:
  Durability() { disk.take_synced(); }
  ~Durability() override { disk.fail_if(nullptr); }

  static std::string program(const std::string& name) {
    Bundle bundle = hand_made::make_bundle();
    bundle.name = name;
    return encode_bundle(bundle);
  }

  void start_process() {
    controller.emplace(ControllerOptions{.state_folder = root}, real_time);
    controller->resume();
  }

  /// The sync that comes just after a record with this text has taken its place.
  void fail_after_record_with(const std::string& text) {
    disk.fail_if([this, text](const fs::path& file) {
      return file == root && folder.read("controller.json").find(text) != std::string::npos;
    });
  }

  Disk& disk = Disk::only();
  support::ScratchFolder folder;
  const fs::path root = fs::canonical(folder.path());
  RealTime real_time;
  std::optional<Controller> controller;
};

TEST_F(Durability, EachNewFolderIsSyncedIntoItsParentAndOnlyTheLastIsPrivate) {
  EXPECT_FALSE(make_folder(root / "a/b/", 0700));
  EXPECT_THAT(disk.take_synced(), ElementsAre(root, root / "a"));
  EXPECT_EQ(status(root / "a/b").permissions(), fs::perms::owner_all);
  create_directory(root / "usual");
  EXPECT_EQ(status(root / "a").permissions(), status(root / "usual").permissions());

  EXPECT_FALSE(make_folder(root / "a/b"));
  EXPECT_THAT(disk.take_synced(), ElementsAre());
  folder.write("file", "");
  EXPECT_EQ(make_folder(root / "file/c"), std::errc::not_a_directory);
  disk.fail_if([](const fs::path& /*file*/) { return true; });
  EXPECT_EQ(make_folder(root / "c"), std::errc::io_error);
}

TEST_F(Durability, ANewStateFolderIsSynced) {
  controller.emplace(ControllerOptions{.state_folder = root / "plc"}, real_time);
  EXPECT_THAT(disk.take_synced(), ElementsAre(root, root / "plc"));
}

TEST_F(Durability, EachNewFileOfTheLogIsSyncedIntoItsFolderOnce) {
  Journal journal(root / "log", nullptr);
  journal.add(Severity::info, "", "first");
  journal.add(Severity::info, "", "second");
  EXPECT_THAT(disk.take_synced(), ElementsAre(root));
  resize_file(root / "log", std::size_t{1} << 20U);
  journal.add(Severity::info, "", "third");
  EXPECT_TRUE(exists(root / "log.1"));
  EXPECT_THAT(disk.take_synced(), ElementsAre(root));
}

TEST_F(Durability, TheLogSaysWhyItCannotBeOpened) {
  Journal journal(root / "log", nullptr);
  folder.write("log/file", "");
  journal.add(Severity::info, "", "first");
  EXPECT_THAT(journal.problem().value_or(""), HasSubstr("Is a directory"));
}

TEST_F(Durability, AStartThatASyncHasRefusedDoesNotHappenAtTheNextRestart) {
  start_process();
  controller->load(program("old"), {.stopped = true}, "test");
  fail_after_record_with("RUN");
  EXPECT_THROW(controller->start(StartMode::resume, "test"), Refusal);
  disk.fail_if(nullptr);
  start_process();
  EXPECT_EQ(controller->status().state, RunState::stop);
}

TEST_F(Durability, NorDoesALoad) {
  start_process();
  controller->load(program("old"), {.stopped = true}, "test");
  fail_after_record_with("new");
  EXPECT_THROW(controller->load(program("new"), {}, "test"), Refusal);
  disk.fail_if(nullptr);
  start_process();
  EXPECT_EQ(controller->status().state, RunState::stop);
  EXPECT_EQ(controller->status().program.value().name, "old");
}

}  // namespace
}  // namespace takt::runtime

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's name is reserved.
extern "C" int fsync(int descriptor) {
  if (!takt::runtime::Disk::only().sync(std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor)))) {
    errno = EIO;
    return -1;
  }
  return 0;
}

#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "runtime/controller/journal.hpp"
#include "runtime/controller/loaded_program.hpp"
#include "runtime/retain/retain_store.hpp"

namespace takt::runtime {

/// Keeps the retained data on disk in step with a program. Without a folder it keeps nothing. Any thread may use it.
class RetainKeeper {
 public:
  RetainKeeper(const std::optional<std::filesystem::path>& folder, Journal& journal);

  struct Snapshot {
    /// Keeps the image's description alive.
    std::shared_ptr<const Bundle> bundle;
    RetainedImage image;
    /// Saving happens outside the controller's turn, so an older snapshot can arrive after a newer.
    std::uint64_t number;
  };

  Snapshot take(LoadedProgram& program);

  /// Writes it unless it is on disk. Gives the problem, which it has also reported, if that fails. A routine save
  /// spares the disk if only the clock has moved.
  std::optional<std::string> save(const Snapshot& snapshot, bool is_routine = false);
  std::optional<std::string> problem() const;

  // These three throw InputError.

  /// What `restore` would tell.
  std::vector<Change> preview(const iec_lib::ProgramDescription& description);
  /// Gives a stopped program the stored values, and tells what they have no place in. It changes no file.
  std::vector<Change> restore(LoadedProgram& program);
  /// Before a program takes over: puts aside the stored values that it would lose, or for a cold start all of them.
  void make_way_for(const LoadedProgram& program, bool cold);

 private:
  Journal& journal_;
  mutable std::mutex problem_mutex_;
  std::optional<std::string> problem_;
  std::atomic<std::uint64_t> taken_ = 0;

  std::mutex disk_;
  std::optional<RetainStore> store_;
  std::optional<Snapshot> saved_;
  /// No snapshot up to this one is written any more.
  std::uint64_t outdated_ = 0;
};

}  // namespace takt::runtime

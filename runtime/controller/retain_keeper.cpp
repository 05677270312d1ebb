#include "runtime/controller/retain_keeper.hpp"

#include <fmt/core.h>

#include "runtime/controller/refusals.hpp"

namespace takt::runtime {

RetainKeeper::RetainKeeper(const std::optional<std::filesystem::path>& folder, Journal& journal) : journal_(journal) {
  if (folder) {
    store_.emplace(*folder);
  }
}

RetainKeeper::Snapshot RetainKeeper::take(LoadedProgram& program) {
  return {program.bundle(), program.retained(), ++taken_};
}

std::optional<std::string> RetainKeeper::save(const Snapshot& snapshot, bool is_routine) {
  const std::scoped_lock lock(disk_);
  if (!store_ || snapshot.number <= outdated_) {
    return std::nullopt;
  }
  outdated_ = snapshot.number;
  std::optional<std::string> failure;
  if (!saved_ || saved_->bundle != snapshot.bundle || !saved_->image.has_same_values(snapshot.image) ||
      (!is_routine && saved_->image.clock() != snapshot.image.clock())) {
    try {
      saved_.reset();
      store_->save(snapshot.image);
      saved_ = snapshot;
    } catch (const text::InputError& error) {
      failure = "the retained data is not being saved: " + in_one_line(error);
    }
  }
  if (failure != problem()) {
    journal_.add(failure ? Severity::error : Severity::info, "",
                 failure.value_or("the retained data is being saved again"));
    const std::scoped_lock problem_lock(problem_mutex_);
    problem_ = failure;
  }
  return failure;
}

std::optional<std::string> RetainKeeper::problem() const {
  const std::scoped_lock lock(problem_mutex_);
  return problem_;
}

std::vector<Change> RetainKeeper::preview(const iec_lib::ProgramDescription& description) {
  const std::scoped_lock lock(disk_);
  std::vector<std::byte> state(description.state_size);
  return store_ ? store_->restore(description, state).changes : std::vector<Change>();
}

std::vector<Change> RetainKeeper::restore(LoadedProgram& program) {
  const std::scoped_lock lock(disk_);
  if (!store_) {
    return {};
  }
  // A variable that the store lacks keeps its initial value, which must have seen the stored clock.
  program.restart(nullptr, store_->restore(program.description(), program.copy_state()).clock);
  const std::span<std::byte> state = program.copy_state();
  RetainStore::Restored restored = store_->restore(program.description(), state);
  RetainedImage image(program.description());
  image.capture(state, restored.clock);
  program.restart(&image);
  for (const std::string& warning : restored.warnings) {
    journal_.add(Severity::warning, "", warning);
  }
  return std::move(restored.changes);
}

void RetainKeeper::make_way_for(const LoadedProgram& program, bool cold) {
  const std::scoped_lock lock(disk_);
  if (!store_) {
    return;
  }
  outdated_ = taken_;
  saved_.reset();
  if (const std::string file = cold ? store_->set_aside() : store_->keep_what_is_lost(program.description());
      !file.empty()) {
    journal_.add(cold ? Severity::info : Severity::warning, "",
                 fmt::format("{} in {}",
                             cold ? "the retained data from before the cold start is kept"
                                  : "retained values that the program has no place for are kept",
                             file));
  }
}

}  // namespace takt::runtime

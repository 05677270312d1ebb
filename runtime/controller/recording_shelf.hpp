#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "runtime/controller/controller.hpp"
#include "runtime/recorder/flight.hpp"

namespace takt::runtime {

/// The recordings in a state folder, and the key that signs them. Any thread may use it. Failures throw InputError.
class RecordingShelf {
 public:
  /// So many are kept of those that faults have saved, and so many of the others.
  static constexpr std::size_t most_kept = 10;

  /// Without a folder it stays empty, and `add` must not be called.
  explicit RecordingShelf(std::optional<std::filesystem::path> state_folder) : state_folder_(std::move(state_folder)) {}

  /// `reason` is "fault" or "saved".
  RecordingFile add(std::string_view reason, const Bundle& bundle, const Flight& flight,
                    const std::optional<Fault>& fault);
  /// The newest first.
  std::vector<RecordingFile> list() const;
  /// Nothing unless `list` has that name.
  std::optional<std::string> read(const std::string& name) const;

 private:
  std::filesystem::path folder() const { return state_folder_.value() / "recordings"; }
  std::string signing_key() const;

  std::optional<std::filesystem::path> state_folder_;
  std::mutex adding_;
};

}  // namespace takt::runtime

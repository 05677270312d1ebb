#pragma once

#include <chrono>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/retain/retained_image.hpp"
#include "runtime/transfer/change.hpp"

namespace takt::runtime {

/// The retained data in a state folder. The files describe themselves, so they need no bundle to be read.
/// Every failure throws InputError. One thread at a time may use a folder, also for reading.
class RetainStore {
 public:
  explicit RetainStore(std::filesystem::path folder) : folder_(std::move(folder)) {}

  struct Restored {
    std::chrono::nanoseconds clock{};
    std::vector<Change> changes;
    /// For instance that the newest copy is damaged and the one before it was taken.
    std::vector<std::string> warnings;
  };

  /// Puts the stored values, matched by path and type, into a state block that holds initial values. It changes no
  /// file. A folder that never had retained data is fine; one that has, but no good copy, is an error.
  Restored restore(const iec_lib::ProgramDescription& description, std::span<std::byte> state) const;

  /// Before the first `save` for another program: keeps the stored values that it has no place for in a readable file
  /// of their own, and gives its name; empty if there are none.
  std::string keep_what_is_lost(const iec_lib::ProgramDescription& description);

  /// Before a cold start: keeps all that is stored, damaged or not, under other names, and gives the chief one.
  std::string set_aside();

  /// Checksummed, synced and atomic. The good copy before it is kept.
  void save(const RetainedImage& image);

  /// As `RetainedImage::to_text`, from the newest good copy.
  std::string to_text() const;

 private:
  std::filesystem::path folder_;
};

}  // namespace takt::runtime

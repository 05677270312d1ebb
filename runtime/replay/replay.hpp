#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runtime/output_file.hpp"
#include "runtime/recorder/recording.hpp"

namespace takt::runtime {

struct ReplaySubject {
  const Recording& recording;
  /// Names it in messages.
  std::string file;
  /// What runs: the recording's own bundle, one that was compiled from its sources, or a changed program.
  const Bundle& program;
  bool is_changed = false;
  /// Compiled code relies on its state, so a made-up snapshot could lead it astray. Unless the recording is trusted,
  /// the process is therefore confined, for good.
  bool is_trusted = false;
};

struct ReplayOptions {
  /// As for a simulation.
  std::vector<std::string> watch;
  std::optional<std::filesystem::path> vcd;
  /// The scans to print, each by the count of its own task.
  std::uint64_t from = 0;
  std::uint64_t to = UINT64_MAX;
  std::optional<std::string> task;
  bool last_only = false;
  /// After a scan that differs from the recording, instead of waiting for the next snapshot.
  bool goes_on = false;
};

struct ReplayResult {
  std::optional<Fault> fault;
  /// Whether some scan, or for a changed program some output, is not as it was recorded.
  bool differs = false;
  /// How many variables the default choice left out.
  std::size_t left_out = 0;
};

/// Runs the recorded scans again, and writes a row of CSV after each. `tell` gets what there is to say about them, a
/// sentence at a time. Throws InputError.
ReplayResult replay(const ReplaySubject& subject, const ReplayOptions& options, OutputStream& csv,
                    const std::function<void(const std::string&)>& tell);

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "io/fieldbuses.hpp"
#include "runtime/bundle/recipe.hpp"
#include "text/source_file.hpp"

namespace takt::iec_lib {
struct Outline;
}

namespace takt::runtime {

/// The newest format that this release reads, and the one that it writes. docs/formats.md describes it.
inline constexpr std::uint32_t bundle_format = 1;
inline constexpr std::size_t max_bundle_size = std::size_t{512} << 20U;

inline constexpr std::chrono::nanoseconds shortest_watchdog = std::chrono::milliseconds(1);
inline constexpr std::chrono::nanoseconds longest_watchdog = std::chrono::minutes(1);
inline constexpr std::uint32_t highest_cpu = 1023;

/// What the project says of a task, beyond its declaration.
struct TaskSettings {
  /// Spelled as declared.
  std::string name;
  std::optional<std::chrono::nanoseconds> watchdog;
  std::optional<std::uint32_t> cpu;
};

inline constexpr std::uint32_t most_recorder_memory = 256U << 20U;
inline constexpr std::chrono::nanoseconds shortest_recording = std::chrono::seconds(1);
inline constexpr std::chrono::nanoseconds longest_recording = std::chrono::hours(24);

struct RecorderSettings {
  /// In bytes. With 0 nothing is recorded.
  std::uint32_t memory = 16U << 20U;
  /// How far a recording reaches back, if the memory lasts.
  std::chrono::nanoseconds keep = std::chrono::minutes(1);

  bool operator==(const RecorderSettings&) const = default;
};

/// All that is needed to run a program.
struct Bundle {
  std::string name;
  iec_lib::CompiledProgram program;
  io::Configuration io;
  /// The first of `program.description.files`, in their order.
  std::vector<text::SourceFile> sources;
  std::vector<TaskSettings> task_settings;
  /// Null in a bundle of an older release.
  std::shared_ptr<const iec_lib::Outline> outline;
  RecorderSettings recorder;
  /// If there are several tasks, for each the whole bytes of the state that it is known to compute, in ascending order.
  /// This and the next are missing in a bundle of an older release.
  std::vector<std::vector<iec_lib::Region>> task_results;
  std::optional<Recipe> recipe;
};

/// The task's settings, with its watchdog filled in.
TaskSettings settings_of(const Bundle& bundle, const iec_lib::TaskDescription& task);

}  // namespace takt::runtime

#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/output_file.hpp"
#include "runtime/simulation/watch_list.hpp"

namespace takt::runtime {

/// Writes watched values as a value change dump (IEEE 1364), with one signal for each elementary value in them.
/// What is not a number has the type `string`, GTKWave's extension of the format.
class VcdTrace {
 public:
  static constexpr std::size_t most_signals = 100'000;

  /// Writes the definitions. In real time, scans can fall between the multiples of the intervals. Throws InputError.
  VcdTrace(const iec_lib::ProgramDescription& description, std::span<const Watched> watched,
           const std::filesystem::path& path, bool in_real_time = false);

  void record(std::int64_t time, std::span<const std::byte> state);

  /// Marks how long the last values lasted.
  void finish(std::int64_t time);

 private:
  struct Signal {
    Variable variable;
    std::string identifier;
    std::string last_change;
  };

  static std::vector<Signal> signals_of(const iec_lib::ProgramDescription& description,
                                        std::span<const Watched> watched);
  void define_signals();
  std::string change_of(const Signal& signal, std::span<const std::byte> state) const;

  const iec_lib::ProgramDescription& description_;
  std::vector<Signal> signals_;
  OutputStream output_;
  /// The unit of the file's times, in nanoseconds.
  std::int64_t tick_ = 1;
  bool has_begun_ = false;
};

}  // namespace takt::runtime

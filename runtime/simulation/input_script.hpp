#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "runtime/variables/value_writing.hpp"
#include "text/source_file.hpp"

namespace takt::runtime {

/// The values that a CSV file gives to variables, each before a certain scan. docs/commands.md describes the file.
class InputScript {
 public:
  struct Step {
    /// A scan's number, or a time in nanoseconds.
    std::uint64_t when = 0;
    Store store;
  };

  InputScript() = default;

  /// Checks the whole file. Throws InputError.
  InputScript(const iec_lib::ProgramDescription& description, const text::SourceFile& file);

  /// Writes what has become due by this scan.
  void apply(std::uint64_t scan, std::int64_t time, std::span<std::byte> state) {
    while (next_when_ <= (by_time_ ? static_cast<std::uint64_t>(time) : scan)) {
      steps_[next_++].store.apply(state);
      look_ahead();
    }
  }

 private:
  static constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

  void look_ahead() { next_when_ = next_ < steps_.size() ? steps_[next_].when : never; }

  std::vector<Step> steps_;
  bool by_time_ = false;
  std::size_t next_ = 0;
  std::uint64_t next_when_ = never;
};

}  // namespace takt::runtime

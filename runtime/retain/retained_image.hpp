#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

struct RetainedLayout;

/// A copy of a program's retained variables. Making one goes through the description; copying one does not.
class RetainedImage {
 public:
  /// The description must outlive it.
  explicit RetainedImage(const iec_lib::ProgramDescription& description);

  const iec_lib::ProgramDescription& description() const { return *description_; }
  /// The parts of the state block that hold retained variables; none if the program has none.
  const std::vector<iec_lib::Region>& regions() const;

  /// Does not allocate. The program's clock goes with the values, since retained timers count from it.
  void capture(std::span<const std::byte> state, std::chrono::nanoseconds clock) noexcept;
  /// Writes the retained variables, and nothing else, into a state block of the same program.
  void apply(std::span<std::byte> state) const;

  std::chrono::nanoseconds clock() const { return clock_; }
  /// Of the same program; the clock does not count.
  bool has_same_values(const RetainedImage& other) const;

  /// A line `path := value;` for each variable.
  std::string to_text() const;

  /// The content of a retain file.
  std::string to_file() const;
  /// The part of that content which is the same for every image of the program.
  const std::string& encoded_description() const;

 private:
  const iec_lib::ProgramDescription* description_;
  std::shared_ptr<const RetainedLayout> layout_;
  std::shared_ptr<const std::string> encoded_description_;
  std::vector<std::byte> bytes_;
  std::chrono::nanoseconds clock_{};
};

/// Reads what `to_text` wrote and a person has edited; variables that it leaves out stay as they are. Throws
/// InputError, with `origin` and the line, for a wrong value or for a name that is not a retained variable.
/// `clock` is that of the program which gets the values, so that running timers and steps go on from the time that
/// they had.
std::vector<Store> parse_retained(const iec_lib::ProgramDescription& description, std::string_view text,
                                  const std::string& origin, std::chrono::nanoseconds clock);

}  // namespace takt::runtime

#pragma once

#include <cstddef>
#include <string_view>

namespace takt::runtime {

/// Standard output and standard error for a running controller. A stalled pipe or a paused terminal loses lines; it
/// does not hold up the thread that writes them.
class Console {
 public:
  Console();

  /// Whether `status` shows anything.
  bool is_terminal() const { return is_terminal_; }

  void line(std::string_view text);

  /// Whole lines, for standard error.
  void problem(std::string_view lines);

  /// Replaces the last line of a terminal.
  void status(std::string_view text);

 private:
  void erase_status();

  bool is_terminal_;
  bool has_status_ = false;
  /// Since the last line that got through.
  std::size_t lost_lines_ = 0;
};

}  // namespace takt::runtime

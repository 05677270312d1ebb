#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "text/codes.hpp"

namespace takt::text {

/// Where a diagnostic points. Lines and columns count from 1, in characters; line 0 stands for the whole file.
struct Place {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  /// The line, or a window of a very long one, and the characters of it to mark.
  std::string excerpt;
  std::uint32_t mark_start = 0;
  std::uint32_t mark_length = 0;
};

struct Diagnostic {
  Code code;
  Place place;
  std::string message;
  /// The fix, where it is known.
  std::string hint;
};

using Diagnostics = std::vector<Diagnostic>;

bool has_errors(std::span<const Diagnostic> diagnostics);

/// `file:line:column: error[CODE]: message`, the marked line and the hint; ends with a line break.
std::string render(const Diagnostic& diagnostic, bool colour = false);

/// Makes the user's text safe to print on a terminal: control characters become '?'.
std::string printable(std::string_view text);

/// Wrong input that ends the job at hand.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Diagnostic diagnostic);
  const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

}  // namespace takt::text

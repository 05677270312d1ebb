#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace takt::text {

/// Upper case of the ASCII letters, the form in which names are compared.
std::string upper(std::string_view text);

bool same_name(std::string_view left, std::string_view right);

/// Without the blanks, tabs, line ends and no-break spaces at both ends.
std::string_view trim(std::string_view text);

/// Finds the name that the user most likely meant. Letter case is ignored.
class Suggestion {
 public:
  explicit Suggestion(std::string_view written);

  void consider(std::string_view candidate);

  /// Empty if no candidate was close.
  const std::string& best() const { return best_; }

  /// "did you mean 'x'?", or nothing.
  std::string hint() const;

 private:
  std::string written_;
  std::string best_;
  std::size_t distance_;
};

}  // namespace takt::text

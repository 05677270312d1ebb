#pragma once

#include <string_view>
#include <vector>

#include "runtime/inspection/catalogue.hpp"

namespace takt::runtime {

struct Matches {
  std::vector<Variable> variables;
  /// There are more than were asked for, or the search has given up.
  bool is_truncated = false;
};

/// The variables whose path has all the words, in any letter case, and one of them in its last part; the shallow ones
/// first. Of an array it tries the first element and those whose index is in the text. A word that starts with % is the
/// start of an address.
Matches search_variables(const Catalogue& catalogue, std::string_view text, std::size_t limit);

}  // namespace takt::runtime

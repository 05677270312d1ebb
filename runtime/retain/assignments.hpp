#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "text/source_file.hpp"

namespace takt::runtime {

/// `name := value;`, trimmed and without comments.
struct Assignment {
  std::string name;
  std::string value;
  /// Of the name, in the text.
  std::size_t offset = 0;
};

/// Reads a text of assignments with the comments of ST between and in them. Throws InputError.
std::vector<Assignment> read_assignments(const text::SourceFile& file);

}  // namespace takt::runtime

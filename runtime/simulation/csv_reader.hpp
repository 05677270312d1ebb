#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/source_file.hpp"

namespace takt::runtime {

struct Cell {
  /// Without its CSV quotes, and trimmed outside them.
  std::string text;
  /// Where it lies in the file, in bytes.
  std::size_t offset = 0;
  std::size_t length = 0;
};

/// Reads rows of CSV, keeping each cell's place for messages.
class CsvReader {
 public:
  /// Starts at byte `offset` of the file, which must outlive the reader.
  CsvReader(const text::SourceFile& file, std::size_t offset, char separator);

  /// The next row that holds anything, without the empty cells at its end. Throws InputError.
  std::optional<std::vector<Cell>> next_row();

 private:
  Cell take_cell();
  std::string take_quoted();

  const text::SourceFile& file_;
  std::string_view content_;
  std::size_t at_;
  char separator_;
};

}  // namespace takt::runtime

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "text/diagnostic.hpp"

namespace takt::text {

/// A decoded text file: valid UTF-8 whose lines end with a single line feed.
class SourceFile {
 public:
  SourceFile(std::string name, std::string content);

  const std::string& name() const { return name_; }
  const std::string& content() const { return content_; }

  /// The place of `length` bytes from byte `offset`.
  Place place(std::size_t offset, std::size_t length = 1) const;

  /// The place of `length` bytes from a line and a column in characters, both counted from 1.
  Place place_at(std::uint32_t line, std::uint32_t column, std::size_t length = 1) const;

  /// The line, counted from 1, that holds byte `offset`.
  std::uint32_t line_of(std::size_t offset) const;

  /// Its column. Far into a very long line it counts bytes, so that it always takes little time.
  std::uint32_t column_of(std::size_t offset) const;

 private:
  std::string name_;
  std::string content_;
  std::vector<std::uint32_t> line_starts_;
};

}  // namespace takt::text

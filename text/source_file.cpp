#include "text/source_file.hpp"

#include <algorithm>
#include <utility>

namespace takt::text {
namespace {

/// Bytes of a long line shown on each side of the mark.
constexpr std::size_t excerpt_reach = 120;

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

std::uint32_t count_characters(std::string_view text) {
  return static_cast<std::uint32_t>(text.size() - std::ranges::count_if(text, continues_character));
}

}  // namespace

SourceFile::SourceFile(std::string name, std::string content)
    : name_(std::move(name)), content_(std::move(content)), line_starts_{0} {
  for (std::size_t end = content_.find('\n'); end != std::string::npos; end = content_.find('\n', end + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
  }
}

std::uint32_t SourceFile::line_of(std::size_t offset) const {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
}

std::uint32_t SourceFile::column_of(std::size_t offset) const {
  constexpr std::size_t longest_counted = 2000;
  const std::size_t start = line_starts_[line_of(offset) - 1];
  const std::size_t bytes = offset - start;
  return 1 + (bytes > longest_counted ? static_cast<std::uint32_t>(bytes)
                                      : count_characters(std::string_view(content_).substr(start, bytes)));
}

Place SourceFile::place(std::size_t offset, std::size_t length) const {
  const std::string_view text = content_;
  offset = std::min(offset, text.size());
  const std::uint32_t line = line_of(offset);
  const std::size_t line_start = line_starts_[line - 1];
  const std::size_t line_end = line < line_starts_.size() ? line_starts_[line] - 1 : text.size();

  std::size_t first = offset - std::min(offset - line_start, excerpt_reach);
  std::size_t last = std::min(line_end, offset + excerpt_reach);
  while (first > line_start && continues_character(text[first])) {
    --first;
  }
  while (last < line_end && continues_character(text[last])) {
    ++last;
  }
  return {.file = name_,
          .line = line,
          .column = count_characters(text.substr(line_start, offset - line_start)) + 1,
          .excerpt = std::string(text.substr(first, last - first)),
          .mark_start = count_characters(text.substr(first, offset - first)),
          .mark_length = count_characters(text.substr(offset, std::min(length, last - offset)))};
}

Place SourceFile::place_at(std::uint32_t line, std::uint32_t column, std::size_t length) const {
  std::size_t offset = line_starts_[std::clamp<std::size_t>(line, 1, line_starts_.size()) - 1];
  for (; column > 1 && offset < content_.size() && content_[offset] != '\n'; --column) {
    do {
      ++offset;
    } while (offset < content_.size() && continues_character(content_[offset]));
  }
  return place(offset, length);
}

}  // namespace takt::text

#include "project/explanations.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "text/embedded_file.hpp"
#include "text/spelling.hpp"

namespace takt::project {

std::span<const text::EmbeddedFile> diagnostics_files();

namespace {

constexpr std::string_view heading_mark = "## ";
constexpr std::size_t code_length = 4;

bool is_code_heading(std::string_view line) {
  return line.starts_with(heading_mark) && line.find(':') == heading_mark.size() + code_length &&
         line.find_first_not_of("0123456789", heading_mark.size() + 1) == line.find(':');
}

/// Each starts with its code.
std::vector<std::string> sections_of(std::string_view page) {
  std::vector<std::string> sections;
  bool inside = false;
  bool fenced = false;
  while (!page.empty()) {
    std::string_view line = page.substr(0, std::min(page.find('\n'), page.size() - 1) + 1);
    page.remove_prefix(line.size());
    fenced = fenced != line.starts_with("```");
    if (!fenced && (line.starts_with("# ") || line.starts_with(heading_mark))) {
      inside = is_code_heading(line);
      if (inside) {
        sections.emplace_back();
        line.remove_prefix(heading_mark.size());
      }
    }
    if (inside) {
      sections.back() += line;
    }
  }
  return sections;
}

}  // namespace

std::string_view diagnostics_page() { return diagnostics_files().front().content; }

std::string list_codes(std::string_view page) {
  std::string list;
  for (const std::string& section : sections_of(page)) {
    list += section.substr(0, section.find('\n')) + "\n";
  }
  return list;
}

std::optional<std::string> explain_code(std::string_view page, std::string_view code) {
  for (const std::string& section : sections_of(page)) {
    if (text::same_name(section.substr(0, code_length), code) || section.substr(1, code_length - 1) == code) {
      return std::string(text::trim(section)) + "\n";
    }
  }
  return std::nullopt;
}

}  // namespace takt::project

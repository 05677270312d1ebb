#include "text/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace takt::text {

bool has_errors(std::span<const Diagnostic> diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& each) { return !is_warning(each.code); });
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace(result, '\t', ' ');
  std::ranges::replace_if(
      result, [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; }, '?');
  // Terminals also obey U+0080 to U+009F.
  for (std::size_t at = 0; (at = result.find('\xC2', at)) != std::string::npos; ++at) {
    if ((static_cast<unsigned char>(result[at + 1]) & 0xE0U) == 0x80) {
      result.replace(at, 2, "?");
    }
  }
  return result;
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  const Place& place = diagnostic.place;
  const bool warning = is_warning(diagnostic.code);
  const auto paint = [&](const std::string& text) {
    return colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", warning ? 33 : 31, text) : text;
  };

  std::string result = place.file.empty() ? "takt" : printable(place.file);
  if (place.line > 0) {
    result += fmt::format(":{}:{}", place.line, std::max(place.column, 1U));
  }
  result +=
      fmt::format(": {}: {}\n", paint(fmt::format("{}[{}]", warning ? "warning" : "error", to_string(diagnostic.code))),
                  printable(diagnostic.message));
  if (!place.excerpt.empty()) {
    const std::string mark = "^" + std::string(std::max(place.mark_length, 1U) - 1, '~');
    result += fmt::format("{:>5} | {}\n", place.line, printable(place.excerpt));
    result += fmt::format("{:>5} | {}{}\n", "", std::string(place.mark_start, ' '), paint(mark));
  }
  if (!diagnostic.hint.empty()) {
    result += fmt::format("{:>5} = help: {}\n", "", printable(diagnostic.hint));
  }
  return result;
}

InputError::InputError(Diagnostic diagnostic)
    : std::runtime_error(render(diagnostic)), diagnostic_(std::move(diagnostic)) {}

}  // namespace takt::text

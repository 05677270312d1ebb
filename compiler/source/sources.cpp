#include "compiler/source/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "compiler/source/limits.hpp"

namespace takt::compiler::source {

std::uint32_t Sources::add(text::SourceFile file) {
  files_.push_back(std::move(file));
  return static_cast<std::uint32_t>(files_.size() - 1);
}

std::string_view Sources::text_of(Span span) const {
  return std::string_view(files_[span.file].content()).substr(span.offset, span.length);
}

std::string Sources::quote(Span span) const {
  constexpr std::size_t longest = 60;
  const std::string_view whole = text_of(span);
  std::size_t shown = std::min({whole.size(), longest, whole.substr(0, longest).find('\n')});
  while (shown < whole.size() && shown > 0 && (static_cast<unsigned char>(whole[shown]) & 0xC0U) == 0x80U) {
    --shown;
  }
  const bool quoted = whole.starts_with('\'');
  return fmt::format("{0}{1}{2}{0}", quoted ? "" : "'", whole.substr(0, shown), shown < whole.size() ? "..." : "");
}

std::string Sources::describe(Span span, Span from) const {
  return span.file == from.file ? fmt::format("line {}", line_of(span))
                                : fmt::format("line {} of {}", line_of(span), files_[span.file].name());
}

void Sources::report(Code code, Span span, std::string message, std::string hint) {
  const bool warning = text::is_warning(code);
  if (muted_ || (warning && warnings_ == max_warnings) || silenced_lines_.contains({span.file, line_of(span)}) ||
      !reported_.emplace(span.file, span.offset, code).second) {
    return;
  }
  diagnostics_.emplace_back(span, text::Diagnostic{code, files_[span.file].place(span.offset, span.length),
                                                   std::move(message), std::move(hint)});
  ++(warning ? warnings_ : errors_);
  if (errors_ == max_errors) {
    report_for_project(Code::limit_exceeded, fmt::format("stopped after {} errors", max_errors));
    throw Abandoned();
  }
}

void Sources::report_for_project(Code code, std::string message, std::string hint) {
  diagnostics_.emplace_back(Span{UINT32_MAX}, text::Diagnostic{code, {}, std::move(message), std::move(hint)});
  ++errors_;
}

void Sources::abandon(Code code, Span span, std::string message, std::string hint) {
  muted_ = false;
  report(code, span, std::move(message), std::move(hint));
  throw Abandoned();
}

void Sources::silence_line(Span span) {
  if (has_errors()) {
    silenced_lines_.emplace(span.file, line_of(span));
  }
}

text::Diagnostics Sources::take_diagnostics() {
  std::multimap<std::pair<std::uint32_t, std::uint32_t>, text::Diagnostic*> ordered;
  for (auto& [span, diagnostic] : diagnostics_) {
    ordered.emplace(std::pair(span.file, span.offset), &diagnostic);
  }
  text::Diagnostics result;
  for (const auto& [position, diagnostic] : ordered) {
    result.push_back(std::move(*diagnostic));
  }
  diagnostics_.clear();
  return result;
}

}  // namespace takt::compiler::source

#pragma once

#include <cstdint>
#include <deque>
#include <exception>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "compiler/source/span.hpp"
#include "text/source_file.hpp"

namespace takt::compiler::source {

using text::Code;

/// Thrown once the diagnostics say why compiling cannot go on.
struct Abandoned : std::exception {};

/// The files of one compilation, and what is reported about them.
class Sources {
 public:
  std::uint32_t add(text::SourceFile file);
  std::size_t file_count() const { return files_.size(); }
  const text::SourceFile& file(std::uint32_t index) const { return files_[index]; }

  /// Stays valid as long as this object.
  std::string_view text_of(Span span) const;
  /// The text in quotes and on one line, shortened if it is long.
  std::string quote(Span span) const;
  std::uint32_t line_of(Span span) const { return files_[span.file].line_of(span.offset); }
  /// "line 3", with the file's name if `from` lies in another.
  std::string describe(Span span, Span from) const;

  /// Adds a diagnostic unless it repeats one. Throws Abandoned when there are too many errors.
  void report(Code code, Span span, std::string message, std::string hint = "");
  /// An error that belongs to no one file.
  void report_for_project(Code code, std::string message, std::string hint = "");
  [[noreturn]] void abandon(Code code, Span span, std::string message, std::string hint = "");

  /// Drops later diagnostics on that line, which would only follow from a mistake already reported.
  void silence_line(Span span);
  /// Drops all diagnostics while a trial pass runs. Returns the setting before.
  bool set_muted(bool muted) { return std::exchange(muted_, muted); }

  bool has_errors() const { return errors_ > 0; }
  std::size_t error_count() const { return errors_; }
  text::Diagnostics take_diagnostics();

 private:
  std::deque<text::SourceFile> files_;
  std::vector<std::pair<Span, text::Diagnostic>> diagnostics_;
  std::set<std::tuple<std::uint32_t, std::uint32_t, Code>> reported_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> silenced_lines_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  bool muted_ = false;
};

}  // namespace takt::compiler::source

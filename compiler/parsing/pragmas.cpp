#include "compiler/parsing/pragmas.hpp"

#include <fmt/core.h>

#include <cctype>
#include <span>

#include "compiler/source/limits.hpp"
#include "text/spelling.hpp"

namespace takt::compiler::parsing {
namespace {

using source::Code;

/// Words in upper case, single signs, and strings with only their first quote.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  const auto is_letter = [](char each) {
    return std::isalnum(static_cast<unsigned char>(each)) != 0 || each == '_' || each == '.';
  };
  while (!(text = text::trim(text)).empty()) {
    const bool is_string = text.front() == '\'';
    const std::size_t size = is_string
                                 ? std::min(text.find('\'', 1), text.size())
                                 : std::max<std::size_t>(std::ranges::find_if_not(text, is_letter) - text.begin(), 1);
    words.push_back(is_string ? std::string(text.substr(0, size)) : text::upper(text.substr(0, size)));
    text.remove_prefix(std::min(size + (is_string ? 1 : 0), text.size()));
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  }
  return words;
}

std::string string_at(const std::vector<std::string>& words, std::size_t index) {
  return index < words.size() && words[index].starts_with('\'') ? words[index].substr(1) : "";
}

}  // namespace

class ConditionReader {
 public:
  ConditionReader(const Pragmas& pragmas, std::span<const std::string> words) : pragmas_(pragmas), rest_(words) {}

  /// None if it cannot be read.
  std::optional<bool> run() {
    const bool value = any(0);
    return is_sound_ && rest_.empty() ? std::optional(value) : std::nullopt;
  }

 private:
  std::string next() {
    is_sound_ = is_sound_ && !rest_.empty();
    return is_sound_ ? std::exchange(rest_, rest_.subspan(1)).front() : "";
  }
  bool takes(std::string_view word) { return !rest_.empty() && rest_.front() == word && !next().empty(); }
  void expect(std::string_view word) { is_sound_ = takes(word) && is_sound_; }

  bool any(std::size_t depth) {
    bool value = all(depth);
    while (takes("OR")) {
      value = all(depth) || value;
    }
    return value;
  }

  bool all(std::size_t depth) {
    bool value = single(depth);
    while (takes("AND")) {
      value = single(depth) && value;
    }
    return value;
  }

  bool single(std::size_t depth) {
    is_sound_ = is_sound_ && depth < source::max_nesting;
    const std::string word = next();
    if (word == "NOT" || word == "TRUE" || word == "FALSE") {
      return word == "NOT" ? !single(depth + 1) : word == "TRUE";
    }
    const bool value = word == "(" ? any(depth + 1) : is_sound_ && question(word);
    expect(")");
    return value;
  }

  bool question(const std::string& word) {
    expect("(");
    const std::string name = next();
    const std::string* const value = pragmas_.value_of(name);
    if (word == "HASVALUE") {
      expect(",");
      const std::string wanted = next();
      return value != nullptr && wanted == "'" + *value;
    }
    is_sound_ = is_sound_ && (word == "DEFINED" || word == "PROJECT_DEFINED");
    return takes(":") ? pragmas_.settings_.is_declared(name, next()) : value != nullptr;
  }

  const Pragmas& pragmas_;
  std::span<const std::string> rest_;
  bool is_sound_ = true;
};

const std::string* Pragmas::value_of(const std::string& name) const {
  if (const auto own = own_defines_.find(name); own != own_defines_.end()) {
    const std::optional<std::string>& value = own->second;
    return value ? &*value : nullptr;
  }
  const auto found = settings_.defines.find(name);
  return found == settings_.defines.end() ? nullptr : &found->second;
}

void Pragmas::take(source::Span pragma) {
  const std::string_view content = sources_.text_of(pragma).substr(1, pragma.length - 2);
  const std::vector<std::string> words = words_of(content);
  const std::string first = words.empty() ? "" : words.front();
  const bool has_directives = settings_.dialect == iec_lib::Dialect::codesys;
  if (has_directives && (first == "IF" || first == "ELSIF" || first == "ELSE" || first == "END_IF")) {
    branch(words, pragma);
  } else if (skips()) {
    return;
  } else if (first == "ATTRIBUTE") {
    attributes_.emplace(pragma.offset,
                        syntax::Attribute{text::upper(text::trim(string_at(words, 1))), string_at(words, 4)});
  } else if (has_directives && (first == "DEFINE" || first == "UNDEFINE") && words.size() > 1) {
    own_defines_[words[1]] = first == "DEFINE" ? std::optional(string_at(words, 2)) : std::nullopt;
  } else if (first == "__END_OF_OBJECT") {
    own_defines_.clear();
  } else if (has_directives && first == "ERROR") {
    sources_.report(Code::bad_pragma, pragma, fmt::format("the source says: {}", text::printable(string_at(words, 1))));
  } else if (settings_.dialect == iec_lib::Dialect::openplc && content.find_first_of(";#") != std::string_view::npos) {
    embedded_code_.emplace(pragma.offset, pragma);
  }
}

void Pragmas::branch(const std::vector<std::string>& words, source::Span span) {
  if (words.front() == "IF") {
    conditions_.push_back({span, false, skips()});
  } else if (conditions_.empty()) {
    sources_.report(Code::bad_pragma, span, "no {IF} is open here");
    return;
  }
  if (words.front() == "END_IF") {
    conditions_.pop_back();
    return;
  }
  const std::optional<bool> holds = conditions_.back().is_decided ? false
                                    : words.front() == "ELSE"
                                        ? true
                                        : ConditionReader(*this, std::span(words).subspan(1)).run();
  if (!holds) {
    sources_.report(Code::bad_pragma, span, "this condition cannot be read",
                    "there are defined(NAME), defined(variable: NAME), likewise type, pou and task, and hasvalue(NAME, "
                    "'text'), with NOT, AND and OR");
  }
  conditions_.back().is_active = holds.value_or(false);
  conditions_.back().is_decided = conditions_.back().is_decided || holds.value_or(true);
}

void Pragmas::finish() {
  if (!conditions_.empty()) {
    sources_.report(Code::bad_pragma, conditions_.back().span, "this {IF} has no {END_IF}");
  }
}

syntax::Attributes Pragmas::attributes_in(std::uint32_t first, std::uint32_t end) const {
  syntax::Attributes found;
  for (auto each = attributes_.lower_bound(first); each != attributes_.end() && each->first < end; ++each) {
    found.push_back(each->second);
  }
  return found;
}

std::vector<source::Span> Pragmas::embedded_code_in(source::Span span) const {
  std::vector<source::Span> found;
  for (auto each = embedded_code_.lower_bound(span.offset); each != embedded_code_.end() && each->first < span.end();
       ++each) {
    found.push_back(each->second);
  }
  return found;
}

}  // namespace takt::compiler::parsing

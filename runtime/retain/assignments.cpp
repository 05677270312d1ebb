#include "runtime/retain/assignments.hpp"

#include <algorithm>
#include <string_view>

#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

class Splitter {
 public:
  explicit Splitter(const text::SourceFile& file) : file_(file), rest_(file.content()) {}

  std::vector<Assignment> run() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//")) {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (rest_.starts_with("(*")) {
        skip_comment("(*", "*)");
      } else if (rest_.starts_with("/*")) {
        skip_comment("/*", "*/");
      } else if (rest_.front() == ';') {
        finish();
      } else {
        take_text();
      }
    }
    if (!text::trim(statement_).empty()) {
      refuse_unfinished();
    }
    return std::move(assignments_);
  }

 private:
  std::size_t offset() const { return file_.content().size() - rest_.size(); }

  [[noreturn]] void refuse(std::size_t where, std::string message) const {
    throw text::InputError({text::Code::bad_retained_data, file_.place(where), std::move(message)});
  }

  [[noreturn]] void refuse_form() const { refuse(start_, "a value is written as 'path := value;'"); }

  [[noreturn]] void refuse_unfinished() const {
    if (marks_ == 0) {
      refuse_form();
    }
    refuse(start_, "the ';' after this value is missing");
  }

  void skip_comment(std::string_view open, std::string_view close) {
    const std::size_t start = offset();
    std::size_t depth = 0;
    do {
      if (rest_.empty()) {
        refuse(start, "this comment is not closed");
      }
      const bool opens = rest_.starts_with(open);
      const bool closes = rest_.starts_with(close);
      depth = depth + (opens ? 1 : 0) - (closes ? 1 : 0);
      rest_.remove_prefix(opens || closes ? 2 : 1);
    } while (depth > 0);
    statement_ += ' ';
  }

  /// Of the string literal that `rest_` starts with.
  std::size_t string_length() const {
    for (std::size_t at = 1; at < rest_.size() && rest_[at] != '\n'; at += rest_[at] == '$' ? 2 : 1) {
      if (rest_[at] == rest_.front()) {
        return at + 1;
      }
    }
    refuse(offset(), "this string is not closed");
  }

  void take_text() {
    const char first = rest_.front();
    if (text::trim(statement_).empty()) {
      statement_.clear();
      start_ = offset();
    }
    depth_ += (first == '(' || first == '[' ? 1 : 0) - (first == ')' || first == ']' ? 1 : 0);
    if (depth_ == 0 && rest_.starts_with(":=") && ++marks_ > 1) {
      refuse_unfinished();
    }
    // Whole characters, so that a no-break space is seen as one.
    std::size_t length = first == '\'' || first == '"' ? string_length() : 1;
    while (length < rest_.size() && (static_cast<unsigned char>(rest_[length]) & 0xC0U) == 0x80U) {
      ++length;
    }
    statement_ += rest_.substr(0, length);
    rest_.remove_prefix(length);
  }

  void finish() {
    rest_.remove_prefix(1);
    if (const std::string_view statement = text::trim(statement_); !statement.empty()) {
      const std::size_t mark = statement.find(":=");
      if (mark == std::string_view::npos) {
        refuse_form();
      }
      assignments_.push_back({std::string(text::trim(statement.substr(0, mark))),
                              std::string(text::trim(statement.substr(mark + 2))), start_});
    }
    statement_.clear();
    depth_ = 0;
    marks_ = 0;
  }

  const text::SourceFile& file_;
  std::string_view rest_;
  std::vector<Assignment> assignments_;
  /// The one being read: its text so far, its start, its open brackets, and the `:=` outside them.
  std::string statement_;
  std::size_t start_ = 0;
  int depth_ = 0;
  int marks_ = 0;
};

}  // namespace

std::vector<Assignment> read_assignments(const text::SourceFile& file) { return Splitter(file).run(); }

}  // namespace takt::runtime

#include "runtime/simulation/csv_reader.hpp"

#include <algorithm>
#include <array>

#include "text/spelling.hpp"

namespace takt::runtime {

CsvReader::CsvReader(const text::SourceFile& file, std::size_t offset, char separator)
    : file_(file), content_(file.content()), at_(offset), separator_(separator) {}

std::optional<std::vector<Cell>> CsvReader::next_row() {
  while (at_ < content_.size()) {
    std::vector<Cell> row;
    for (bool more = true; more; ++at_) {
      row.push_back(take_cell());
      more = at_ < content_.size() && content_[at_] == separator_;
    }
    while (!row.empty() && text::trim(row.back().text).empty()) {
      row.pop_back();
    }
    if (!row.empty()) {
      return row;
    }
  }
  return std::nullopt;
}

Cell CsvReader::take_cell() {
  const std::array ends{separator_, '\n'};
  const auto take_plain = [&] {
    const std::size_t start = at_;
    at_ = std::min(content_.find_first_of(ends.data(), at_, ends.size()), content_.size());
    return text::trim(content_.substr(start, at_ - start));
  };

  const std::string_view plain = take_plain();
  const auto start = static_cast<std::size_t>(plain.data() - content_.data());
  if (!plain.starts_with('"')) {
    return {std::string(plain), start, plain.size()};
  }
  at_ = start;
  Cell cell{take_quoted(), start};
  cell.length = at_ - start;
  if (const std::size_t after = at_; !take_plain().empty()) {
    throw text::InputError({text::Code::bad_inputs, file_.place(after), "the cell goes on after its closing quote",
                            "inside a quoted cell, write each \" twice"});
  }
  return cell;
}

std::string CsvReader::take_quoted() {
  const std::size_t start = at_;
  std::string text;
  while (true) {
    const std::size_t quote = content_.find('"', at_ + 1);
    if (quote == std::string_view::npos) {
      throw text::InputError({text::Code::bad_inputs, file_.place(start), "this quote is never closed"});
    }
    text += content_.substr(at_ + 1, quote - at_ - 1);
    at_ = quote + 1;
    if (!content_.substr(at_).starts_with('"')) {
      return text;
    }
    text += '"';
  }
}

}  // namespace takt::runtime

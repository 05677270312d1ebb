#include "runtime/simulation/input_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/times.hpp"
#include "runtime/simulation/cell_spelling.hpp"
#include "runtime/simulation/csv_reader.hpp"
#include "runtime/variables/variable_path.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using Row = std::vector<Cell>;

constexpr std::string_view scan_title = "scan";
constexpr std::string_view time_title = "time_ms";
constexpr std::string_view separators = ",;\t|";

struct Header {
  std::size_t offset = 0;
  char separator = ',';
};

std::string_view unquoted(std::string_view cell) {
  cell = text::trim(cell);
  return cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"') ? text::trim(cell.substr(1, cell.size() - 2))
                                                                         : cell;
}

bool is_key(std::string_view title) {
  return text::same_name(text::trim(title), scan_title) || text::same_name(text::trim(title), time_title);
}

/// The header is the first line that starts with `scan` or `time_ms`, and what follows that word separates the cells.
/// Lines above it are titles, or Excel's `sep=`.
Header find_header(const text::SourceFile& file) {
  const std::string_view content = file.content();
  std::string_view candidates = separators;
  for (std::size_t start = 0; start < content.size();) {
    const std::size_t end = std::min(content.find('\n', start), content.size());
    const std::string_view line = content.substr(start, end - start);
    if (const std::size_t at = text::upper(line.substr(0, 5)).find("SEP="); at <= 1 && line.size() > at + 4) {
      candidates = line.substr(at + 4, 1);
    }
    const std::size_t first = std::min(line.find_first_not_of(candidates), line.size());
    const std::size_t after = line.find_first_of(candidates, first);
    if (is_key(unquoted(line.substr(first, after - first)))) {
      return {start, after == std::string_view::npos ? candidates.front() : line[after]};
    }
    start = end + 1;
  }
  throw text::InputError({text::Code::bad_inputs, file.place(0),
                          "there is no header that starts with 'scan' or 'time_ms'",
                          "start with a line such as scan,main.start,%IX0.1"});
}

/// Rejoins `m[1,2]` where it was typed without quotes.
Row join_subscripts(const Row& cut) {
  Row titles;
  for (const Cell& cell : cut) {
    if (titles.empty() || std::ranges::count(titles.back().text, '[') <= std::ranges::count(titles.back().text, ']')) {
      titles.push_back(cell);
    } else {
      titles.back().text += "," + cell.text;
      titles.back().length = cell.offset + cell.length - titles.back().offset;
    }
  }
  return titles;
}

std::optional<std::int64_t> nanoseconds_of(const std::string& milliseconds) {
  constexpr double latest = 9e12;
  const std::optional<double> number = iec_lib::parse_real<double>(milliseconds).value;
  if (!number || std::isnan(*number) || *number < 0 || *number > latest) {
    return std::nullopt;
  }
  // As a duration it is exact at any size; only a number with an exponent is not one.
  return iec_lib::parse_time(iec_lib::ValueKind::duration, milliseconds + "ms")
      .value.value_or(std::llround(*number * 1e6));
}

class ScriptReader {
 public:
  ScriptReader(const iec_lib::ProgramDescription& description, const text::SourceFile& file)
      : description_(description), file_(file), header_(find_header(file)), spelling_(header_.separator) {
    read_titles(join_subscripts(*CsvReader(file_, header_.offset, header_.separator).next_row()));
    for_each_row([&](const Row& row) { learn_spelling(row); });
  }

  bool by_time() const { return by_time_; }

  std::vector<InputScript::Step> steps() const {
    std::vector<InputScript::Step> steps;
    for_each_row([&](const Row& row) { read_row(row, steps); });
    std::ranges::stable_sort(steps, {}, &InputScript::Step::when);
    return steps;
  }

 private:
  [[noreturn]] void refuse(const Cell& cell, const std::string& message, const std::string& hint = {},
                           text::Code code = text::Code::bad_inputs) const {
    throw text::InputError({code, file_.place(cell.offset, cell.length), message, hint});
  }

  void for_each_row(auto visit) const {
    CsvReader reader(file_, header_.offset, header_.separator);
    reader.next_row();
    while (const std::optional<Row> row = reader.next_row()) {
      visit(*row);
    }
  }

  void read_titles(const Row& titles) {
    key_column_ = std::ranges::find_if(titles, is_key, &Cell::text) - titles.begin();
    if (key_column_ == titles.size()) {
      refuse(titles.front(), "the header must start with 'scan' or 'time_ms'");
    }
    by_time_ = text::same_name(text::trim(titles[key_column_].text), time_title);
    // The output of `takt sim` has both, and can be read back.
    if (!by_time_ && key_column_ + 1 < titles.size() && text::same_name(titles[key_column_ + 1].text, time_title)) {
      ignored_column_ = key_column_ + 1;
    }
    columns_.resize(titles.size());
    std::set<std::string> paths;
    for (std::size_t column = key_column_ + 1; column < titles.size(); ++column) {
      if (column == ignored_column_ || text::trim(titles[column].text).empty()) {
        continue;
      }
      try {
        require_writable(columns_[column].emplace(find_variable(description_, titles[column].text)));
      } catch (const VariableError& error) {
        refuse(titles[column], error.what(), error.hint(), text::Code::unknown_variable);
      }
      if (!paths.insert(columns_[column]->path).second) {
        refuse(titles[column], fmt::format("'{}' has two columns", columns_[column]->path));
      }
    }
  }

  void learn_spelling(const Row& row) {
    for (std::size_t column = 0; column < std::min(row.size(), columns_.size()); ++column) {
      if (column == key_column_ || (columns_[column] && columns_[column]->type->kind == iec_lib::ValueKind::real)) {
        spelling_.learn(row[column].text);
      }
    }
  }

  std::uint64_t read_key(std::string_view cell) const {
    if (by_time_) {
      const std::optional<std::int64_t> time = nanoseconds_of(spelling_.number(cell));
      if (!time) {
        throw VariableError(fmt::format("'{}' is not a time in milliseconds, such as 0 or 12.5", cell));
      }
      return *time;
    }
    const auto scan = iec_lib::parse_integer(CellSpelling::whole_number(cell)).value;
    if (!scan || *scan < 1) {
      throw VariableError(fmt::format("'{}' is not the number of a scan", cell), "the first scan is 1");
    }
    return static_cast<std::uint64_t>(*scan);
  }

  void read_row(const Row& row, std::vector<InputScript::Step>& steps) const {
    std::optional<std::uint64_t> when;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      if (text::trim(cell.text).empty() || column == ignored_column_) {
        continue;
      }
      if (column != key_column_ && (column >= columns_.size() || !columns_[column])) {
        refuse(cell, fmt::format("'{}' is in a column that has no name", cell.text),
               fmt::format("put a value that holds a '{}' in double quotes", header_.separator));
      }
      if (column != key_column_ && !when) {
        refuse(cell, fmt::format("this row has no '{}'", by_time_ ? time_title : scan_title));
      }
      try {
        if (column == key_column_) {
          when = read_key(cell.text);
          continue;
        }
        const Variable& variable = *columns_[column];
        for (Store& store : parse_value(description_, variable, spelling_.literal(*variable.type, cell.text))) {
          steps.push_back({*when, std::move(store)});
        }
      } catch (const VariableError& error) {
        refuse(cell, error.what(), error.hint());
      }
    }
  }

  const iec_lib::ProgramDescription& description_;
  const text::SourceFile& file_;
  Header header_;
  CellSpelling spelling_;
  bool by_time_ = false;
  std::size_t key_column_ = 0;
  std::optional<std::size_t> ignored_column_;
  std::vector<std::optional<Variable>> columns_;
};

}  // namespace

InputScript::InputScript(const iec_lib::ProgramDescription& description, const text::SourceFile& file) {
  const ScriptReader reader(description, file);
  steps_ = reader.steps();
  by_time_ = reader.by_time();
  look_ahead();
}

}  // namespace takt::runtime

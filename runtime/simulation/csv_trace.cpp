#include "runtime/simulation/csv_trace.hpp"

#include <fmt/core.h>

#include "runtime/variables/value_reading.hpp"

namespace takt::runtime {

std::string exact_milliseconds(std::int64_t nanoseconds) {
  constexpr std::int64_t per_millisecond = 1'000'000;
  std::string text = std::to_string(nanoseconds / per_millisecond);
  if (nanoseconds % per_millisecond != 0) {
    text += fmt::format(".{:06}", nanoseconds % per_millisecond);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

CsvTrace::CsvTrace(const iec_lib::ProgramDescription& description, std::span<const Watched> watched,
                   OutputStream& output, bool names_tasks)
    : description_(description),
      watched_(watched),
      output_(output),
      names_tasks_(names_tasks),
      row_(names_tasks ? "scan,time_ms,task" : "scan,time_ms") {
  for (const Watched& each : watched_) {
    add_csv_cell(row_, each.name);
  }
  output_.write(row_ += '\n');
}

void CsvTrace::record(std::uint64_t scan, std::int64_t time, std::span<const std::byte> state, std::string_view task) {
  row_.clear();
  row_ += std::to_string(scan);
  add_csv_cell(row_, exact_milliseconds(time));
  if (names_tasks_) {
    add_csv_cell(row_, task);
  }
  for (const Watched& each : watched_) {
    add_csv_cell(row_, format_value(description_, each.variable, state));
  }
  output_.write(row_ += '\n');
}

// A string keeps the quotes of its literal, so a spreadsheet never takes it for a formula. Cells with a semicolon are
// quoted too, as many spreadsheets split there.
void add_csv_cell(std::string& row, std::string_view cell) {
  row += ',';
  if (cell.find_first_of(",;\"\n\r\t") == std::string_view::npos) {
    row += cell;
    return;
  }
  row += '"';
  for (const char letter : cell) {
    row.append(letter == '"' ? 2 : 1, letter);
  }
  row += '"';
}

}  // namespace takt::runtime

#include "runtime/simulation/csv_trace.hpp"

#include <fmt/core.h>

#include "runtime/variables/value_reading.hpp"

namespace takt::runtime {
namespace {

/// Exact, and without a point where the number is whole.
std::string milliseconds(std::int64_t nanoseconds) {
  constexpr std::int64_t per_millisecond = 1'000'000;
  std::string text = std::to_string(nanoseconds / per_millisecond);
  if (nanoseconds % per_millisecond != 0) {
    text += fmt::format(".{:06}", nanoseconds % per_millisecond);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

}  // namespace

CsvTrace::CsvTrace(const iec_lib::ProgramDescription& description, std::span<const Watched> watched,
                   OutputStream& output)
    : description_(description), watched_(watched), output_(output), row_("scan,time_ms") {
  for (const Watched& each : watched_) {
    add_cell(each.name);
  }
  output_.write(row_ += '\n');
}

void CsvTrace::record(std::uint64_t scan, std::int64_t time, std::span<const std::byte> state) {
  row_.clear();
  row_ += std::to_string(scan);
  add_cell(milliseconds(time));
  for (const Watched& each : watched_) {
    add_cell(format_value(description_, each.variable, state));
  }
  output_.write(row_ += '\n');
}

// A string keeps the quotes of its literal, so a spreadsheet never takes it for a formula. Cells with a semicolon are
// quoted too, as many spreadsheets split there.
void CsvTrace::add_cell(std::string_view cell) {
  row_ += ',';
  if (cell.find_first_of(",;\"\n\r\t") == std::string_view::npos) {
    row_ += cell;
    return;
  }
  row_ += '"';
  for (const char letter : cell) {
    row_.append(letter == '"' ? 2 : 1, letter);
  }
  row_ += '"';
}

}  // namespace takt::runtime

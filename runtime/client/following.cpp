#include "runtime/client/following.hpp"

#include <fmt/core.h>

#include <thread>

#include "runtime/monotonic_clock.hpp"
#include "runtime/simulation/csv_trace.hpp"

namespace takt::runtime::client {
namespace {

constexpr std::chrono::milliseconds journal_interval(200);

std::string cells(const Reading& reading, std::string NamedValue::*part) {
  std::string row;
  for (const NamedValue& each : reading.values) {
    add_csv_cell(row, text::printable(each.*part));
  }
  return row + "\n";
}

}  // namespace

void watch(RemoteController& controller, const std::vector<std::string>& names, const WatchOptions& options,
           OutputStream& output) {
  std::chrono::nanoseconds next = monotonic_now();
  const std::chrono::nanoseconds end = options.duration ? next + *options.duration : std::chrono::nanoseconds::max();
  std::string shown;
  for (std::uint64_t rows = 0; next < end;) {
    const Reading reading = controller.read(names);
    if (rows == 0) {
      output.write("time_ms" + cells(reading, &NamedValue::name));
    }
    if (std::string row = cells(reading, &NamedValue::value); row != shown) {
      output.write(exact_milliseconds(reading.time.count()) + row);
      output.flush();
      shown = std::move(row);
      if (++rows == options.count) {
        return;
      }
    }
    next = std::max(next + options.every, monotonic_now());
    std::this_thread::sleep_for(std::min(next, end) - monotonic_now());
  }
}

void show_journal(RemoteController& controller, bool follow, OutputStream& output) {
  for (std::optional<std::uint64_t> last;; std::this_thread::sleep_for(journal_interval)) {
    for (const JournalEntry& entry : controller.logs(last)) {
      if (last && entry.number > *last + 1) {
        output.write(fmt::format("({} entries were missed)\n", entry.number - *last - 1));
      }
      output.write(text::printable(to_string(entry)) + "\n");
      last = entry.number;
    }
    output.flush();
    if (!follow) {
      return;
    }
  }
}

}  // namespace takt::runtime::client

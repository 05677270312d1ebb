#include "commissioning/monitor.hpp"

#include <fmt/core.h>

#include "commissioning/json_output.hpp"
#include "commissioning/tool_console.hpp"
#include "io/serial/port.hpp"
#include "project/build.hpp"
#include "runtime/output_file.hpp"

namespace takt::commissioning {
namespace {

using Clock = io::serial::Instant::clock;

/// How soon Ctrl-C is seen.
constexpr std::chrono::milliseconds longest_sleep{20};

std::string shown(const TraceLine& line, const MonitorOptions& options) {
  return options.json ? as_json(line) : as_text(line);
}

}  // namespace

void monitor_port(const LineOptions& line_options, const MonitorOptions& options) {
  const profibus::LineConfiguration line = tool_line(line_options);
  project::require_harmless_output(options.save.value_or(""));
  if (std::error_code ignored; options.save && is_character_file(*options.save, ignored)) {
    throw text::InputError({text::Code::file_unwritable, {*options.save}, "this is a port or device, and not a file"});
  }
  io::serial::Port port(line.port, format_of(line));
  std::optional<runtime::OutputStream> file;
  if (options.save) {
    file.emplace(*options.save).write(capture_header(line.bus.baud));
    file->flush();
  }
  ToolConsole console(options.duration);
  console.note(fmt::format("listening on {} at {} bit/s", line.port, line.bus.baud));
  Trace trace(options.filter, [&](const TraceLine& each) { console.line(shown(each, options)); });
  const auto take = [&](Heard::Kind kind, std::span<const std::uint8_t> bytes) {
    const Heard heard{
        std::chrono::floor<std::chrono::microseconds>(console.elapsed()), kind, {bytes.begin(), bytes.end()}};
    if (file) {
      file->write(capture_line(heard));
      file->flush();
    }
    trace.take(heard);
  };

  std::optional<Clock::time_point> heard_at;
  // A master repeats a request after a slot time, and its frame must then be seen from the start.
  const std::chrono::nanoseconds pause = line.bus.slot_time / 2;
  while (!port.error() && !console.should_stop()) {
    const io::serial::Received received =
        port.read(Clock::now() + std::min<std::chrono::nanoseconds>(pause, longest_sleep));
    if (received.damage || !received.bytes.empty()) {
      heard_at = Clock::now();
    } else if (trace.is_busy() && Clock::now() >= *heard_at + pause) {
      take(Heard::Kind::pause, {});
    }
    if (received.damage) {
      take(Heard::Kind::damaged, {});
    }
    if (!received.bytes.empty()) {
      take(Heard::Kind::bytes, received.bytes);
    }
  }
  trace.finish();
  if (file) {
    file->close();
  }
  if (port.error()) {
    throw text::InputError(
        {text::Code::port_unusable, {line.port}, "this serial port has failed: " + port.error().message()});
  }
  if (!heard_at) {
    console.note("nothing was heard: check that a master is running, and the cable");
  }
}

bool monitor_file(const std::filesystem::path& file, const MonitorOptions& options) {
  CaptureReader reader(file);
  runtime::OutputStream output;
  Trace trace(options.filter, [&](const TraceLine& each) { output.write(shown(each, options) + "\n"); });
  while (const std::optional<Heard> heard = reader.next()) {
    trace.take(*heard);
  }
  trace.finish();
  output.flush();
  return !reader.is_cut_short();
}

}  // namespace takt::commissioning

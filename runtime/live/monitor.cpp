#include "runtime/live/monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;

/// Of one device's changes since the last look, so many of the newest are shown.
constexpr std::size_t most_events = 3;

std::string count_text(const ScanStatistics& statistics) {
  return fmt::format("{} scans, {} overruns", statistics.scans, statistics.overruns);
}

std::string timing_text(const ScanStatistics& statistics) {
  return fmt::format("scan time {} (max {}), latency {} (max {})", rounded_time(statistics.execution.mean),
                     rounded_time(statistics.execution.longest), rounded_time(statistics.latency.mean),
                     rounded_time(statistics.latency.longest));
}

}  // namespace

std::string rounded_time(std::chrono::nanoseconds time) {
  const auto in = [&](std::chrono::nanoseconds unit) { return std::chrono::duration<double>(time) / unit; };
  if (time < 1us) {
    return fmt::format("{} ns", time.count());
  }
  if (time < 1ms) {
    return fmt::format("{:.1f} us", in(1us));
  }
  return time < 1s ? fmt::format("{:.2f} ms", in(1ms)) : fmt::format("{:.2f} s", in(1s));
}

Monitor::Monitor(Console& console, ImageView& image, const Field& field, const ScanThread& scan)
    : console_(console),
      image_(image),
      field_(field),
      scan_(scan),
      start_(monotonic_now()),
      thread_([this](const std::stop_token& stop) {
        pthread_setname_np(pthread_self(), "takt-monitor");
        for (; !stop.stop_requested(); std::this_thread::sleep_for(20ms)) {
          look();
        }
      }) {}

std::vector<std::string> Monitor::finish(const std::string& reason) {
  thread_.request_stop();
  thread_.join();
  now_ = monotonic_now() - start_;
  show_devices();
  const ScanStatistics statistics = scan_.statistics();
  if (statistics.scans > 0) {
    image_.refresh();
    if (console_.is_terminal() || image_.has_news() || !image_shown_) {
      if (const std::string image = image_.text(); !image.empty()) {
        console_.line(stamped(image));
      }
    }
    console_.line(stamped(count_text(statistics)));
    console_.line(stamped(timing_text(statistics)));
  }
  console_.line(stamped(fmt::format("stopped ({}); outputs set to their safe state", reason)));

  std::vector<std::string> absent;
  for (const auto& driver : field_.drivers()) {
    for (const io::Device& device : driver->devices()) {
      if (!were_online_.contains(device.name)) {
        absent.push_back(device.name);
      }
    }
  }
  return absent;
}

void Monitor::look() {
  now_ = monotonic_now() - start_;
  const ScanStatistics statistics = scan_.statistics();
  if (now_ >= devices_due_ || (statistics.scans > 0 && !image_shown_)) {
    show_devices();
  }
  if (statistics.scans > 0) {
    show_image(statistics);
  }
  show_timing(statistics);
}

void Monitor::show_devices() {
  for (const auto& driver : field_.drivers()) {
    const std::vector<io::DeviceEvent> events = driver->take_events();
    std::map<std::string_view, std::size_t> left;
    for (const io::DeviceEvent& event : events) {
      ++left[event.state.name];
      if (event.state.online) {
        were_online_.insert(event.state.name);
      }
      devices_due_ = now_ + 500ms;
    }
    for (const io::DeviceEvent& event : events) {
      if (left[event.state.name]-- > most_events) {
        continue;
      }
      if (event.state.problem.empty()) {
        console_.line(stamped(event.text()));
      } else {
        console_.problem(text::printable(stamped(event.text())) + "\n");
      }
    }
  }
}

void Monitor::show_image(const ScanStatistics& statistics) {
  image_.refresh();
  if (console_.is_terminal()) {
    const std::string image = image_.text();
    console_.status(stamped(fmt::format("{}{}scan {}, {} overruns", image, image.empty() ? "" : "  ",
                                        rounded_time(statistics.execution.mean), statistics.overruns)));
  } else if (now_ >= image_due_ && (image_.has_news() || !image_shown_)) {
    image_due_ = now_ + (now_ < 1min ? 120ms : 1s);
    if (const std::string image = image_.text(); !image.empty()) {
      console_.line(stamped(image));
    }
  }
  image_shown_ = true;
}

void Monitor::show_timing(const ScanStatistics& statistics) {
  if (statistics.running_for > 1s && !std::exchange(warned_of_long_scan_, true)) {
    console_.problem(
        stamped(fmt::format("scan {} has been running for over a second, and the outputs keep their "
                            "values; look for an endless loop\n",
                            statistics.scans + 1)));
  }
  if (!console_.is_terminal() && statistics.scans > 0 && now_ >= timing_due_) {
    timing_due_ = now_ + std::min<Time>(now_, 1min);
    console_.line(stamped(fmt::format("{}, {}", count_text(statistics), timing_text(statistics))));
  }
}

std::string Monitor::stamped(const std::string& text) const {
  return fmt::format("{:8.2f} s  {}", std::chrono::duration<double>(now_).count(), text);
}

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/tasks/task_statistics.hpp"

namespace takt::runtime::api {

/// Writes Prometheus's text format, version 0.0.4. All samples of a family must follow it.
class Exposition {
 public:
  static constexpr std::string_view content_type = "text/plain; version=0.0.4; charset=utf-8";

  using Labels = std::vector<std::pair<std::string_view, std::string>>;

  /// Each starts a family, which is left out if it gets no samples. A counter's name ends in "_total".
  void gauge(std::string_view name, std::string_view help) { begin(name, "gauge", help); }
  void counter(std::string_view name, std::string_view help) { begin(name, "counter", help); }
  void histogram(std::string_view name, std::string_view help) { begin(name, "histogram", help); }

  void add(std::uint64_t value, const Labels& labels = {}) { write("", labels, std::to_string(value)); }
  /// In seconds.
  void add(std::chrono::nanoseconds time, const Labels& labels = {});
  void add(const TimeDistribution& times, const Labels& labels);

  const std::string& text() const { return text_; }

 private:
  void begin(std::string_view name, std::string_view type, std::string_view help);
  void write(std::string_view suffix, const Labels& labels, std::string_view value);

  std::string text_;
  std::string name_;
  /// The family's comments, until its first sample.
  std::string heading_;
};

}  // namespace takt::runtime::api

#include "runtime/api/exposition.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace takt::runtime::api {
namespace {

using std::chrono::nanoseconds;

/// Powers of two, about 1 us to 8.6 s. A task's own histogram has bounds there too, so no count is an estimate.
constexpr nanoseconds first_bound{1 << 10};
constexpr nanoseconds last_bound{std::int64_t{1} << 33};

std::string seconds(nanoseconds time) { return fmt::format("{}", std::chrono::duration<double>(time).count()); }

/// One wrong byte in the name of a port or project would make Prometheus refuse the whole answer.
std::string as_utf8(const std::string& text) {
  using nlohmann::json;
  return json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace));
}

std::string escaped(const std::string& value) {
  std::string text;
  for (const char each : as_utf8(value)) {
    text += each == '\\' ? "\\\\" : each == '"' ? "\\\"" : each == '\n' ? "\\n" : std::string(1, each);
  }
  return text;
}

}  // namespace

void Exposition::begin(std::string_view name, std::string_view type, std::string_view help) {
  name_ = name;
  heading_ = fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name, help, type);
}

void Exposition::write(std::string_view suffix, const Labels& labels, std::string_view value) {
  std::string list;
  for (const auto& [name, text] : labels) {
    list += fmt::format("{}{}=\"{}\"", list.empty() ? '{' : ',', name, escaped(text));
  }
  text_ +=
      fmt::format("{}{}{}{}{} {}\n", std::exchange(heading_, ""), name_, suffix, list, list.empty() ? "" : "}", value);
}

void Exposition::add(nanoseconds time, const Labels& labels) { write("", labels, seconds(time)); }

void Exposition::add(const TimeDistribution& times, const Labels& labels) {
  Labels bounded = labels;
  std::string& bound_text = bounded.emplace_back("le", "").second;
  std::uint64_t count = 0;
  auto next = times.histogram.begin();
  const auto add_bucket = [&](nanoseconds bound, std::string text) {
    for (; next != times.histogram.end() && next->limit <= bound; ++next) {
      count += next->count;
    }
    bound_text = std::move(text);
    write("_bucket", bounded, std::to_string(count));
  };
  for (nanoseconds bound = first_bound; bound <= last_bound; bound *= 2) {
    add_bucket(bound, seconds(bound));
  }
  add_bucket(nanoseconds::max(), "+Inf");
  write("_sum", labels, seconds(times.sum));
  write("_count", labels, std::to_string(count));
}

}  // namespace takt::runtime::api

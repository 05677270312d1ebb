#include <array>

#include "runtime/api/call.hpp"
#include "runtime/api/routes.hpp"
#include "runtime/trends/trend.hpp"

namespace takt::runtime::api {
namespace {

constexpr std::uint64_t default_samples = 5000;
constexpr std::uint64_t most_samples = 10'000;

/// In the order of each enumeration.
constexpr std::array<std::string_view, 3> edge_names{"rising", "falling", "either"};
constexpr std::array<std::string_view, 5> state_names{"running", "waiting", "triggered", "done", "ended"};

std::optional<std::string> text_if_any(const Fields& fields, const std::string& name) {
  return fields.has(name) ? std::optional(fields.text(name)) : std::nullopt;
}

TriggerRequest trigger_of(const Fields& fields) {
  const auto* const edge = std::ranges::find(edge_names, text_if_any(fields, "edge").value_or("rising"));
  if (edge == edge_names.end()) {
    throw Rejection(400, "the edge must be rising, falling or either");
  }
  return {fields.text("name"), static_cast<Edge>(edge - edge_names.begin()), text_if_any(fields, "level"),
          fields.count("before"), fields.count("after")};
}

std::uint64_t id_of(const Call& call) {
  const std::optional<std::uint64_t> id = call.query.number("id");
  if (!id) {
    throw Rejection(400, "give the trend's 'id'");
  }
  return *id;
}

std::shared_ptr<const Trend> find_trend(const Call& call, std::uint64_t id) {
  std::shared_ptr<const Trend> trend = call.site.controller.trend(id);
  if (!trend) {
    throw Rejection(404, "there is no such trend", "it was left unread and replaced, or the controller has restarted");
  }
  return trend;
}

Json add(const Call& call) {
  const Fields fields(call.body, {"names", "task", "trigger"});
  TrendRequest request{fields.texts("names"), text_if_any(fields, "task")};
  if (fields.has("trigger")) {
    request.trigger = trigger_of(fields.object("trigger", {"name", "edge", "level", "before", "after"}));
  }
  const std::uint64_t id = call.site.controller.add_trend(request);
  const std::shared_ptr<const Trend> trend = find_trend(call, id);
  Json names = Json::array();
  std::ranges::transform(trend->variables(), std::back_inserter(names), &Variable::path);
  return {{"id", id},
          {"task", trend->task_description().name},
          {"interval_us", std::chrono::duration<double, std::micro>(trend->task_description().interval).count()},
          {"capacity", Trend::capacity},
          {"names", names}};
}

Json read(const Call& call) {
  const TrendPage page = find_trend(call, id_of(call))
                             ->read(call.query.number("after").value_or(0),
                                    std::min(call.query.number("limit").value_or(default_samples), most_samples));
  Json samples = Json::array();
  // The library writes NaN and the infinities as null.
  for (const TrendSample& each : page.samples) {
    samples.push_back(
        {{"scan", each.scan}, {"time_ns", each.time}, {"values", each.values}, {"numbers", each.numbers}});
  }
  return {{"state", state_names.at(static_cast<std::size_t>(page.state))},
          {"trigger", page.trigger ? Json(*page.trigger) : Json()},
          {"first", page.first},
          {"last", page.last},
          {"samples", std::move(samples)}};
}

Json remove(const Call& call) {
  call.site.controller.remove_trend(id_of(call));
  return Json::object();
}

}  // namespace

std::vector<Route> trend_routes() {
  using enum Role;
  using enum Lane;
  return {
      {"POST", "/api/v1/trends", view, queued, add, Body::fields},
      {"GET", "/api/v1/trends", view, browsing, read, Body::none, {"id", "after", "limit"}},
      {"DELETE", "/api/v1/trends", view, queued, remove, Body::none, {"id"}},
  };
}

}  // namespace takt::runtime::api

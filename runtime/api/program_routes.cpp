#include <fmt/core.h>

#include <array>

#include "runtime/api/inspecting.hpp"
#include "runtime/api/routes.hpp"
#include "runtime/bundle/stored_outline.hpp"
#include "runtime/inspection/pou_view.hpp"

namespace takt::runtime::api {
namespace {

using iec_lib::PouOutline;

constexpr std::size_t most_instances = 1000;

std::span<const PouOutline> pous_of(const Bundle& bundle) {
  return bundle.outline ? bundle.outline->pous : std::span<const PouOutline>();
}

std::uint32_t index_parameter(const Call& call, const std::string& name, std::size_t count, std::string_view what) {
  const std::optional<std::uint64_t> index = call.query.number(name);
  if (!index || *index >= count) {
    throw Rejection(400, fmt::format("the parameter '{}' must be the number of a {}", name, what),
                    fmt::format("this program has {}, numbered from 0", count));
  }
  return static_cast<std::uint32_t>(*index);
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

std::uint32_t last_line_of(const text::SourceFile& file, iec_lib::Region part) {
  return file.line_of(part.offset + std::max(part.size, 1U) - 1);
}

Json program(const Call& call) {
  // In the order of `PouKind`.
  constexpr std::array<std::string_view, 7> kinds{"program", "function_block", "class", "function",
                                                  "method",  "property",       "action"};
  const Inspection inspection = inspect(call);
  const Catalogue& catalogue = *inspection.catalogue;
  Json files = Json::array();
  for (std::uint32_t file = 0; file < catalogue.bundle().sources.size(); ++file) {
    const text::SourceFile& listing = catalogue.listing(file);
    files.push_back({{"name", listing.name()},
                     {"lines", last_line_of(listing, {0, static_cast<std::uint32_t>(listing.content().size())})},
                     {"translated", translation_of(catalogue.bundle(), file) != nullptr}});
  }
  Json pous = Json::array();
  for (const PouOutline& pou : pous_of(catalogue.bundle())) {
    pous.push_back({{"name", pou.name},
                    {"kind", kinds.at(static_cast<std::size_t>(pou.kind))},
                    {"owner", or_null(pou.owner)},
                    {"file", pou.file},
                    {"first_line", catalogue.listing(pou.file).line_of(pou.text.offset)},
                    {"last_line", last_line_of(catalogue.listing(pou.file), pou.text)},
                    {"chart", pou.chart.has_value()}});
  }
  return {{"checksum", inspection.program.checksum},
          {"name", inspection.program.name},
          {"files", std::move(files)},
          {"pous", std::move(pous)}};
}

Json source(const Call& call) {
  const Inspection inspection = inspect(call);
  const Bundle& bundle = inspection.catalogue->bundle();
  const std::uint32_t file = index_parameter(call, "file", bundle.sources.size(), "file");
  const auto* const translation = call.query.flag("original") ? nullptr : translation_of(bundle, file);
  return {{"checksum", inspection.program.checksum},
          {"name", bundle.sources[file].name()},
          {"text", translation != nullptr ? translation->text : bundle.sources[file].content()},
          {"origins", translation != nullptr ? Json(translation->origins) : Json()}};
}

Json represent(const iec_lib::ChartOutline& chart, const text::SourceFile& listing) {
  Json steps = Json::array();
  for (const iec_lib::StepOutline& step : chart.steps) {
    Json actions = Json::array();
    for (const iec_lib::ActionOutline& action : step.actions) {
      actions.push_back(
          {{"name", action.name}, {"qualifier", action.qualifier}, {"duration", text_or_null(action.duration)}});
    }
    steps.push_back({{"name", step.name},
                     {"initial", step.initial},
                     {"line", listing.line_of(step.offset)},
                     {"active", step.member + ".X"},
                     {"time", step.member + ".T"},
                     {"actions", std::move(actions)}});
  }
  Json transitions = Json::array();
  for (const iec_lib::TransitionOutline& transition : chart.transitions) {
    const auto [offset, size] = transition.condition;
    transitions.push_back({{"name", text_or_null(transition.name)},
                           {"from", transition.from},
                           {"to", transition.to},
                           {"priority", or_null(transition.priority)},
                           {"condition", listing.content().substr(offset, size)},
                           {"line", listing.line_of(offset)},
                           {"column", listing.column_of(offset)}});
  }
  return {{"steps", std::move(steps)}, {"transitions", std::move(transitions)}};
}

Json pou(const Call& call) {
  const Inspection inspection = inspect(call);
  const Catalogue& catalogue = *inspection.catalogue;
  const std::span<const PouOutline> pous = pous_of(catalogue.bundle());
  const PouOutline& pou = pous[index_parameter(call, "number", pous.size(), "POU")];
  const PouView view = view_pou(catalogue, pou, most_instances);
  Json variables = Json::array();
  for (const auto& [path, is_global, type] : view.variables) {
    variables.push_back({{"name", path}, {"global", is_global}, {"type", type->name}, {"kind", kind_name(*type)}});
  }
  Json uses = Json::array();
  for (const PouView::Use& use : view.uses) {
    uses.push_back({use.line, use.column, use.length, use.variable});
  }
  return {{"checksum", inspection.program.checksum},
          {"name", pou.name},
          {"instances", view.instances},
          {"truncated", view.has_more_instances},
          {"variables", std::move(variables)},
          {"uses", std::move(uses)},
          {"chart", pou.chart ? represent(*pou.chart, catalogue.listing(pou.file)) : Json()}};
}

}  // namespace

std::vector<Route> program_routes() {
  return {
      {"GET", "/api/v1/program", Role::view, Lane::browsing, program},
      {"GET", "/api/v1/source", Role::view, Lane::browsing, source, Body::none, {"file", "original"}},
      {"GET", "/api/v1/pou", Role::view, Lane::browsing, pou, Body::none, {"number"}},
  };
}

}  // namespace takt::runtime::api

#include "project/diagnostics_json.hpp"

#include <nlohmann/json.hpp>

namespace takt::project {

std::string diagnostics_json(std::span<const text::Diagnostic> diagnostics) {
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  std::size_t warnings = 0;
  for (const text::Diagnostic& diagnostic : diagnostics) {
    const bool is_warning = text::is_warning(diagnostic.code);
    warnings += is_warning ? 1 : 0;
    list.push_back({{"file", diagnostic.place.file},
                    {"line", diagnostic.place.line},
                    {"column", diagnostic.place.column},
                    {"length", diagnostic.place.mark_length},
                    {"severity", is_warning ? "warning" : "error"},
                    {"code", to_string(diagnostic.code)},
                    {"message", diagnostic.message},
                    {"hint", diagnostic.hint}});
  }
  const Json report{{"errors", diagnostics.size() - warnings}, {"warnings", warnings}, {"diagnostics", list}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace takt::project

#include "runtime/api/inspecting.hpp"

#include <array>

#include "runtime/api/http.hpp"

namespace takt::runtime::api {

Inspection inspect(const Call& call, bool with_buses) {
  Inspection inspection = call.site.controller.inspect(with_buses);
  if (!inspection.catalogue) {
    throw Rejection(409, "the controller has no program", "give it one with 'takt load'");
  }
  return inspection;
}

std::string_view kind_name(const iec_lib::TypeDescription& type) {
  // In the order of `ValueKind`.
  constexpr std::array<std::string_view, 17> names{
      "boolean",   "integer", "integer", "bits",        "real",  "duration",  "date",  "time_of_day", "date_and_time",
      "character", "string",  "string",  "enumeration", "array", "structure", "block", "reference"};
  return names.at(static_cast<std::size_t>(type.kind));
}

}  // namespace takt::runtime::api

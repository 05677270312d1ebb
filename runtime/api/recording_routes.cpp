#include "runtime/api/call.hpp"
#include "runtime/api/routes.hpp"

namespace takt::runtime::api {
namespace {

Json represent(const RecordingFile& file) { return {{"name", file.name}, {"size", file.size}}; }

Json list(const Call& call) {
  Json files = Json::array();
  std::ranges::transform(call.site.controller.recordings(), std::back_inserter(files), represent);
  return {{"recordings", files}};
}

Json save(const Call& call) { return represent(call.site.controller.save_recording(call.who)); }

Document download(const Call& call) {
  const std::optional<std::string> name = call.query.text("name");
  if (!name) {
    throw Rejection(400, "give the recording's 'name'");
  }
  std::optional<std::string> content = call.site.controller.read_recording(*name);
  if (!content) {
    throw Rejection(404, "the controller has no recording of that name", "'takt record list' shows them");
  }
  return {"application/octet-stream", std::move(*content)};
}

}  // namespace

std::vector<Route> recording_routes() {
  using enum Role;
  using enum Lane;
  return {
      {"GET", "/api/v1/recordings", view, browsing, list},
      {"POST", "/api/v1/recordings", operate, queued, save},
      {"GET", "/api/v1/recording", view, browsing, download, Body::none, {"name"}},
  };
}

}  // namespace takt::runtime::api

#include "runtime/api/console_files.hpp"

#include <algorithm>

#include "console/files.hpp"

namespace takt::runtime::api {
namespace {

/// The page may use only this controller's files and API, turn no text into markup, and be in no frame.
constexpr const char* policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

const char* content_type(std::string_view name) {
  static const std::map<std::string_view, const char*> types{{".html", "text/html; charset=utf-8"},
                                                             {".js", "text/javascript; charset=utf-8"},
                                                             {".css", "text/css; charset=utf-8"},
                                                             {".txt", "text/plain; charset=utf-8"},
                                                             {".svg", "image/svg+xml"}};
  return types.at(name.substr(name.rfind('.')));
}

Response serve(const text::EmbeddedFile& file) {
  return {200,
          std::string(file.content),
          {{"content-type", content_type(file.name)},
           // A kept page could be that of another release, or come back from the history with its old values.
           {"cache-control", "no-store"},
           {"content-security-policy", policy},
           {"cross-origin-opener-policy", "same-origin"},
           {"cross-origin-resource-policy", "same-origin"},
           {"referrer-policy", "same-origin"},
           {"x-content-type-options", "nosniff"},
           {"x-frame-options", "DENY"}}};
}

}  // namespace

std::optional<Admission> admit_to_console(std::string_view method, std::string_view path) {
  if ((method != "GET" && method != "HEAD") || !path.starts_with('/')) {
    return std::nullopt;
  }
  const auto files = console::files();
  const auto file = std::ranges::find(files, path == "/" ? "index.html" : path.substr(1), &text::EmbeddedFile::name);
  if (file == files.end()) {
    return std::nullopt;
  }
  return Admission{0, Lane::prompt, [file](const std::string& /*body*/) { return serve(*file); }};
}

}  // namespace takt::runtime::api

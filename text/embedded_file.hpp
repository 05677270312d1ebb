#pragma once

#include <string_view>

namespace takt::text {

/// A file that the build put into the program; see `takt_embed` in cmake/targets.cmake.
struct EmbeddedFile {
  std::string_view name;
  std::string_view content;
};

}  // namespace takt::text

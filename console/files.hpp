#pragma once

#include <span>

#include "text/embedded_file.hpp"

namespace takt::console {

/// What a browser needs of the web console. The build bundles and embeds them.
std::span<const text::EmbeddedFile> files();

}  // namespace takt::console

#pragma once

#include "project/io_settings.hpp"

// What a run finds wrong with ports and devices, pointed at the lines of takt.toml that name them.
namespace takt::project {

/// A diagnostic about a port, moved to that port's setting. Any other stays as it is.
text::Diagnostic at_port_setting(text::Diagnostic diagnostic, const IoPlaces& places);

text::Diagnostic absent_device(const std::string& device, const IoPlaces& places);

}  // namespace takt::project

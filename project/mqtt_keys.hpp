#pragma once

#include "project/io_settings.hpp"

namespace takt::project {

/// Adds the settings of `[mqtt]`, if there are any, to a bundle that has its mappings. Throws InputError.
void add_mqtt(IoSettings& io, runtime::Bundle& bundle);

}  // namespace takt::project

#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/profibus/configuration.hpp"
#include "io/stored_object.hpp"

// A line as bundles store it. No key may ever change its meaning, and a new one must be optional.
namespace takt::io::profibus {

nlohmann::json write_line(const LineConfiguration& line);

/// The result is valid. Throws text::InputError (Code::bad_bundle).
LineConfiguration read_line(StoredObject& stored);

}  // namespace takt::io::profibus

#pragma once

#include "io/mqtt/configuration.hpp"
#include "io/stored_object.hpp"

namespace takt::io::mqtt {

nlohmann::json write_stored(const Configuration& configuration);

/// Throws text::InputError (Code::bad_bundle).
Configuration read_stored(StoredObject& stored);

}  // namespace takt::io::mqtt

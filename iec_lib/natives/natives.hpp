#pragma once

#include <string_view>

namespace takt::iec_lib {

/// The address of the helper that generated code imports under `name`, or null if this version has none.
/// Stored bundles call helpers by name, so a released name keeps its signature for good.
void* find_native(std::string_view name);

}  // namespace takt::iec_lib

#pragma once

#include "iec_lib/contract/outline.hpp"
#include "runtime/bundle/bundle.hpp"

namespace takt::runtime {

/// Null unless that file was translated, and the bundle has an outline.
const iec_lib::TranslationOutline* translation_of(const Bundle& bundle, std::uint32_t file);

/// Throws Inconsistency unless every index and region of the outline, if there is one, is valid.
void check_outline(const Bundle& bundle);

}  // namespace takt::runtime

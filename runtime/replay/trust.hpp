#pragma once

#include <filesystem>
#include <span>

#include "runtime/recorder/recording.hpp"

// Whether a recording's own code may run.
namespace takt::runtime {

/// Each file has a public Ed25519 key in PEM. Throws InputError if one does not.
bool is_signed_by(const Recording& recording, std::span<const std::filesystem::path> key_files);

bool runs_here(const Bundle& bundle);

}  // namespace takt::runtime

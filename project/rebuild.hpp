#pragma once

#include <string>

#include "compiler/compiler.hpp"
#include "runtime/bundle/bundle.hpp"

namespace takt::project {

runtime::Recipe recipe_of(const compiler::Request& request);

/// A bundle for this machine, compiled from the other's sources. None of the other's code is used, and no file is read.
/// Throws InputError, naming `origin`.
runtime::Bundle rebuild(const runtime::Bundle& bundle, const std::string& origin);

}  // namespace takt::project

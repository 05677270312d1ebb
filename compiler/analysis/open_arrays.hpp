#pragma once

#include "compiler/analysis/context.hpp"

/// An ARRAY[*] that is passed on to an input is copied like any other. Only the running program knows its size, so the
/// copy gets room for the largest array that it could stand for.
namespace takt::compiler::analysis {

/// The description of a copy of the ARRAY[*]. With `may_omit`, that of the array itself if the callee turns out to be
/// unable to change it.
ExprPtr copy_open_array(Environment& env, const ExprPtr& array, const Declared& input, bool may_omit, Span span);

/// Once all bodies are lowered, and before the layout.
void size_array_copies(Context& context);

}  // namespace takt::compiler::analysis

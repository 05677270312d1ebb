#pragma once

#include <span>
#include <string>
#include <vector>

#include "tests/property/generation/generate.hpp"

namespace takt::property {

/// Compiles the samples together, each as a task of its own, and runs their scans. Gives a report, with the seed and
/// the program, for each that is refused or whose variables or faults differ from those of the reference evaluator.
std::vector<std::string> find_disagreements(std::span<const Sample> samples);

}  // namespace takt::property

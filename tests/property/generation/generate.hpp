#pragma once

#include <cstdint>
#include <vector>

#include "tests/property/model/tree.hpp"
#include "tests/property/reference/evaluator.hpp"

namespace takt::property {

/// A program, its inputs, and what the reference evaluator makes of them.
struct Sample {
  Program program;
  std::vector<Scan> scans;
};

/// Small, well-typed, and known to end. The seed alone decides it.
Sample generate(std::uint64_t seed);

}  // namespace takt::property

#pragma once

#include <span>
#include <vector>

#include "compiler/compiler.hpp"
#include "project/setting.hpp"
#include "runtime/bundle/bundle.hpp"

// What a bundle tells the flight recorder.
namespace takt::project {

/// From `[recorder]`. Throws InputError.
runtime::RecorderSettings read_recorder_table(const Setting& top);

/// As `Bundle::task_results`.
std::vector<std::vector<iec_lib::Region>> results_of(std::span<const compiler::TaskReach> reach);

}  // namespace takt::project

#pragma once

#include <span>
#include <vector>

#include "project/setting.hpp"
#include "runtime/bundle/bundle.hpp"

namespace takt::project {

/// A `[[task]]` of takt.toml.
struct TaskTable {
  /// With the name as it is written there.
  runtime::TaskSettings settings;
  text::Place name_place;
};

/// Throws InputError.
std::vector<TaskTable> read_task_tables(const Setting& top);

/// The settings under the tasks' declared names. A table that names no task is an error in `diagnostics`.
std::vector<runtime::TaskSettings> match_tasks(std::span<const TaskTable> tables,
                                               std::span<const iec_lib::TaskDescription> tasks,
                                               text::Diagnostics& diagnostics);

}  // namespace takt::project

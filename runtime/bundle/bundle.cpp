#include "runtime/bundle/bundle.hpp"

#include <algorithm>

namespace takt::runtime {

TaskSettings settings_of(const Bundle& bundle, const iec_lib::TaskDescription& task) {
  using namespace std::chrono_literals;
  const auto found = std::ranges::find(bundle.task_settings, task.name, &TaskSettings::name);
  TaskSettings settings = found == bundle.task_settings.end() ? TaskSettings{task.name} : *found;
  settings.watchdog = settings.watchdog.value_or(10 * std::clamp<std::chrono::nanoseconds>(task.interval, 50ms, 500ms));
  return settings;
}

}  // namespace takt::runtime

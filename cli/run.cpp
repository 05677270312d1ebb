#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "project/run_diagnostics.hpp"

namespace takt::cli {

ExitStatus run(const project::Selection& selection, const runtime::RunOptions& options) {
  const project::Build built = build_and_report(selection, compiler::Goal::program);
  if (!built.bundle) {
    return ExitStatus::failure;
  }
  runtime::RunResult result;
  try {
    result = runtime::run_live(*built.bundle, options);
  } catch (const text::InputError& error) {
    report(project::at_port_setting(error.diagnostic(), built.places));
    return ExitStatus::failure;
  }
  for (const std::string& device : result.absent_devices) {
    report(project::absent_device(device, built.places));
  }
  if (result.fault) {
    report(render(*result.fault));
    return ExitStatus::fault;
  }
  return result.absent_devices.empty() ? ExitStatus::success : ExitStatus::failure;
}

}  // namespace takt::cli

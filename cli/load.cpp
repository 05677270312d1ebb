#include "cli/building.hpp"
#include "cli/controller_commands.hpp"
#include "runtime/bundle_file.hpp"
#include "runtime/client/reports.hpp"
#include "text/decoding.hpp"

namespace takt::cli {
namespace {

using runtime::client::describe;
using runtime::client::RemoteController;

ExitStatus change_program(RemoteController& controller, const runtime::LoadOptions& options,
                          const std::function<RemoteController::Loaded(const runtime::LoadOptions&)>& request) {
  std::string announced;
  if (options.online || options.dry_run) {
    runtime::LoadOptions trial = options;
    trial.dry_run = true;
    const runtime::LoadReport plan = request(trial).report;
    announced = describe(plan.changes);
    print(announced);
    if (options.dry_run) {
      report(describe(plan.program) + " can be loaded; nothing was changed\n");
      return ExitStatus::success;
    }
  }
  const RemoteController::Loaded loaded = request(options);
  if (const std::string made = describe(loaded.report.changes); made != announced) {
    report(options.online ? "the controller has changed meanwhile, so these are the changes made:\n" : "");
    print(made);
  }
  report("loaded " + describe(loaded.report.program) + (options.online ? " online\n" : "\n"));
  return report_state(controller, loaded.state);
}

/// A bundle file goes as it is: whether it is whole and of the right architecture is for the controller to say.
std::optional<std::string> bundle_of(const project::Selection& selection) {
  if (selection.paths.size() == 1 && runtime::is_bundle(selection.paths.front())) {
    return text::read_bytes(selection.paths.front(), runtime::max_bundle_size);
  }
  const project::Build built = build_and_report(selection, compiler::Goal::program);
  return built.bundle ? std::optional(runtime::encode_bundle(*built.bundle)) : std::nullopt;
}

}  // namespace

ExitStatus load(const std::string& plc, const project::Selection& selection, const runtime::LoadOptions& options) {
  RemoteController controller(plc);
  const std::optional<std::string> bundle = bundle_of(selection);
  if (!bundle) {
    return ExitStatus::failure;
  }
  return change_program(controller, options, [&](const auto& how) { return controller.load(*bundle, how); });
}

ExitStatus rollback(const std::string& plc, const runtime::LoadOptions& options) {
  RemoteController controller(plc);
  return change_program(controller, options, [&](const auto& how) { return controller.rollback(how); });
}

}  // namespace takt::cli

#include "cli/controller_commands.hpp"
#include "runtime/client/reports.hpp"

namespace takt::cli {

ExitStatus status(const std::string& plc, bool json) {
  runtime::client::RemoteController controller(plc);
  print(json ? controller.status_json() : runtime::client::describe(controller.status()));
  return ExitStatus::success;
}

}  // namespace takt::cli

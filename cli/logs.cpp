#include "cli/controller_commands.hpp"

namespace takt::cli {

ExitStatus logs(const std::string& plc, bool follow) {
  runtime::client::RemoteController controller(plc);
  runtime::OutputStream output;
  runtime::client::show_journal(controller, follow, output);
  return ExitStatus::success;
}

}  // namespace takt::cli

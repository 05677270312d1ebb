#pragma once

#include <filesystem>

#include "runtime/api/api_server.hpp"

namespace takt::runtime {

struct DaemonOptions {
  std::filesystem::path state_folder;
  ListenOptions listen;
  bool simulate = false;
};

/// Runs a controller and its API until SIGINT, SIGTERM or SIGHUP. Call it before any thread exists. Throws InputError
/// if it cannot start.
void run_daemon(const DaemonOptions& options);

}  // namespace takt::runtime

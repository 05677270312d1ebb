#pragma once

#include <gmock/gmock.h>

#include <optional>

#include "runtime/api/http.hpp"
#include "tests/cli/takt_process.hpp"

namespace takt::cli {

using Arguments = std::vector<std::string>;

/// A `taktd` with the state folder `plc`, listening on loopback. That folder is TAKT_PLC, and the user's configuration
/// folder is `config`. `main.st` holds a program.
class RunningController : public testing::Test {
 protected:
  RunningController();
  ~RunningController() override;

  /// On the port that it had before, if any.
  void start_daemon(const Arguments& more = {});
  /// Also checks the exit status.
  Outcome end_daemon();

  /// Also checks the exit status.
  Outcome takt(int status, const Arguments& arguments) const;
  /// The same over the network.
  Outcome remote(int status, Arguments arguments) const;
  /// Standard output without its last line break.
  std::string line(const Arguments& arguments) const;

  /// Writes the program with further variables, and gives the file's name.
  std::string write_program(const std::string& variables = "") const;
  /// Waits until the program has counted on.
  bool scans() const;

  /// Over the network, with the token unless that is empty.
  runtime::api::Response request(const std::string& token, runtime::api::Request request) const;

  support::ScratchFolder folder;
  std::optional<TaktProcess> daemon;
  std::uint16_t port = 0;
  std::string url;
};

}  // namespace takt::cli

#include "tests/api/running_controller.hpp"

#include <csignal>

#include "runtime/api/cryptography.hpp"
#include "runtime/client/http_client.hpp"

namespace takt::cli {
namespace {

void clear_environment() {
  for (const char* const name : {"TAKT_PLC", "TAKT_TOKEN", "TAKT_KEY", "TAKT_FINGERPRINT", "SSL_CERT_FILE"}) {
    unsetenv(name);
  }
}

}  // namespace

RunningController::RunningController() {
  clear_environment();
  setenv("XDG_CONFIG_HOME", (folder / "config").c_str(), 1);
  setenv("TAKT_PLC", "plc", 1);
  write_program();
  start_daemon();
}

RunningController::~RunningController() { clear_environment(); }

void RunningController::start_daemon(const Arguments& more) {
  Arguments arguments{"--state", "plc", "--listen", "127.0.0.1:" + std::to_string(port)};
  arguments.insert(arguments.end(), more.begin(), more.end());
  daemon.emplace(folder.path(), arguments, nullptr, "taktd");
  if (!eventually([&] { return daemon->out().ends_with('\n'); })) {
    throw std::runtime_error("taktd does not listen: " + daemon->wait().err);
  }
  url = daemon->out();
  url.pop_back();
  port = std::stoi(url.substr(url.rfind(':') + 1));
}

Outcome RunningController::end_daemon() {
  daemon->send(SIGTERM);
  Outcome outcome = daemon->wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome;
}

Outcome RunningController::takt(int status, const Arguments& arguments) const {
  Outcome outcome = TaktProcess(folder.path(), arguments).wait();
  EXPECT_EQ(outcome.status, status) << testing::PrintToString(arguments) << "\n" << outcome.out << outcome.err;
  return outcome;
}

Outcome RunningController::remote(int status, Arguments arguments) const {
  arguments.insert(arguments.end(), {"--plc", url});
  return takt(status, arguments);
}

std::string RunningController::line(const Arguments& arguments) const {
  const std::string out = takt(0, arguments).out;
  return out.substr(0, out.rfind('\n'));
}

std::string RunningController::write_program(const std::string& variables) const {
  folder.write("main.st", R"(PROGRAM main
  VAR count, copy, level : DINT; divisor : DINT := 1; ratio : REAL; label : STRING; row : ARRAY[1..2] OF INT; END_VAR
  VAR RETAIN parts : DINT := 7; END_VAR
  VAR )" + variables + R"( END_VAR
  count := count + 1 / divisor;
  copy := level;
END_PROGRAM
)");
  return "main.st";
}

bool RunningController::scans() const {
  const std::string before = line({"read", "main.count"});
  return eventually([&] { return line({"read", "main.count"}) != before; });
}

runtime::api::Response RunningController::request(const std::string& token, runtime::api::Request request) const {
  if (!token.empty()) {
    request.headers["authorization"] = "Bearer " + token;
  }
  const std::string pin = runtime::api::fingerprint(folder.read("plc/certificate.pem")).value();
  return runtime::client::HttpClient({"127.0.0.1", port}, pin).exchange(request, false);
}

}  // namespace takt::cli

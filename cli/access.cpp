#include "cli/controller_commands.hpp"

namespace takt::cli {

namespace client = runtime::client;
using text::printable;

ExitStatus invite(const std::string& plc, const std::string& name, runtime::api::Role role,
                  std::chrono::nanoseconds life) {
  print(printable(client::invite(plc, name, role, life)) + "\n");
  report("This code works once. On " + printable(name) + ", run: takt pair --plc https://HOST:PORT CODE\n");
  return ExitStatus::success;
}

ExitStatus pair(const std::string& plc, const std::string& code) {
  const client::Pairing pairing = client::pair(plc, code);
  report(printable("paired as " + pairing.name + " with the role " + pairing.role + "; the token and key are in " +
                   pairing.file.string()) +
         "\n");
  return ExitStatus::success;
}

ExitStatus add_token(const std::string& plc, const std::string& name, runtime::api::Role role) {
  const client::NewToken made = client::add_token(plc, name, role);
  print(printable(made.token) + "\n");
  report(
      "This token is not shown again." +
      (made.fingerprint.empty() ? "" : " The controller's certificate has the SHA-256 " + printable(made.fingerprint)) +
      "\n");
  return ExitStatus::success;
}

ExitStatus add_key(const std::string& plc, const std::string& name, const std::filesystem::path& file) {
  client::add_key(plc, name, file);
  return ExitStatus::success;
}

ExitStatus list_credentials(const std::string& plc, client::Credential kind) {
  print(client::list(plc, kind));
  return ExitStatus::success;
}

ExitStatus revoke_credential(const std::string& plc, client::Credential kind, const std::string& name) {
  client::revoke(plc, kind, name);
  return ExitStatus::success;
}

}  // namespace takt::cli

#include "runtime/api/api_server.hpp"

#include "runtime/api/gate.hpp"
#include "runtime/api/http_listener.hpp"
#include "runtime/api/local_socket.hpp"
#include "runtime/api/tls_identity.hpp"

namespace takt::runtime {

/// Long enough to read a program, while its devices may take much longer to come up.
constexpr std::chrono::seconds resume_patience(2);

struct ApiServer::Parts {
  explicit Parts(const std::filesystem::path& folder) : socket(folder / api::socket_name), access(folder) {}

  std::filesystem::path socket;
  std::optional<std::string> url;
  api::AccessList access;
  std::optional<api::Gate> gate;
  std::optional<api::HttpListener> local;
  std::optional<api::HttpListener> network;
};

ApiServer::ApiServer(Controller& controller, const std::filesystem::path& state_folder, const ListenOptions& listen,
                     const std::shared_future<void>& resumed)
    : parts_(std::make_unique<Parts>(state_folder)) {
  std::string fingerprint;
  if (listen.address) {
    const api::StoredIdentity found = api::find_identity(state_folder, listen);
    try {
      parts_->network.emplace(*listen.address, found.identity);
    } catch (const std::invalid_argument& error) {
      throw text::InputError({text::Code::port_unusable, {found.file}, error.what()});
    }
    fingerprint = found.fingerprint;
    parts_->url = "https://" + to_string(NetworkAddress{listen.address->host, parts_->network->port()});
    controller.journal().add(Severity::info, "", "listening on " + *parts_->url + ", certificate " + fingerprint);
  }
  if (parts_->access.problem()) {
    controller.journal().add(Severity::error, "", *parts_->access.problem());
  }
  parts_->gate.emplace(api::Site{controller, parts_->access, fingerprint});
  parts_->local.emplace(api::listen_in(state_folder));

  const auto wait = [resumed] {
    if (resumed.valid()) {
      resumed.wait_for(resume_patience);
    }
  };
  parts_->local->serve(parts_->gate->service(), wait);
  if (parts_->network) {
    parts_->network->serve(parts_->gate->service(), wait);
  }
}

ApiServer::~ApiServer() { unlink(parts_->socket.c_str()); }

std::optional<std::string> ApiServer::url() const { return parts_->url; }

std::string ApiServer::invite_to_console(const std::string& name) {
  return parts_->url.value() + "/#token=" + parts_->access.add_token({name, api::Role::engineer});
}

}  // namespace takt::runtime

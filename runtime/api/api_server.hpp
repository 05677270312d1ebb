#pragma once

#include <filesystem>
#include <future>
#include <memory>
#include <optional>
#include <string>

#include "runtime/api/network_address.hpp"

namespace takt::runtime {

class Controller;

struct ListenOptions {
  /// Without one, nothing listens on the network. Port 0 stands for any free port.
  std::optional<NetworkAddress> address;
  /// PEM files, both or neither. Without them the controller has a certificate of its own.
  std::optional<std::filesystem::path> certificate;
  std::optional<std::filesystem::path> key;
};

/// Serves a controller's API, which docs/api.md describes, from threads of its own. They inherit the signal mask.
class ApiServer {
 public:
  /// The controller must hold `state_folder` and outlive this. Throws InputError.
  /// Clients wait a moment for `resumed`, so that a controller about to take up its program is not seen as EMPTY.
  ApiServer(Controller& controller, const std::filesystem::path& state_folder, const ListenOptions& listen,
            const std::shared_future<void>& resumed = {});
  ApiServer(const ApiServer&) = delete;
  ApiServer& operator=(const ApiServer&) = delete;
  /// Drops all connections, and waits for the requests that the controller has begun.
  ~ApiServer();

  /// `https://HOST:PORT` with the port in use, if it listens on the network.
  std::optional<std::string> url() const;

  /// Adds an engineer's token of this name, and gives the address that opens the console with it. It must be listening
  /// on the network.
  std::string invite_to_console(const std::string& name);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace takt::runtime

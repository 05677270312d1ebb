#include "runtime/api/tls_identity.hpp"

#include <unistd.h>

#include <array>
#include <climits>
#include <nlohmann/json.hpp>
#include <set>

#include "runtime/api/stored_json.hpp"
#include "runtime/output_file.hpp"
#include "text/decoding.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime::api {
namespace {

std::vector<std::string> own_names(const NetworkAddress& address) {
  std::set<std::string> names{"localhost", "127.0.0.1", "::1"};
  if (address.host != "0.0.0.0" && address.host != "::") {
    names.insert(address.host.substr(0, address.host.find('%')));
  }
  std::array<char, HOST_NAME_MAX + 1> host{};
  if (gethostname(host.data(), host.size()) == 0) {
    // The kernel takes any text for a host name.
    if (const auto named = parse_network_address(std::string(host.data()) + ":0")) {
      names.insert(named->host);
    }
  }
  return {names.begin(), names.end()};
}

StoredIdentity own_identity(const std::filesystem::path& folder, const NetworkAddress& address) {
  StoredIdentity own{.file = folder / "identity.json"};
  const auto take = [&](const Json& stored) { own.identity = {stored.at("certificate"), stored.at("key")}; };
  if (!read_stored(own.file, "remove it to get a new certificate, and pair the clients again", take)) {
    own.identity = make_tls_identity(own_names(address));
    write_stored(own.file, {{"certificate", own.identity.certificate}, {"key", own.identity.key}});
  }
  // A copy for other clients. It is written only if need be, so that a full disk does not prevent a start.
  const std::filesystem::path copy = folder / "certificate.pem";
  if (!exists(copy) || text::read_bytes(copy, text::max_text_file_size) != own.identity.certificate) {
    write_file(copy, own.identity.certificate);
  }
  return own;
}

StoredIdentity users_identity(const std::filesystem::path& certificate, const std::filesystem::path& key) {
  return {.identity = {text::read_bytes(certificate, text::max_text_file_size),
                       text::read_bytes(key, text::max_text_file_size)},
          .file = certificate};
}

}  // namespace

StoredIdentity find_identity(const std::filesystem::path& state_folder, const ListenOptions& listen) {
  StoredIdentity found = listen.certificate ? users_identity(*listen.certificate, listen.key.value())
                                            : own_identity(state_folder, listen.address.value());
  found.fingerprint = fingerprint(found.identity.certificate).value_or("");
  if (found.fingerprint.empty()) {
    throw text::InputError({text::Code::port_unusable, {found.file}, "this file holds no certificate in PEM form"});
  }
  return found;
}

}  // namespace takt::runtime::api

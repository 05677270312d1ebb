#include "project/run_diagnostics.hpp"

#include <fmt/core.h>

namespace takt::project {

text::Diagnostic at_port_setting(text::Diagnostic diagnostic, const IoPlaces& places) {
  const auto port = places.ports.find(diagnostic.place.file);
  if (diagnostic.code == text::Code::port_unusable && port != places.ports.end()) {
    diagnostic.message = fmt::format("{}: {}", port->first, diagnostic.message);
    diagnostic.place = port->second;
  }
  return diagnostic;
}

text::Diagnostic absent_device(const std::string& device, const IoPlaces& places) {
  const auto place = places.devices.find(device);
  return {text::Code::port_unusable, place == places.devices.end() ? text::Place() : place->second,
          fmt::format("the device '{}' never came online", device)};
}

}  // namespace takt::project

#pragma once

#include "runtime/api/stored_json.hpp"
#include "runtime/controller/controller.hpp"

// The controller's answers in JSON. docs/api.md lists the fields, which are only ever added to.
namespace takt::runtime::api {

Json represent(const ControllerStatus& status);
Json represent(const LoadReport& report);
Json represent(const Reading& reading);
Json represent(const std::vector<JournalEntry>& entries);

}  // namespace takt::runtime::api

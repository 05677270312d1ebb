#pragma once

#include <string_view>

#include "runtime/api/call.hpp"
#include "runtime/inspection/inspection.hpp"

// What the routes share that look into the program.
namespace takt::runtime::api {

/// Throws Rejection if the controller has no program.
Inspection inspect(const Call& call, bool with_buses = false);

/// The API's word for the kind of a type.
std::string_view kind_name(const iec_lib::TypeDescription& type);

/// The value, or null.
template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

}  // namespace takt::runtime::api

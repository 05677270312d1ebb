#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/api/http.hpp"
#include "runtime/api/role.hpp"
#include "runtime/api/stored_json.hpp"

namespace takt::runtime::api {

struct Call;

enum class Body : std::uint8_t { none, fields, retained_data, bundle };

enum class Motion : std::uint8_t { none, may_start, stops };

struct Route {
  std::string_view method;
  std::string_view path;
  Role role;
  Lane lane;
  /// May throw Rejection, Refusal or InputError.
  Json (*answer)(const Call& call);
  Body body = Body::none;
  std::vector<std::string_view> parameters;
  Motion motion = Motion::none;
};

std::span<const Route> routes();

}  // namespace takt::runtime::api

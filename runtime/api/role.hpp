#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace takt::runtime::api {

/// Each may do all that those before it may. A token has `view`, `operate` or `engineer`; the Unix socket is `local`.
enum class Role : std::uint8_t { anyone, view, operate, engineer, local };

constexpr std::string_view to_string(Role role) {
  constexpr std::array<std::string_view, 5> names{"anyone", "view", "operate", "engineer", "local"};
  return names.at(static_cast<std::size_t>(role));
}

/// A role that a token can have.
constexpr std::optional<Role> parse_role(std::string_view name) {
  for (const Role role : {Role::view, Role::operate, Role::engineer}) {
    if (to_string(role) == name) {
      return role;
    }
  }
  return std::nullopt;
}

}  // namespace takt::runtime::api

#pragma once

#include <string>

#include "runtime/controller/controller.hpp"

// What a controller says, as lines for people. Nothing in them is a command to a terminal.
namespace takt::runtime::client {

/// The name and the start of the checksum, without a line break.
std::string describe(const ProgramIdentity& program);

std::string describe(const ControllerStatus& status);
std::string describe(const std::vector<Change>& changes);

/// The text with its lines and tabs, but no other control character.
std::string printable_lines(std::string_view text);

}  // namespace takt::runtime::client

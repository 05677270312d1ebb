#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>

#include "runtime/machine/fault.hpp"

// A fault as state folders and recordings hold it. Every later release reads this form.
namespace takt::runtime {

nlohmann::json write_fault(const std::optional<Fault>& fault);

/// Throws what nlohmann JSON throws at another form.
std::optional<Fault> read_fault(const nlohmann::json& stored);

}  // namespace takt::runtime

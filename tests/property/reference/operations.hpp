#pragma once

#include <vector>

#include "tests/property/model/tree.hpp"

namespace takt::property {

/// The result of an operator or standard function whose operands have these values. Throws Fault.
Value operate(const Expression& operation, const std::vector<Value>& values);

}  // namespace takt::property

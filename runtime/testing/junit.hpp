#pragma once

#include <span>
#include <string>
#include <string_view>

#include "runtime/testing/test_runner.hpp"

namespace takt::runtime {

/// The results as JUnit XML: a failed assertion is a `failure`; a fault or a time-out is an `error`.
std::string junit_report(std::string_view suite_name, std::span<const TestResult> results);

}  // namespace takt::runtime

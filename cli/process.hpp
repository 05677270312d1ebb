#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "text/diagnostic.hpp"

// What takt and taktd have in common.
namespace takt::cli {

enum class ExitStatus : std::uint8_t { success = 0, failure = 1, wrong_usage = 2, fault = 3 };

/// A result, on standard output. Throws InputError if it cannot be written.
void print(std::string_view text);

/// Anything else, on standard error.
void report(std::string_view text);
void report(const text::Diagnostic& diagnostic);

/// The body of `main`: runs `job`, and reports what it throws.
int run_process(std::string_view name, const std::function<ExitStatus()>& job);

}  // namespace takt::cli

#pragma once

#include <string>

#include "text/diagnostic.hpp"

namespace takt::support {

/// The message, as the user would see it, of the InputError that `job` throws.
template <typename Job>
std::string input_error_of(Job job) {
  try {
    job();
  } catch (const text::InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace takt::support

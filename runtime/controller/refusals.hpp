#pragma once

#include <string>

#include "runtime/controller/controller.hpp"
#include "runtime/variables/variable.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime {

/// The place and the message, without the hint.
inline std::string in_one_line(const text::InputError& error) {
  const text::Place& place = error.diagnostic().place;
  const std::string line = place.line > 0 ? ":" + std::to_string(place.line) : "";
  return (place.file.empty() ? "" : place.file + line + ": ") + error.diagnostic().message;
}

/// Runs the job, and throws its InputError as a Refusal.
template <typename Job>
auto refusing(Refusal::Reason reason, Job job) {
  try {
    return job();
  } catch (const text::InputError& error) {
    Refusal refusal(reason, in_one_line(error), error.diagnostic().hint);
    refusal.cause = error.diagnostic();
    throw std::move(refusal);
  }
}

/// The same for a wrong name or value.
template <typename Job>
auto refusing_wrong_input(Job job) {
  try {
    return job();
  } catch (const VariableError& error) {
    throw Refusal(Refusal::Reason::bad_request, error.what(), error.hint());
  }
}

}  // namespace takt::runtime

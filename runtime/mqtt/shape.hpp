#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/mqtt/configuration.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime::mqtt {

inline constexpr std::size_t most_values_in_a_message = 10'000;

/// How variables lie in a message's value: an array is a list for each dimension, and a structure is an object.
struct Shape {
  enum class Form : std::uint8_t { leaf, list, object };

  Form form = Form::leaf;
  /// For a row of an array, the array. Several variables in one message have neither path nor type.
  Variable variable;
  /// Its name, if it is a member of an object.
  std::string key;
  std::vector<Shape> parts;

  /// The variables of elementary types, in the message's order.
  std::vector<const Variable*> leaves() const;
};

/// Throws VariableError if a variable is unknown, or no message can carry it.
Shape shape_of(const iec_lib::ProgramDescription& description, std::span<const io::mqtt::Member> members);

}  // namespace takt::runtime::mqtt

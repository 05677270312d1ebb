#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/mqtt/json_value.hpp"
#include "runtime/mqtt/shape.hpp"
#include "runtime/variables/value_writing.hpp"

// JSON to variables. Nothing is wrapped, cut or left out: what does not fit throws VariableError.
namespace takt::runtime::mqtt {

/// The stores that give every leaf its value.
std::vector<Store> stores_for(const iec_lib::ProgramDescription& description, const Shape& shape,
                              const JsonValue& value);

struct Content {
  JsonValue value;
  /// If its quality is neither good nor forced, that in words. The value is then not looked at.
  std::string bad_quality;
  /// A newer message follows.
  bool is_outdated = false;
};

/// Of a message as Takt publishes it, or of a bare value.
Content content_of(const iec_lib::ProgramDescription& description, const Shape& shape, std::string_view payload);

}  // namespace takt::runtime::mqtt

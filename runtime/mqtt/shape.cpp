#include "runtime/mqtt/shape.hpp"

#include <fmt/core.h>

#include "runtime/mqtt/json_value.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::runtime::mqtt {
namespace {

using iec_lib::ValueKind;

class Builder {
 public:
  explicit Builder(const iec_lib::ProgramDescription& description) : description_(description) {}

  Shape shape(const Variable& variable, std::size_t depth) {
    const ValueKind kind = variable.type->kind;
    if (kind == ValueKind::block || kind == ValueKind::reference) {
      throw VariableError(fmt::format("'{}' is {}, which no message can carry", variable.path,
                                      kind == ValueKind::block ? "an instance" : "a reference"),
                          "name the values in it, as in variables = { done = \"main.timer.Q\" }");
    }
    if (kind == ValueKind::array) {
      std::uint64_t index = 0;
      return row(variable, 0, index, depth);
    }
    Shape whole = begin(kind == ValueKind::structure ? Shape::Form::object : Shape::Form::leaf, variable, depth);
    for (const Variable& member : visible_members(description_, variable)) {
      whole.parts.push_back(shape(member, depth + 1));
      whole.parts.back().key = member.path.substr(variable.path.size() + 1);
    }
    if (whole.parts.empty() && ++values_ > most_values_in_a_message) {
      throw VariableError(fmt::format("with '{}', this message has more than the limit of {} values", variable.path,
                                      most_values_in_a_message),
                          "divide it among several topics");
    }
    return whole;
  }

 private:
  static Shape begin(Shape::Form form, const Variable& variable, std::size_t depth) {
    // The message adds one level, and a string that is given by its codes two.
    if (depth + 3 > deepest_json) {
      throw VariableError(fmt::format("'{}' is nested too deeply for a message", variable.path));
    }
    return {form, variable};
  }

  Shape row(const Variable& array, std::size_t dimension, std::uint64_t& index, std::size_t depth) {
    if (dimension == array.type->dimensions.size()) {
      return shape(element_of(description_, array, index++), depth);
    }
    Shape list = begin(Shape::Form::list, array, depth);
    const iec_lib::Bounds& bounds = array.type->dimensions[dimension];
    for (std::int64_t at = 0; at <= bounds.high - bounds.low; ++at) {
      list.parts.push_back(row(array, dimension + 1, index, depth + 1));
    }
    return list;
  }

  const iec_lib::ProgramDescription& description_;
  std::size_t values_ = 0;
};

void add_leaves(const Shape& shape, std::vector<const Variable*>& leaves) {
  if (shape.form == Shape::Form::leaf) {
    leaves.push_back(&shape.variable);
  }
  for (const Shape& part : shape.parts) {
    add_leaves(part, leaves);
  }
}

}  // namespace

std::vector<const Variable*> Shape::leaves() const {
  std::vector<const Variable*> all;
  add_leaves(*this, all);
  return all;
}

Shape shape_of(const iec_lib::ProgramDescription& description, std::span<const io::mqtt::Member> members) {
  Builder builder(description);
  if (members.size() == 1 && members.front().key.empty()) {
    return builder.shape(find_variable(description, members.front().variable), 0);
  }
  Shape group{Shape::Form::object};
  for (const io::mqtt::Member& member : members) {
    group.parts.push_back(builder.shape(find_variable(description, member.variable), 1));
    group.parts.back().key = member.key;
  }
  return group;
}

}  // namespace takt::runtime::mqtt

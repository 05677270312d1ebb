#include "runtime/mqtt/variable_check.hpp"

#include <fmt/core.h>

#include "runtime/mqtt/encoding.hpp"
#include "runtime/variables/variable_path.hpp"

namespace takt::runtime::mqtt {
namespace {

using iec_lib::ValueKind;

/// Of all messages. They bound the time of a copy between two scans, and the buffer holds each message twice.
constexpr std::size_t most_values = 100'000;
constexpr std::size_t most_bytes = io::mqtt::max_waiting_bytes / 2;

bool is_number(const Variable* leaf) {
  const ValueKind kind = leaf->type->kind;
  return kind == ValueKind::signed_integer || kind == ValueKind::unsigned_integer || kind == ValueKind::real;
}

bool can_be_zero(const iec_lib::TypeDescription& type) {
  if (type.kind == ValueKind::enumeration) {
    return std::ranges::count(type.enumerators, 0, &iec_lib::Enumerator::value) > 0;
  }
  return !type.range || type.range->low == 0 ||
         (type.kind == ValueKind::signed_integer && type.range->low < 0 && type.range->high >= 0);
}

}  // namespace

VariableCheck::VariableCheck(const Bundle& bundle) : description_(bundle.program.description) {
  for (const iec_lib::Symbol& root : description_.symbols.roots) {
    if (root.name == description_.plant_instance) {
      plant_.add(bits_of(root_variable(description_, root)));
    }
  }
  const iec_lib::Region area = description_.areas[static_cast<std::size_t>(iec_lib::Area::input)];
  inputs_.add(bits_at({area.offset}, area.size));
  for (const io::Mapping& mapping : bundle.io.mappings) {
    if (mapping.flow == io::Flow::input) {
      inputs_.add(bits_of(find_variable(description_, mapping.variable)));
    }
  }
}

void VariableCheck::add(const io::mqtt::Publication& publication) {
  const Shape shape = add_message(publication.members);
  const std::vector<const Variable*> leaves = shape.leaves();
  if (publication.deadband > 0 && std::ranges::none_of(leaves, is_number)) {
    throw VariableError("there is no integer or real here for 'deadband' to apply to");
  }
  for (const Variable* const leaf : publication.writable ? leaves : std::vector<const Variable*>()) {
    add_written(*leaf);
  }
}

void VariableCheck::add(const io::mqtt::Subscription& subscription) {
  const Shape shape = add_message(subscription.members);
  for (const Variable* const leaf : shape.leaves()) {
    add_written(*leaf);
    if (!subscription.holds && !can_be_zero(*leaf->type)) {
      throw VariableError(fmt::format("'{}' becomes zero when its subscription fails, which is no value of {}",
                                      leaf->path, leaf->type->name),
                          "add on_failure = \"hold\"");
    }
  }
}

void VariableCheck::add_valid(const std::string& path) {
  const Variable variable = find_variable(description_, path);
  if (variable.type->kind != ValueKind::boolean) {
    throw VariableError(
        fmt::format("'valid' takes a BOOL, and '{}' is of type {}", variable.path, variable.type->name));
  }
  require_controllers(variable);
  add_written(variable);
}

Shape VariableCheck::add_message(std::span<const io::mqtt::Member> members) {
  Shape shape = shape_of(description_, members);
  const std::vector<const Variable*> leaves = shape.leaves();
  std::ranges::for_each(leaves, [this](const Variable* leaf) { require_controllers(*leaf); });
  if (leaves.empty()) {
    throw VariableError("this message would have no value");
  }
  const std::size_t longest = longest_payload(shape);
  if (longest > io::mqtt::max_payload) {
    throw VariableError(
        fmt::format("this message could take {} bytes, and the limit is {}", longest, io::mqtt::max_payload),
        "divide it among several topics");
  }
  values_ += leaves.size();
  bytes_ += longest;
  if (values_ > most_values || bytes_ > most_bytes) {
    throw VariableError(
        fmt::format("with this one, the messages have more than the limit of {} values or {} bytes in all", most_values,
                    most_bytes));
  }
  return shape;
}

void VariableCheck::require_controllers(const Variable& leaf) const {
  if (plant_.overlaps(bits_of(leaf))) {
    throw VariableError(fmt::format("'{}' belongs to the plant model, which is no part of the controller", leaf.path));
  }
}

void VariableCheck::add_written(const Variable& leaf) {
  require_writable(leaf);
  if (inputs_.overlaps(bits_of(leaf))) {
    throw VariableError(fmt::format("'{}' is an input of the field, and cannot be written by a message", leaf.path),
                        "use a variable that has no address in %I and is not mapped");
  }
  if (written_.overlaps(bits_of(leaf))) {
    throw VariableError(
        fmt::format("'{}' is written twice: by another topic, or as it overlaps another value", leaf.path),
        "give each topic variables of its own");
  }
  written_.add(bits_of(leaf));
}

void check_variables(const Bundle& bundle) {
  for (const io::mqtt::Configuration& configuration : bundle.io.mqtt) {
    VariableCheck check(bundle);
    for (const io::mqtt::Publication& publication : configuration.publications) {
      check.add(publication);
    }
    for (const io::mqtt::Subscription& subscription : configuration.subscriptions) {
      check.add(subscription);
      if (!subscription.valid.empty()) {
        check.add_valid(subscription.valid);
      }
    }
  }
}

}  // namespace takt::runtime::mqtt

#include "compiler/lowering/written_outputs.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "compiler/typed/build.hpp"
#include "compiler/typed/layout.hpp"

namespace takt::compiler::lowering {
namespace {

using typed::Kind;

/// Every offset at which the place can start, whatever its indices.
std::vector<std::uint64_t> starts_of(const typed::Expr& place) {
  if (typed::is_fixed(place)) {
    return {typed::location_of(place).offset};
  }
  const typed::Expr& container = *typed::container_of(place);
  const std::uint64_t size = typed::size_of(*place.type);
  std::vector<std::uint64_t> starts;
  for (const std::uint64_t start : starts_of(container)) {
    if (const auto* member = place.as<typed::Member>()) {
      starts.push_back(start + *member->member->offset);
    } else if (const auto* part = place.as<typed::Part>()) {
      starts.push_back(start + part->index * size);
    } else {
      for (std::uint64_t offset = 0; offset < typed::size_of(*container.type); offset += size) {
        starts.push_back(start + offset);
      }
    }
  }
  return starts;
}

/// The first byte and the end of each.
using Values = std::set<std::pair<std::uint64_t, std::uint64_t>>;

/// Adds the elementary values of whole bytes in a variable. It leaves out members that overlap.
void add_values(const typed::Type& type, std::uint64_t start, Values& values) {
  if (type.kind == Kind::array) {
    for (std::uint64_t index = 0; index < type.element_count(); ++index) {
      add_values(*type.element, start + index * typed::size_of(*type.element), values);
    }
  } else if (type.record != nullptr) {
    for (const typed::Variable* member : type.record->members) {
      if (!type.record->may_overlap && !member->bit) {
        add_values(*member->type, start + *member->offset, values);
      }
    }
  } else if (!type.is_string()) {
    values.emplace(start, start + type.size);
  }
}

/// The bytes that a store in the place may change.
Values::value_type extent_of(const typed::Expr& place) {
  const typed::Expr& fixed = typed::fixed_part(place);
  const std::uint64_t first = typed::location_of(fixed).offset;
  return {first, first + typed::size_of(*fixed.type)};
}

/// The same for places that differ only in their indices.
using Shape = std::tuple<const typed::Type*, Values::value_type, std::vector<std::uint64_t>>;

Shape shape_of(const typed::Expr& place) {
  std::vector<std::uint64_t> steps;
  for (const typed::Expr* each = &place; !typed::is_fixed(*each); each = typed::container_of(*each)) {
    steps.push_back(typed::size_of(*each->type));
    if (const auto* member = each->as<typed::Member>()) {
      steps.push_back(*member->member->offset);
    } else if (const auto* part = each->as<typed::Part>()) {
      steps.push_back(part->index * typed::size_of(*each->type));
    } else {
      steps.push_back(UINT64_MAX);
    }
  }
  return {place.type, extent_of(place), std::move(steps)};
}

bool is_written_by_another(const std::vector<Values>& extents, std::size_t task, const Values::value_type& own) {
  const auto overlaps = [&](const auto& each) { return each.first < own.second && own.first < each.second; };
  return std::ranges::any_of(
      extents, [&](const Values& other) { return &other != &extents[task] && std::ranges::any_of(other, overlaps); });
}

}  // namespace

void list_written_outputs(typed::Program& program, const std::vector<std::vector<typed::ExprPtr>>& written) {
  std::vector<Values> extents(written.size());
  for (std::size_t task = 0; task < written.size(); ++task) {
    for (const typed::ExprPtr& place : written[task]) {
      extents[task].insert(extent_of(*place));
    }
  }
  for (std::size_t task = 0; task < written.size(); ++task) {
    Values values;
    std::set<Shape> shapes;
    for (const typed::ExprPtr& place : written[task]) {
      const bool is_bit = place->type->kind == Kind::boolean && typed::is_fragment(*place);
      const bool is_single = typed::is_fixed(*place) && !place->type->is_aggregate();
      // Each value costs time in every scan, so an array is taken apart only where that can matter.
      if (!is_bit && shapes.insert(shape_of(*place)).second &&
          (is_single || is_written_by_another(extents, task, extent_of(*place)))) {
        for (const std::uint64_t start : starts_of(*place)) {
          add_values(*place->type, start, values);
        }
      }
    }
    for (const auto& [first, end] : values) {
      program.tasks[task].written_outputs.push_back(
          {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - first)});
    }
  }
}

}  // namespace takt::compiler::lowering

#include "runtime/controller/loaded_program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "runtime/controller/refusals.hpp"
#include "runtime/inspection/catalogue.hpp"
#include "runtime/inspection/forced_bits.hpp"
#include "runtime/tasks/field.hpp"
#include "runtime/trends/trend.hpp"
#include "runtime/variables/value_reading.hpp"

namespace takt::runtime {
namespace {

bool overlap(const Store& one, const Store& other) { return bits_of(one).overlaps(bits_of(other)); }

BitSet driven_bits(const Catalogue& catalogue, const Field& field) {
  using iec_lib::Area;
  BitSet bits;
  const std::uint32_t inputs = catalogue.description().areas[static_cast<std::size_t>(Area::input)].offset;
  for (const io::ByteRange& range : ranges_of(field.connected_bytes(Area::input))) {
    bits.add(bits_at({inputs + range.start}, range.size));
  }
  for (const Wire& wire : catalogue.wiring().wires()) {
    if (wire.mapping != nullptr && wire.area == Area::input) {
      bits.add(bits_of(wire.variable));
    }
  }
  return bits;
}

}  // namespace

LoadedProgram::LoadedProgram(std::shared_ptr<const Bundle> bundle, std::shared_ptr<Field> field, RealTime& real_time,
                             bool records, std::chrono::nanoseconds clock)
    : bundle_(std::move(bundle)),
      catalogue_(std::make_shared<const Catalogue>(bundle_)),
      field_(std::move(field)),
      engine_(bundle_, *field_, real_time),
      recording_obstacle_(records ? engine_.record() : "without a state folder nothing is recorded"),
      served_(*bundle_),
      driven_(driven_bits(*catalogue_, *field_)),
      blank_image_(description()),
      copy_(description().state_size),
      forced_bits_(std::make_shared<const ForcedBits>()) {
  engine_.keep(blank_image_.regions());
  restart(nullptr, clock);
  copy_state();
}

LoadedProgram::~LoadedProgram() { end_trends(); }

void LoadedProgram::set_trends(std::vector<std::shared_ptr<Trend>> trends) {
  trends_ = std::move(trends);
  engine_.set_trends(trends_);
}

void LoadedProgram::end_trends() { std::ranges::for_each(trends_, &Trend::end); }

std::span<std::byte> LoadedProgram::copy_state() {
  engine_.look([&](const Sight& sight) { std::memcpy(copy_.data(), sight.state.data(), copy_.size()); });
  return copy_;
}

Reading LoadedProgram::read(const std::vector<std::string>& names) {
  std::vector<Variable> variables;
  std::vector<iec_lib::Region> regions;
  for (const std::string& name : names) {
    const Variable& variable =
        variables.emplace_back(refusing_wrong_input([&] { return catalogue_->tree().find(name); }));
    regions.push_back({variable.location.offset, variable.type->size});
  }
  // An instance's located members lie outside it.
  if (std::ranges::any_of(variables, [](const Variable& each) { return is_composite(*each.type); })) {
    regions.insert(regions.end(), description().areas.begin(), description().areas.end());
  }
  Reading reading;
  engine_.look([&](const Sight& sight) {
    reading.time = sight.now;
    for (const iec_lib::Region& region : regions) {
      std::memcpy(&copy_[region.offset], &sight.state[region.offset], region.size);
    }
  });
  for (const Variable& variable : variables) {
    reading.values.push_back({variable.path, format_value(description(), variable, copy_)});
    reading.forced.push_back(forced_bits_->touches(variable));
  }
  return reading;
}

std::vector<LoadedProgram::Assignment> LoadedProgram::parse(const std::vector<NamedValue>& values) const {
  std::vector<Assignment> assignments;
  assignments.reserve(values.size());
  for (const NamedValue& value : values) {
    assignments.push_back(refusing_wrong_input([&] {
      const Variable variable = catalogue_->tree().find(value.name);
      // By itself: GCC 12 destroys an aggregate in nested braces twice if a later member of the outer one throws.
      std::vector<Store> stores = parse_value(description(), variable, value.value);
      return Assignment{{variable.path, value.value}, std::move(stores)};
    }));
  }
  return assignments;
}

void LoadedProgram::apply(const std::vector<Store>& stores) { engine_.exchange(stores); }

void LoadedProgram::exchange_served(std::span<std::uint8_t> copy, std::span<const std::uint8_t> written) {
  engine_.exchange(served_.stores(copy, written), [&](const Sight& sight) { served_.read(sight.state, copy); });
}

LoadedProgram::Written LoadedProgram::write(const std::vector<NamedValue>& values) {
  Written written;
  std::vector<Store> stores;
  for (const Assignment& assignment : parse(values)) {
    for (const Assignment& force : forces_) {
      if (std::ranges::find_first_of(assignment.stores, force.stores, overlap) != assignment.stores.end()) {
        throw Refusal(
            Refusal::Reason::conflict,
            fmt::format("writing {} would do nothing while {} is forced", assignment.written.name, force.written.name),
            "unforce it, or force the new value");
      }
    }
    written.values.push_back(assignment.written);
    if (std::ranges::any_of(assignment.stores, [&](const Store& each) { return driven_.overlaps(bits_of(each)); })) {
      written.driven.push_back(assignment.written.name);
    }
    stores.insert(stores.end(), assignment.stores.begin(), assignment.stores.end());
  }
  apply(stores);
  return written;
}

std::vector<NamedValue> LoadedProgram::force(const std::vector<NamedValue>& values) {
  std::vector<NamedValue> written;
  for (Assignment& assignment : parse(values)) {
    std::erase_if(forces_, [&](const Assignment& force) { return force.written.name == assignment.written.name; });
    written.push_back(forces_.emplace_back(std::move(assignment)).written);
  }
  install_forces();
  return written;
}

std::vector<std::string> LoadedProgram::unforce(const std::vector<std::string>& names) {
  std::vector<std::string> paths;
  for (const std::string& name : names) {
    const std::string& path =
        paths.emplace_back(refusing_wrong_input([&] { return catalogue_->tree().find(name); }).path);
    if (std::ranges::none_of(forces_, [&](const Assignment& force) { return force.written.name == path; })) {
      throw Refusal(Refusal::Reason::bad_request, fmt::format("{} is not forced under this name", path),
                    "'takt status' lists the forces");
    }
  }
  for (const Assignment& force : names.empty() ? forces_ : std::vector<Assignment>()) {
    paths.push_back(force.written.name);
  }
  std::vector<Store> released;
  std::erase_if(forces_, [&](const Assignment& force) {
    const bool ends = std::ranges::count(paths, force.written.name) > 0;
    released.insert(released.end(), force.stores.begin(), ends ? force.stores.end() : force.stores.begin());
    return ends;
  });
  install_forces();
  restore_received(&released);
  return paths;
}

void LoadedProgram::install_forces() {
  std::vector<Store> stores;
  for (const Assignment& force : forces_) {
    stores.insert(stores.end(), force.stores.begin(), force.stores.end());
  }
  forced_bits_ = std::make_shared<const ForcedBits>(stores);
  engine_.set_forces(std::move(stores));
}

std::vector<NamedValue> LoadedProgram::forces() const {
  std::vector<NamedValue> all;
  std::ranges::transform(forces_, std::back_inserter(all), &Assignment::written);
  return all;
}

RetainedImage LoadedProgram::retained() {
  RetainedImage image = blank_image_;
  if (!engine_.fault()) {
    engine_.look([&](const Sight& sight) { image.capture(sight.state, sight.now); });
  }
  // A fault that came while this waited has left half a scan in what was copied.
  if (engine_.fault()) {
    const std::chrono::nanoseconds clock = engine_.recover_kept(copy_);
    image.capture(copy_, clock);
  }
  return image;
}

std::optional<Fault> LoadedProgram::finish() {
  if (description().exit_entry.empty() || engine_.fault()) {
    return std::nullopt;
  }
  copy_state();
  before_finish_ = copy_;
  std::optional<Fault> fault = engine_.finish();
  if (fault) {
    undo_finish();
  }
  return fault;
}

void LoadedProgram::undo_finish() {
  if (const std::vector<std::byte> before = std::exchange(before_finish_, {}); !before.empty()) {
    engine_.at_boundary([&](const Boundary& boundary) { std::ranges::copy(before, boundary.state.begin()); });
  }
}

void LoadedProgram::restart(const RetainedImage* retained, std::chrono::nanoseconds clock) {
  before_finish_ = {};
  end_trends();
  engine_.initialise(retained != nullptr ? retained->clock() : clock);
  if (retained != nullptr) {
    engine_.at_boundary([&](const Boundary& boundary) { retained->apply(boundary.state); });
  }
  restore_received();
}

}  // namespace takt::runtime

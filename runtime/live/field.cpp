#include "runtime/live/field.hpp"

#include <utility>

#include "runtime/tasks/process_image.hpp"

namespace takt::runtime {
namespace {

using iec_lib::Area;

io::ImageExchange wires_of(const Bundle& bundle, Area area) {
  return io::ImageExchange(ranges_of(used_bytes(bundle.program.description, area) & ~covered_bytes(bundle.io, area)));
}

}  // namespace

SimulatedField::SimulatedField(const Bundle& bundle, const StopSignals& stop)
    : devices_(io::simulate(bundle.io)),
      wires_{wires_of(bundle, Area::input), wires_of(bundle, Area::output)},
      stop_(stop) {}

void SimulatedField::before_scan(const Machine& plant) noexcept {
  for (const auto& line : devices_.lines) {
    line->read_outputs(image_of(plant, Area::output));
  }
  wires_.outputs.fetch(image_of(plant, Area::output));
}

void SimulatedField::after_scan(const Machine& plant) noexcept {
  for (const auto& line : devices_.lines) {
    line->write_inputs(image_of(plant, Area::input));
  }
  wires_.inputs.publish(image_of(plant, Area::input));
}

Field::Field(Drivers drivers, ImagePair* wires, ImagePair& display, const StopSignals& stop)
    : drivers_(std::move(drivers)), wires_(wires), display_(display), stop_(stop) {}

void Field::operate() noexcept {
  for (const auto& driver : drivers_) {
    driver->operate();
  }
}

void Field::make_safe() noexcept {
  for (const auto& driver : drivers_) {
    driver->make_safe();
  }
}

void Field::stop() {
  // All lines go safe at once, although each is waited for in turn.
  make_safe();
  for (const auto& driver : drivers_) {
    driver->stop();
  }
}

void Field::before_scan(const Machine& machine) noexcept {
  const std::span<std::uint8_t> inputs = image_of(machine, Area::input);
  for (const auto& driver : drivers_) {
    driver->read_inputs(inputs);
  }
  if (wires_ != nullptr) {
    wires_->inputs.fetch(inputs);
  }
  display_.inputs.publish(inputs);
}

void Field::after_scan(const Machine& machine) noexcept {
  const std::span<std::uint8_t> outputs = image_of(machine, Area::output);
  for (const auto& driver : drivers_) {
    driver->write_outputs(outputs);
  }
  if (wires_ != nullptr) {
    wires_->outputs.publish(outputs);
  }
  display_.outputs.publish(outputs);
}

void Field::on_trap() noexcept {
  make_safe();
  stop_.request();
}

}  // namespace takt::runtime

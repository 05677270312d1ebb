#pragma once

#include <memory>
#include <vector>

#include "io/fieldbuses.hpp"
#include "runtime/live/scan_thread.hpp"
#include "runtime/live/stop_signals.hpp"

namespace takt::runtime {

/// Both process images on their way from one thread to another.
struct ImagePair {
  io::ImageExchange inputs;
  io::ImageExchange outputs;
};

/// What surrounds a plant model: the simulated devices, and plain wires to the controller for all other addresses.
class SimulatedField final : public Surroundings {
 public:
  SimulatedField(const Bundle& bundle, const StopSignals& stop);

  /// Leads the drivers to the simulated devices.
  const io::Configuration& configuration() const { return devices_.configuration; }
  ImagePair& wires() { return wires_; }

  void before_scan(const Machine& plant) noexcept override;
  void after_scan(const Machine& plant) noexcept override;
  void on_trap() noexcept override { stop_.request(); }

 private:
  io::Simulation devices_;
  ImagePair wires_;
  const StopSignals& stop_;
};

/// What surrounds the controller's program: the drivers, the display and, if there is a plant model, the wires to it.
/// Destroying it makes the outputs safe.
class Field final : public Surroundings {
 public:
  using Drivers = std::vector<std::unique_ptr<io::Driver>>;

  Field(Drivers drivers, ImagePair* wires, ImagePair& display, const StopSignals& stop);

  const Drivers& drivers() const { return drivers_; }

  /// Lets the outputs of the following scans through.
  void operate() noexcept;

  /// From any thread; needs no help from the scan.
  void make_safe() noexcept;

  /// Returns once the safe outputs have been sent.
  void stop();

  void before_scan(const Machine& machine) noexcept override;
  void after_scan(const Machine& machine) noexcept override;
  void on_trap() noexcept override;

 private:
  Drivers drivers_;
  ImagePair* wires_;
  ImagePair& display_;
  const StopSignals& stop_;
};

}  // namespace takt::runtime

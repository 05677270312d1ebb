#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "io/fieldbuses.hpp"
#include "runtime/bundle/bundle.hpp"
#include "runtime/devices/device_directory.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/tasks/process_image.hpp"

namespace takt::runtime {

class Plant;
class RealTime;
struct Store;
namespace mqtt {
class Link;
struct Visit;
}  // namespace mqtt

/// What lies outside the program: the drivers and, in a simulation, the devices and the plant model. It outlives the
/// engines that run on it, which may use any addresses. Any thread may call it.
class Field {
 public:
  /// As in `io::DriverOptions`, for the program that runs on that field.
  struct Owner {
    std::function<bool(const Field&, std::span<std::uint8_t>, std::span<const std::uint8_t>)> exchange_variables;
    std::function<bool(const Field&, io::ProgramOrder, std::optional<io::ProgramState>&)> control_program;
    /// As `mqtt::Link::Visitor`.
    std::function<bool(const Field&, mqtt::Visit&)> visit_program;
  };

  /// Opens the ports, or starts the simulated devices and the bundle's plant model. The outputs are safe.
  /// Throws InputError.
  Field(std::shared_ptr<const Bundle> bundle, bool simulate, RealTime& real_time, const Owner& owner = {});
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  /// Returns once the safe outputs are on the wire.
  ~Field();

  const io::Configuration& configuration() const { return bundle_->io; }

  /// Whether every device is online or has shown a problem.
  bool is_settled() const;
  std::vector<io::DeviceState> states() const;
  std::vector<io::LineState> line_states() const;
  std::span<const std::unique_ptr<io::Driver>> drivers() const { return drivers_; }
  const DeviceDirectory& devices() const { return directory_; }
  /// The changes since the last call, those of each device oldest first.
  std::vector<io::DeviceEvent> take_events();
  /// A fault stops the plant model, and nothing else.
  std::optional<Fault> plant_fault() const;

  /// As in `mqtt::Link`.
  std::vector<Store> received(const Bundle& bundle) const;

  /// The bytes of %I or %Q that lead to a device or to the plant model.
  ByteSet connected_bytes(iec_lib::Area area) const;

  /// The engine's side, as in `io::Driver`: no allocation, lock or system call.
  void read_inputs(std::span<std::uint8_t> input_area, std::span<io::DeviceNote> notes = {}) const noexcept;
  void write_outputs(std::span<const std::uint8_t> output_area, std::uint64_t order) noexcept;
  void operate() noexcept;
  void make_safe() noexcept;
  /// The highest `order` so far.
  std::uint64_t last_order() const noexcept { return last_order_; }

 private:
  std::shared_ptr<const Bundle> bundle_;
  io::Simulation simulation_;
  std::unique_ptr<Plant> plant_;
  std::vector<std::unique_ptr<io::Driver>> drivers_;
  /// The last of those, or null.
  const mqtt::Link* link_ = nullptr;
  DeviceDirectory directory_;
  /// The drivers, and the wires to the plant model.
  std::vector<io::Driver*> connections_;
  std::atomic<std::uint64_t> last_order_ = 0;
};

}  // namespace takt::runtime

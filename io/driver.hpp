#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "io/image_exchange.hpp"

namespace takt::io {

/// A field device and its place in the process image.
struct Device {
  std::string name;
  ByteRange inputs;
  ByteRange outputs;
};

struct DeviceState {
  std::string name;
  /// Whether it exchanges data. The inputs of a device that does not are zero.
  bool online = false;
  /// Why it is offline, or the fault that it reports while online. Empty if all is well or it is still starting.
  std::string problem;
  /// What to check about the problem.
  std::string hint;

  /// Whether it has either come online or shown a problem.
  bool is_settled() const { return online || !problem.empty(); }
  bool operator==(const DeviceState&) const = default;
};

/// A change of a device's state.
struct DeviceEvent {
  DeviceState state;
  bool was_online = false;

  /// One line, such as "valves: online" or "valves: lost: station 22 does not answer; check ...".
  std::string text() const;
};

struct DriverOptions {
  /// Runs first on the driver's thread, for instance to set its priority. That thread blocks all signals.
  std::function<void()> prepare_thread;
};

/// Connects the process image to the devices of one line, from a thread of its own.
///
/// A driver starts safe: it brings its devices up and reads their inputs, but holds their outputs safe. Outputs reach
/// the devices only from a `write_outputs` that follows `operate`, so neither an image that no scan has computed nor
/// one from before the last `make_safe` ever does.
class Driver {
 public:
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  /// Destroying a driver stops it.
  virtual ~Driver() = default;

  /// The devices, and with them the bytes of %I and %Q that this driver covers.
  const std::vector<Device>& devices() const { return devices_; }

  /// The scan's side: no allocation, lock or system call. Each takes the whole area and touches only the covered
  /// bytes. Several threads may use them at a time; outputs do not replace those of a higher `order`.
  void read_inputs(std::span<std::uint8_t> input_area) const noexcept;
  void write_outputs(std::span<const std::uint8_t> output_area, std::uint64_t order = 0) noexcept;

  /// For any thread and for signal handlers. `make_safe` needs no help from the scan, which may hang.
  void operate() noexcept;
  void make_safe() noexcept;

  /// Makes the outputs safe on the wire and ends the thread. Returns within a bound that follows from the line's
  /// configuration, even if no device answers. Inputs and states stay as they last were. Further calls do nothing.
  virtual void stop() = 0;

  /// Waits until every device is online, so that `read_inputs` gives real inputs. False if `limit` passed first.
  bool wait_for_inputs(std::chrono::nanoseconds limit) const;

  /// In the order of `devices`. This and `take_events` lock and allocate, so they are not for the scan.
  std::vector<DeviceState> states() const;

  /// The changes since the last call, oldest first. Only the newest `max_events` are kept.
  std::vector<DeviceEvent> take_events();
  static constexpr std::size_t max_events = 1024;

 protected:
  explicit Driver(std::vector<Device> devices);

  /// The driver thread's side. Its areas need only reach to the end of the last device.
  std::size_t input_extent() const { return inputs_.extent(); }
  void publish_inputs(std::span<const std::uint8_t> input_area) noexcept;
  /// False if the outputs must be safe; `output_area` is then not to be used.
  bool fetch_outputs(std::span<std::uint8_t> output_area) noexcept;
  /// Records a device's state, and an event if it differs. Publish the inputs that go with it first.
  void report(std::size_t device, bool online, std::string problem = {}, std::string hint = {});

 private:
  std::vector<Device> devices_;
  ImageExchange inputs_;
  ImageExchange outputs_;
  /// Odd while operating, and never the same for two periods of operation. Output images are stamped with it.
  std::atomic<std::uint64_t> period_ = 0;

  mutable std::mutex mutex_;
  mutable std::condition_variable state_changed_;
  std::vector<DeviceState> states_;
  std::vector<DeviceEvent> events_;
};

/// One of the two ranges of each device: `ranges_of(devices, &Device::inputs)`.
std::vector<ByteRange> ranges_of(std::span<const Device> devices, ByteRange Device::*area);

}  // namespace takt::io

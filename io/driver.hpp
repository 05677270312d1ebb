#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/counters.hpp"
#include "io/image_exchange.hpp"
#include "io/jobs.hpp"

namespace takt::io {

struct BusDescription;
struct BusReport;

/// A field device and its place in the process image.
struct Device {
  std::string name;
  std::vector<ByteRange> inputs;
  std::vector<ByteRange> outputs;
};

/// How a device stands. Programs see these numbers and those of `LineMode`, so none may ever change its meaning.
enum class Condition : std::uint8_t {
  starting = 0,
  online = 1,
  /// Online, and reports a fault of its own.
  faulty = 2,
  switched_off = 3,
  /// It gives no answer that can be used.
  unreachable = 4,
  /// It is not the device that was configured, or refuses its configuration.
  mismatched = 5,
  not_ready = 6,
  /// The port or the bus cannot be used.
  line_down = 7,
};

/// The states of a DP master, which fit other lines too: off the bus, on it without traffic to the devices, with safe
/// outputs, and in full exchange.
enum class LineMode : std::uint8_t { offline = 0, stop = 1, clear = 2, operate = 3 };

/// "OFFLINE", "STOP", "CLEAR" or "OPERATE".
std::string_view to_string(LineMode mode);

/// What a scan learns of a device together with its inputs, so that the two always fit.
struct DeviceNote {
  Condition condition = Condition::starting;
  LineMode mode = LineMode::offline;
  /// Changes whenever the device has a new diagnosis or problem.
  std::uint8_t diagnosis_count = 0;
  /// The last error code that the device itself sent, where its protocol has one.
  std::uint8_t last_error = 0;

  bool is_online() const { return condition == Condition::online || condition == Condition::faulty; }
  bool operator==(const DeviceNote&) const = default;
};

struct LineState {
  /// Its port. A driver that has no line with a mode leaves this empty.
  std::string name;
  LineMode mode = LineMode::offline;
  /// The addresses of all masters that share a token, this one included.
  std::vector<unsigned> masters;

  bool operator==(const LineState&) const = default;
};

struct DeviceState {
  std::string name;
  /// Whether it exchanges data. The inputs of a device that does not are zero, unless it is set to hold them.
  bool online = false;
  /// Why it is offline, or the fault that it reports while online. Empty if all is well or it is still starting.
  std::string problem;
  /// What to check about the problem.
  std::string hint;
  /// On purpose, so that its absence is no failure.
  bool switched_off = false;
  /// It only waits for whoever may call, so its absence is no failure either.
  bool is_optional = false;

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

/// Bytes of the program's state that a server offers to its clients.
struct ServedRegion {
  /// The path of a variable of that size, or the address of the first byte.
  std::string variable;
  std::uint32_t size = 0;
};

/// Between two scans: gives the bits of the served regions that `written` has set their values from `copy`, and then
/// fills `copy` from the regions, one after the other. `written` is empty or as long as `copy`. It waits for the scans
/// that are running. False, with nothing done, if the controller has no program or stays busy.
using VariableExchange = std::function<bool(std::span<std::uint8_t> copy, std::span<const std::uint8_t> written)>;

enum class ProgramOrder : std::uint8_t { start, stop, resume, reset };
enum class ProgramState : std::uint8_t { running, stopped, faulted };

/// Carries out an order that has come over a bus, and waits for that. False if it was not done. It sets the state
/// afterwards, unless the controller has no program or stays busy.
using ProgramControl = std::function<bool(ProgramOrder order, std::optional<ProgramState>& state)>;

struct DriverOptions {
  /// Runs first on the driver's thread, for instance to set its priority. That thread blocks all signals.
  std::function<void()> prepare_thread;
  VariableExchange exchange_variables;
  ProgramControl control_program;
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
  /// `notes` is empty, or has room for one of each device.
  void read_inputs(std::span<std::uint8_t> input_area, std::span<DeviceNote> notes = {}) const noexcept;
  void write_outputs(std::span<const std::uint8_t> output_area, std::uint64_t order = 0) noexcept;

  /// As on a JobBoard, and also fit for the scan. A job posted while operating is not begun after the next `make_safe`.
  Ticket post(const Job& job) noexcept { return jobs_.post(job, period_); }
  JobResult collect(Ticket ticket) noexcept { return jobs_.collect(ticket); }

  /// For any thread and for signal handlers. `make_safe` needs no help from the scan, which may hang.
  void operate() noexcept;
  void make_safe() noexcept;

  /// Makes the outputs safe on the wire and ends the thread. Returns within a bound that follows from the line's
  /// configuration, even if no device answers. Inputs and states stay as they last were. Further calls do nothing.
  virtual void stop() = 0;

  /// In the order of `devices`. This and `take_events` lock and allocate, so they are not for the scan.
  std::vector<DeviceState> states() const;
  LineState line_state() const;
  /// For show: its buses as they stand. The covered bytes of the two whole areas get the inputs and the newest outputs.
  std::vector<BusReport> survey(std::span<std::uint8_t> input_area, std::span<std::uint8_t> output_area) const;

  /// The changes since the last call, oldest first. Only the newest `max_events` are kept.
  std::vector<DeviceEvent> take_events();
  static constexpr std::size_t max_events = 1024;

 protected:
  explicit Driver(std::vector<Device> devices);

  /// The driver thread's side. Its areas need only reach to the end of the last device.
  std::size_t input_extent() const { return inputs_.extent(); }
  std::size_t output_extent() const { return outputs_.extent(); }
  void publish_inputs(std::span<const std::uint8_t> input_area, std::span<const DeviceNote> notes = {}) noexcept;
  /// Gives a number that differs for each period of operation; none if the outputs must be safe, and `output_area` is
  /// then not to be used.
  std::optional<std::uint64_t> fetch_outputs(std::span<std::uint8_t> output_area) noexcept;
  /// As `JobBoard::offer`, but only the jobs that name a device and are still wanted. It answers `describe` itself.
  void offer_jobs(const std::function<bool(Ticket, const Job&)>& begin);
  void finish(Ticket ticket, const JobResult& result) noexcept { jobs_.finish(ticket, result); }
  /// Records a device's state, whose name is filled in, and an event if it differs. Publish the inputs that go with it
  /// first.
  void report(std::size_t device, DeviceState state);
  void report(LineState line);
  /// For `survey`; call it in the constructor.
  void describe(std::vector<BusDescription> buses);
  /// The totals so far, without a lock. `report` counts a device's losses.
  void set_counters(std::size_t device, const Counters& totals) noexcept;
  void set_bus_counters(const Counters& totals) noexcept { set_counters(devices_.size(), totals); }

 private:
  Counters counters(std::size_t index) const;

  std::vector<Device> devices_;
  ImageExchange inputs_;
  ImageExchange outputs_;
  JobBoard jobs_;
  /// Odd while operating, and never the same for two periods of operation. Output images are stamped with it.
  std::atomic<std::uint64_t> period_ = 0;

  std::shared_ptr<const std::vector<BusDescription>> buses_;
  /// Of each device, and then of the bus.
  std::vector<std::array<std::atomic<std::uint64_t>, counter_kinds.size()>> counters_;

  mutable std::mutex mutex_;
  LineState line_;
  std::vector<DeviceState> states_;
  std::vector<std::uint64_t> losses_;
  std::vector<DeviceEvent> events_;
};

/// The first of `others` that overlaps one of `ranges`, or null.
const ByteRange* find_overlap(std::span<const ByteRange> ranges, std::span<const ByteRange> others);

/// The inputs or the outputs of all devices: `ranges_of(devices, &Device::inputs)`.
std::vector<ByteRange> ranges_of(std::span<const Device> devices, std::vector<ByteRange> Device::*area);

}  // namespace takt::io

#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/tasks/task_statistics.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

class Field;
class RealTime;
class Trend;
struct Flight;

/// The state while no task is inside a scan. %I holds the newest inputs and %Q all tasks' outputs, with forces applied.
struct Boundary {
  std::span<std::byte> state;
  /// The program's clock. It stands still while the engine is stopped.
  std::chrono::nanoseconds now{};
};

/// The same, only to be read.
struct Sight {
  std::span<const std::byte> state;
  std::chrono::nanoseconds now{};
};

/// One program in real time: its code, its state block and a thread for each task. One thread at a time may call it,
/// but any may call `fault`, `statistics` and `read_image`.
class Engine {
 public:
  /// Loads the code and parks the threads; the field is not touched before `start` or `hand_over`, so another engine
  /// may still be running on it. Throws InputError.
  Engine(std::shared_ptr<const Bundle> bundle, Field& field, RealTime& real_time);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  /// Stops, unless it has handed over.
  ~Engine();

  const Bundle& bundle() const;

  /// While stopped: gives every variable its initial value, and forgets a fault and the statistics. Forces stay.
  /// The initial values themselves may fault, which `fault` then tells. They and the first scan see `clock`.
  void initialise(std::chrono::nanoseconds clock = {});
  /// While stopped: runs the program's exit entry, which it must have. A fault in it is only returned.
  std::optional<Fault> finish();

  /// Unless there is a fault: all cyclic tasks are due at once, and their outputs reach the devices.
  void start();
  /// Makes the outputs safe at once, and returns when every scan has ended or its watchdog has broken it off.
  void stop();

  /// A fault stops all tasks and makes the outputs safe by itself.
  std::optional<Fault> fault() const;
  /// In the order of the tasks' declaration.
  std::vector<TaskStatistics> statistics() const;
  /// For show, as it waits for no boundary: the inputs as the field gives them, and the outputs that the tasks last
  /// published. Each span is a whole area.
  void read_image(std::span<std::uint8_t> inputs, std::span<std::uint8_t> outputs) const;

  /// Runs the job at the next boundary, or at once if stopped, and waits for it. Tasks that become due wait too, and
  /// the job may run on another thread at their priority, so it only copies: it must not allocate, lock or throw. After
  /// a fault it sees the variables as the fault left them, and the outputs of the scans that ended.
  void look(const std::function<void(const Sight&)>& job) { exchange({}, job); }

  /// The same after these stores; the job may be empty. What they write, to %I and %Q as well, is there for the next
  /// scans, but forces win, and an input that the field connects follows the field.
  void exchange(std::span<const Store> stores, const std::function<void(const Sight&)>& job = {});

  /// The same for a job that may write anything. That costs the flight recorder a snapshot, and with it some history.
  void at_boundary(const std::function<void(const Boundary&)>& job);

  /// While stopped: from now on the scans are recorded, as the bundle's settings say. Gives the reason if they are not.
  std::optional<std::string> record();
  /// What has been recorded since `initialise`. No scan waits for the copy.
  Flight flight();

  /// Replaces the trends that are sampled after each scan.
  void set_trends(std::vector<std::shared_ptr<Trend>> trends);

  /// Replaces the forces. They are applied at once, and then before and after each scan.
  void set_forces(std::vector<Store> forces);

  /// Asks for a copy of these regions from each boundary, so that a fault in the middle of a scan loses none of what
  /// the scans before it stored there. Large regions are copied less often, but always by `at_boundary`.
  void keep(std::vector<iec_lib::Region> regions);
  /// After a fault: puts that copy into a state block of the caller's, and gives its clock.
  std::chrono::nanoseconds recover_kept(std::span<std::byte> state) const;

  /// These two are for a job at a boundary. Whether the program runs, and each cyclic task has ended a scan since its
  /// start.
  bool has_scanned() const noexcept;
  /// How the devices stood for the inputs in %I, and then for the mapped variables of each task as they are declared.
  void copy_notes(std::span<std::vector<io::DeviceNote>> rows) const noexcept;

  /// At a boundary, lets the job carry the state over to `next`, which is initialised and stopped. If it returns true,
  /// `next` goes on from there in the same run state: with this clock and process image, and for tasks of the same name
  /// with their deadlines, trigger levels and statistics, so that no scan is lost or doubled and no output changes.
  /// If it returns false, or there is a fault, this engine goes on. The job has the limits of `at_boundary`.
  bool hand_over(Engine& next, const std::function<bool(const Boundary& from, const Boundary& to)>& job);

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

}  // namespace takt::runtime

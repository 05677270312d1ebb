#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>

#include "io/fieldbuses.hpp"
#include "runtime/bell.hpp"
#include "runtime/machine/entry_thread.hpp"
#include "runtime/machine/fault.hpp"

namespace takt::runtime {

/// Runs a bundle's plant model in real time, on a state block and a thread of its own. It works the simulated devices,
/// and has plain wires to the controller for all other addresses.
class Plant {
 public:
  /// Returns after the first cycle, so that the devices never offer inputs that it has not computed. Both must outlive
  /// it. Throws InputError.
  Plant(const Bundle& bundle, const io::Simulation& devices);
  Plant(const Plant&) = delete;
  Plant& operator=(const Plant&) = delete;
  ~Plant();

  /// The controller's end of the wires.
  io::Driver& wires() { return wires_; }

  /// Asking is also the model's watchdog.
  std::optional<Fault> fault() const;

 private:
  class Wires final : public io::Driver {
   public:
    explicit Wires(const Bundle& bundle);
    void stop() override { make_safe(); }
    using Driver::fetch_outputs;
    using Driver::publish_inputs;
  };

  void run();
  std::optional<Trap> scan(std::chrono::nanoseconds now);

  const Bundle& bundle_;
  const io::Simulation& devices_;
  Wires wires_;
  LoadedCode code_;
  iec_lib::Entry entry_;
  Machine machine_;
  Bell bell_;
  std::atomic<bool> ending_ = false;
  std::atomic<bool> has_scanned_ = false;
  /// On the monotonic clock; zero between cycles.
  std::atomic<std::chrono::nanoseconds> scan_start_{};
  mutable std::mutex mutex_;
  std::optional<Fault> fault_;
  /// Last, as it uses all the others.
  EntryThread thread_;
};

}  // namespace takt::runtime

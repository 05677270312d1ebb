#pragma once

#include <semaphore.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/machine/entry_thread.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/machine/schedule.hpp"

namespace takt::runtime {

/// What lies outside a machine. These run on the scan thread: they must not allocate, lock or wait.
class Surroundings {
 public:
  virtual ~Surroundings() = default;
  virtual void before_scan(const Machine& machine) noexcept = 0;
  /// Not called for a scan that trapped, so half a scan's results never leave the machine.
  virtual void after_scan(const Machine& machine) noexcept = 0;
  virtual void on_trap() noexcept = 0;
};

struct ScanStatistics {
  struct Times {
    std::chrono::nanoseconds mean{};
    std::chrono::nanoseconds longest{};
  };
  std::uint64_t scans = 0;
  std::uint64_t overruns = 0;
  /// From a scan's deadline to its start, and from there to its end.
  Times latency;
  Times execution;
  /// For how long the present scan has been running; zero between scans.
  std::chrono::nanoseconds running_for{};
};

/// Runs tasks on a machine of their own, on absolute deadlines of the monotonic clock.
class ScanThread {
 public:
  /// The thread waits for `start`. The references must outlive it.
  ScanThread(const char* name, const Bundle& bundle, const LoadedCode& code,
             std::vector<iec_lib::TaskDescription> tasks, Surroundings& surroundings);
  ScanThread(const ScanThread&) = delete;
  ScanThread& operator=(const ScanThread&) = delete;
  ~ScanThread();

  pthread_t handle() const { return thread_.handle(); }

  /// Initialises the variables, and runs the scans that are due before `duration` has passed.
  void start(std::chrono::nanoseconds duration);

  /// No further scan starts.
  void request_stop();

  /// Waits for the end of the present scan, and breaks it off after `patience`, which is a fault.
  std::optional<Fault> finish(std::chrono::nanoseconds patience);

  /// For any thread. The figures may be from neighbouring scans.
  ScanStatistics statistics() const;

 private:
  /// Written by the scan thread only, and only for show: no order between them is needed.
  class Tally {
   public:
    void add(std::chrono::nanoseconds time);
    ScanStatistics::Times times(std::uint64_t count) const;

   private:
    std::atomic<std::int64_t> sum_ = 0;
    std::atomic<std::int64_t> longest_ = 0;
  };

  /// A futex: unlike a condition variable it has no lock, and unlike a plain sleep it can be ended.
  class Semaphore {
   public:
    Semaphore() { sem_init(&semaphore_, 0, 0); }
    Semaphore(const Semaphore&) = delete;
    Semaphore& operator=(const Semaphore&) = delete;
    ~Semaphore() { sem_destroy(&semaphore_); }

    void post() { sem_post(&semaphore_); }
    /// False if the deadline came first.
    bool wait_until(std::chrono::nanoseconds deadline);

   private:
    sem_t semaphore_{};
  };

  void run();
  void scan(std::chrono::nanoseconds origin);

  const Bundle& bundle_;
  std::vector<iec_lib::TaskDescription> tasks_;
  Surroundings& surroundings_;
  Machine machine_;
  Schedule schedule_;

  /// Posted once by `start` and once by `request_stop`.
  Semaphore wake_;
  std::atomic<bool> stopping_ = false;
  std::chrono::nanoseconds duration_{};
  bool initialised_ = false;
  std::optional<Trap> trap_;

  std::atomic<std::uint64_t> scans_ = 0;
  std::atomic<std::uint64_t> overruns_ = 0;
  std::atomic<std::int64_t> running_since_ = 0;
  Tally latency_;
  Tally execution_;

  /// Last, as it uses all the others.
  EntryThread thread_;
};

}  // namespace takt::runtime

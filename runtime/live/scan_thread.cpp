#include "runtime/live/scan_thread.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "runtime/monotonic_clock.hpp"

namespace takt::runtime {

using std::chrono::nanoseconds;

ScanThread::ScanThread(const char* name, const Bundle& bundle, const LoadedCode& code,
                       std::vector<iec_lib::TaskDescription> tasks, Surroundings& surroundings)
    : bundle_(bundle),
      tasks_(std::move(tasks)),
      surroundings_(surroundings),
      machine_(bundle.program.description, code),
      schedule_(machine_, tasks_),
      thread_(name, machine_, [this] { run(); }) {}

ScanThread::~ScanThread() { request_stop(); }

void ScanThread::start(nanoseconds duration) {
  duration_ = std::min(duration, longest_time);
  wake_.post();
}

void ScanThread::request_stop() {
  stopping_ = true;
  wake_.post();
}

std::optional<Fault> ScanThread::finish(nanoseconds patience) {
  request_stop();
  thread_.join_or_interrupt(patience);
  if (!trap_) {
    return std::nullopt;
  }
  return initialised_ ? describe_fault(bundle_, *trap_, schedule_) : describe_fault(bundle_, *trap_);
}

void ScanThread::run() {
  // Without real-time priority the kernel would delay each wake-up by up to 50 us, to save power.
  prctl(PR_SET_TIMERSLACK, 1UL);
  wake_.wait_until(monotonic_now() + longest_time);
  if (stopping_) {
    return;
  }
  trap_ = machine_.guard([&] { machine_.initialise(); });
  initialised_ = !trap_;

  const nanoseconds origin = monotonic_now();
  while (!trap_ && !stopping_ && schedule_.next_instant() < duration_.count() &&
         !wake_.wait_until(origin + nanoseconds(schedule_.next_instant()))) {
    scan(origin);
  }
  if (trap_) {
    surroundings_.on_trap();
  }
}

void ScanThread::scan(nanoseconds origin) {
  const nanoseconds start = monotonic_now();
  const nanoseconds latency = start - origin - nanoseconds(schedule_.next_instant());
  running_since_.store(start.count(), std::memory_order_relaxed);
  schedule_.start_at((start - origin).count());

  surroundings_.before_scan(machine_);
  trap_ = machine_.guard([&] { schedule_.scan(); });
  running_since_.store(0, std::memory_order_relaxed);
  if (trap_) {
    return;
  }
  surroundings_.after_scan(machine_);

  const nanoseconds end = monotonic_now();
  schedule_.end_at((end - origin).count());
  latency_.add(latency);
  execution_.add(end - start);
  overruns_.store(schedule_.overruns(), std::memory_order_relaxed);
  // Release: who sees the first scan counted also sees what it published.
  scans_.store(schedule_.scans(), std::memory_order_release);
}

ScanStatistics ScanThread::statistics() const {
  const std::uint64_t scans = scans_.load(std::memory_order_acquire);
  const nanoseconds now = monotonic_now();
  const nanoseconds since(running_since_.load(std::memory_order_relaxed));
  return {scans, overruns_.load(std::memory_order_relaxed), latency_.times(scans), execution_.times(scans),
          since.count() == 0 ? nanoseconds(0) : std::max(now - since, nanoseconds(0))};
}

void ScanThread::Tally::add(nanoseconds time) {
  sum_.store(sum_.load(std::memory_order_relaxed) + time.count(), std::memory_order_relaxed);
  longest_.store(std::max(longest_.load(std::memory_order_relaxed), time.count()), std::memory_order_relaxed);
}

ScanStatistics::Times ScanThread::Tally::times(std::uint64_t count) const {
  return {nanoseconds(sum_.load(std::memory_order_relaxed) / std::max<std::uint64_t>(count, 1)),
          nanoseconds(longest_.load(std::memory_order_relaxed))};
}

bool ScanThread::Semaphore::wait_until(nanoseconds deadline) {
  const timespec limit = to_timespec(deadline);
  while (sem_clockwait(&semaphore_, CLOCK_MONOTONIC, &limit) != 0) {
    if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

}  // namespace takt::runtime

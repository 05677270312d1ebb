#pragma once

#include "runtime/machine/fault.hpp"
#include "runtime/machine/machine.hpp"
#include "runtime/machine/schedule.hpp"

namespace takt::runtime {

/// The tasks and, if wanted, the plant model on one state block, in virtual time.
class VirtualController {
 public:
  /// Both must outlive it. Throws InputError if the plant model is wanted and there is none.
  VirtualController(const Bundle& bundle, const LoadedCode& code, bool with_plant);

  Machine& machine() { return machine_; }
  std::uint64_t scans() const { return schedule_.scans(); }
  std::int64_t next_instant() const { return schedule_.next_instant(); }

  /// Only inside the machine's `guard`.
  void scan() {
    in_scan_ = true;
    if (plant_ != nullptr) {
      machine_.call(plant_, schedule_.next_instant());
    }
    schedule_.scan();
    in_scan_ = false;
  }

  Fault describe(const Trap& trap) const;

 private:
  const Bundle& bundle_;
  Machine machine_;
  Schedule schedule_;
  iec_lib::Entry plant_ = nullptr;
  bool in_scan_ = false;
};

}  // namespace takt::runtime

#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "runtime/machine/fault.hpp"
#include "runtime/replay/carrier.hpp"
#include "runtime/replay/played_calls.hpp"
#include "runtime/replay/played_image.hpp"
#include "runtime/replay/replay.hpp"
#include "runtime/variables/mapped_variables.hpp"

namespace takt::runtime {

/// Does to a machine what the recording says was done to the controller's, in the same order as a task does. All but
/// the constructor and `activity` are for the machine's EntryThread.
class Player {
 public:
  /// Throws InputError.
  explicit Player(const ReplaySubject& subject);

  Machine& machine() { return machine_; }
  /// Whether the recorded checksums and snapshots say anything about the program that runs.
  bool checks_variables() const { return !carrier_; }
  std::set<std::string> dropped_writes() const { return carrier_ ? carrier_->dropped() : std::set<std::string>(); }
  /// Counts up when compiled code is entered and when it is left, so it is odd while that runs. For any thread.
  std::uint64_t activity() const { return activity_; }

  void begin_segment();
  /// Takes the snapshot's variables in place of its own. Throws InputError.
  void load(const Segment& segment);
  /// The first of those variables that differs from the snapshot, in words. Only if it checks variables.
  std::optional<std::string> compare(const Segment& segment, const Regions& regions);

  void play(const RecordedWrite& write);
  void play(const RecordedForce& force);
  void play(const RecordedUnforce& unforce);

  struct Result {
    std::optional<Fault> fault;
    /// How the scan differs from the recorded one, in words.
    std::optional<std::string> difference;
  };
  /// Unless `explains`, a difference may be an empty text.
  Result play(const RecordedScan& scan, bool explains);

 private:
  template <typename Body>
  std::optional<Trap> run(Body body);
  std::vector<Store> own_stores(const Store& recorded);
  void apply_forces();
  void unpack(const Segment& segment);
  std::optional<std::string> find_difference(const RecordedScan& scan, bool has_trapped, bool explains);

  const Recording& recording_;
  const Bundle& bundle_;
  const std::string& file_;
  std::optional<Carrier> carrier_;
  LoadedCode code_;
  /// By task.
  std::vector<iec_lib::Entry> entries_;
  Machine machine_;
  MappedVariables mapped_;
  PlayedImage image_;
  PlayedCalls calls_;
  std::vector<Store> forces_;
  bool have_forces_changed_ = false;
  /// A snapshot as a state block of the recorded program.
  std::vector<std::byte> recorded_state_;
  std::atomic<std::uint64_t> activity_ = 0;
};

}  // namespace takt::runtime

#pragma once

#include <memory>

#include "runtime/controller/controller.hpp"
#include "runtime/retain/retained_image.hpp"
#include "runtime/tasks/engine.hpp"
#include "runtime/variables/bits.hpp"
#include "runtime/variables/served_variables.hpp"

namespace takt::runtime {

namespace mqtt {
struct Visit;
}

class Catalogue;
class ForcedBits;

/// A program on its field, with its variables by name. One thread at a time may use it, but any may use `field` and
/// what the engine allows to any. A wrong name or value throws Refusal.
class LoadedProgram {
 public:
  /// Stopped, with all variables at their initial values. Throws InputError.
  LoadedProgram(std::shared_ptr<const Bundle> bundle, std::shared_ptr<Field> field, RealTime& real_time, bool records,
                std::chrono::nanoseconds clock = {});
  LoadedProgram(const LoadedProgram&) = delete;
  LoadedProgram& operator=(const LoadedProgram&) = delete;
  ~LoadedProgram();

  const std::shared_ptr<const Bundle>& bundle() const { return bundle_; }
  const iec_lib::ProgramDescription& description() const { return bundle_->program.description; }
  const std::shared_ptr<const Catalogue>& catalogue() const { return catalogue_; }
  const std::shared_ptr<Field>& field() const { return field_; }
  Engine& engine() { return engine_; }

  /// Why its scans are not recorded, if they are not.
  const std::optional<std::string>& recording_obstacle() const { return recording_obstacle_; }
  /// They end with the program, or when its variables are initialised.
  void set_trends(std::vector<std::shared_ptr<Trend>> trends);

  /// The whole state block at the next boundary; valid until the next call of anything here.
  std::span<std::byte> copy_state();

  Reading read(const std::vector<std::string>& names);
  struct Written {
    std::vector<NamedValue> values;
    /// The names of those that a device will overwrite, in whole or in part.
    std::vector<std::string> driven;
  };
  /// These two give the names as declared.
  Written write(const std::vector<NamedValue>& values);
  std::vector<NamedValue> force(const std::vector<NamedValue>& values);
  std::vector<std::string> unforce(const std::vector<std::string>& names);
  std::vector<NamedValue> forces() const;
  const std::shared_ptr<const ForcedBits>& forced_bits() const { return forced_bits_; }
  void apply(const std::vector<Store>& stores);
  /// As `io::VariableExchange`.
  void exchange_served(std::span<std::uint8_t> copy, std::span<const std::uint8_t> written);
  /// One that is meant for this program.
  void host(mqtt::Visit& visit);

  /// From the next boundary or, after a fault, from the last.
  RetainedImage retained();
  bool has_retained() const { return !blank_image_.regions().empty(); }
  /// While stopped: all variables take their initial values, and then the retained ones these. The clock is theirs, or
  /// without them `clock`.
  void restart(const RetainedImage* retained, std::chrono::nanoseconds clock = {});

  /// While stopped, and unless it has faulted: runs every FB_exit. If that faults, it is undone.
  std::optional<Fault> finish();
  /// Undoes the last `finish`, if the program is to go on after all.
  void undo_finish();

 private:
  struct Assignment {
    NamedValue written;
    std::vector<Store> stores;
  };

  std::vector<Assignment> parse(const std::vector<NamedValue>& values) const;
  void install_forces();
  /// Gives the variables of MQTT's subscriptions what these hold; or only those that the stores touch.
  void restore_received(const std::vector<Store>* only = nullptr);
  void end_trends();

  std::shared_ptr<const Bundle> bundle_;
  std::shared_ptr<const Catalogue> catalogue_;
  std::shared_ptr<Field> field_;
  Engine engine_;
  std::optional<std::string> recording_obstacle_;
  std::vector<std::shared_ptr<Trend>> trends_;
  ServedVariables served_;
  /// The inputs that follow a device or the plant model, and the variables that are mapped to them.
  BitSet driven_;
  RetainedImage blank_image_;
  /// As large as the state block; what is read is copied to its own place here. Constants are always there.
  std::vector<std::byte> copy_;
  /// The state block before FB_exit ran; else empty.
  std::vector<std::byte> before_finish_;
  /// The newest last, so that it wins where two overlap.
  std::vector<Assignment> forces_;
  std::shared_ptr<const ForcedBits> forced_bits_;
};

}  // namespace takt::runtime

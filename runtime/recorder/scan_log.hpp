#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/devices/device_view.hpp"
#include "runtime/machine/machine.hpp"
#include "runtime/recorder/flight_recorder.hpp"
#include "runtime/recorder/log_format.hpp"

namespace takt::runtime {

/// Collects all that one task's scan takes from outside, and gives it to the recorder when the scan is over. It stands
/// between the machine and its devices and clocks. Only the constructor allocates.
class ScanLog final : public iec_lib::DeviceAccess, public iec_lib::ClockTap {
 public:
  /// All must outlive it.
  ScanLog(FlightRecorder& recorder, std::uint32_t task, Machine& machine, DeviceView& devices);

  /// Once the machine has its image, and `devices` their notes.
  void begin(std::uint64_t scan, std::chrono::nanoseconds clock, std::chrono::nanoseconds last_scan) noexcept;
  /// Before the outputs of other tasks are mixed in.
  void note_outputs() noexcept;
  /// As `FlightRecorder::call_for_snapshot`.
  bool end(Outcome outcome) noexcept;

  std::int64_t pass(Clock clock, std::int64_t reading) noexcept override;
  std::optional<std::uint32_t> note(std::string_view device) const noexcept override { return devices_.note(device); }
  std::int64_t post(std::string_view device, const Request& request) noexcept override;
  Answer collect(std::string_view device, std::int64_t ticket,
                 std::span<std::uint8_t, most_bytes> data) noexcept override;
  std::optional<Packed> pack(const AnyVariable& variable,
                             std::optional<std::span<std::uint8_t>> data) const noexcept override {
    return devices_.pack(variable, data);
  }
  void unpack(const AnyVariable& variable, std::span<const std::uint8_t> data) const noexcept override {
    devices_.unpack(variable, data);
  }

 private:
  void note_changes(EntryKind kind, std::uint32_t offset, std::span<const std::byte> now) noexcept;
  void note_changes(EntryKind kind, std::span<const iec_lib::Region> regions) noexcept;

  FlightRecorder& recorder_;
  std::uint32_t task_;
  DeviceView& devices_;
  std::span<const std::byte> state_;
  std::span<const std::byte> image_;
  /// Those of the legend's regions that lie in %Q.
  std::span<const iec_lib::Region> outputs_;
  /// The image as the entries of this task in this segment describe it.
  std::vector<std::byte> known_;
  std::vector<char> buffer_;
  LogWriter log_;
  std::uint64_t segment_ = 0;
  std::uint64_t scan_ = 0;
};

}  // namespace takt::runtime

#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "runtime/devices/device_view.hpp"
#include "runtime/replay/log_reader.hpp"

namespace takt::runtime {

/// The devices and clocks as a recorded scan found them. What a changed program asks besides stays without an answer.
/// Nothing that a scan calls allocates, as the scan may be broken off.
class PlayedCalls final : public iec_lib::DeviceAccess, public iec_lib::ClockTap {
 public:
  /// Both must outlive it. `description` is of the program that runs.
  PlayedCalls(std::span<const std::string> devices, const iec_lib::ProgramDescription& description);

  /// Both must stay until the scan is over.
  void begin(const RecordedScan& scan, std::span<const std::byte> notes);
  /// Whether the scan has made the recorded requests, and no others.
  bool requests_agree() const { return !has_strayed_ && requests_made_ == scan_->requests.size(); }

  std::int64_t pass(Clock clock, std::int64_t reading) noexcept override;
  std::optional<std::uint32_t> note(std::string_view device) const noexcept override;
  std::int64_t post(std::string_view device, const Request& request) noexcept override;
  Answer collect(std::string_view device, std::int64_t ticket,
                 std::span<std::uint8_t, most_bytes> data) noexcept override;
  std::optional<Packed> pack(const AnyVariable& variable,
                             std::optional<std::span<std::uint8_t>> data) const noexcept override {
    return packer_.pack(variable, data);
  }
  void unpack(const AnyVariable& variable, std::span<const std::uint8_t> data) const noexcept override {
    packer_.unpack(variable, data);
  }

 private:
  struct Hand {
    /// The next of the scan's readings to look at.
    std::size_t next = 0;
    /// How far the clock was ahead of the program's at its last reading.
    std::uint64_t lead = 0;
  };

  std::span<const std::string> devices_;
  DeviceDirectory no_devices_;
  DeviceView packer_;
  const RecordedScan* scan_ = nullptr;
  std::span<const std::byte> notes_;
  /// By `Clock`.
  std::array<Hand, 2> hands_{};
  std::vector<bool> is_request_made_;
  std::vector<bool> is_answer_taken_;
  std::size_t requests_made_ = 0;
  bool has_strayed_ = false;
};

}  // namespace takt::runtime

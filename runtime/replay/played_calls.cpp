#include "runtime/replay/played_calls.hpp"

#include <algorithm>
#include <cstring>

#include "runtime/recorder/digests.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

/// The first entry with that digest that is not yet used, which it then is. Null if there is none.
template <typename Entry>
const Entry* use(const std::vector<Entry>& entries, std::vector<bool>& is_used, std::uint64_t digest) {
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (entries[index].digest == digest && !is_used[index]) {
      is_used[index] = true;
      return &entries[index];
    }
  }
  return nullptr;
}

}  // namespace

PlayedCalls::PlayedCalls(std::span<const std::string> devices, const iec_lib::ProgramDescription& description)
    : devices_(devices), packer_(no_devices_, description) {}

void PlayedCalls::begin(const RecordedScan& scan, std::span<const std::byte> notes) {
  scan_ = &scan;
  notes_ = notes;
  for (Hand& hand : hands_) {
    hand.next = 0;
  }
  is_request_made_.assign(scan.requests.size(), false);
  is_answer_taken_.assign(scan.answers.size(), false);
  requests_made_ = 0;
  has_strayed_ = false;
}

std::int64_t PlayedCalls::pass(Clock clock, std::int64_t /*reading*/) noexcept {
  // Beyond the recorded readings it goes on by a tick each time, so that a loop that waits for it ends.
  constexpr std::uint64_t tick = 100;
  Hand& hand = hands_[static_cast<std::size_t>(clock)];
  hand.lead += tick;
  while (hand.next < scan_->readings.size()) {
    if (const RecordedScan::Reading& recorded = scan_->readings[hand.next++]; recorded.clock == clock) {
      hand.lead = static_cast<std::uint64_t>(recorded.value) - static_cast<std::uint64_t>(scan_->clock);
      break;
    }
  }
  return static_cast<std::int64_t>(hand.lead + static_cast<std::uint64_t>(scan_->clock));
}

std::optional<std::uint32_t> PlayedCalls::note(std::string_view device) const noexcept {
  const auto found =
      std::ranges::find_if(devices_, [&](const std::string& each) { return text::same_name(each, device); });
  if (found == devices_.end()) {
    return std::nullopt;
  }
  std::uint32_t note = 0;
  std::memcpy(&note, &notes_[static_cast<std::size_t>(found - devices_.begin()) * note_size], note_size);
  return note;
}

std::int64_t PlayedCalls::post(std::string_view device, const Request& request) noexcept {
  if (const RecordedScan::Request* const recorded =
          use(scan_->requests, is_request_made_, digest_of(device, request))) {
    ++requests_made_;
    return recorded->ticket;
  }
  has_strayed_ = true;
  return -static_cast<std::int64_t>(io::JobStatus::no_answer);
}

PlayedCalls::Answer PlayedCalls::collect(std::string_view device, std::int64_t ticket,
                                         std::span<std::uint8_t, most_bytes> data) noexcept {
  const RecordedScan::Answer* const recorded = use(scan_->answers, is_answer_taken_, digest_of(device, ticket));
  if (recorded == nullptr) {
    return {static_cast<std::uint8_t>(io::JobStatus::busy)};
  }
  std::ranges::copy(recorded->data, data.begin());
  return {recorded->status, static_cast<std::uint16_t>(recorded->data.size()), recorded->detail};
}

}  // namespace takt::runtime

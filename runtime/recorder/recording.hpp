#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/bundle/bundle.hpp"
#include "runtime/machine/fault.hpp"
#include "runtime/recorder/flight.hpp"

namespace takt::runtime {

/// The newest format that this release reads, and the one that it writes. docs/formats.md describes it.
inline constexpr std::uint32_t recording_format = 1;
inline constexpr std::size_t max_recording_size = std::size_t{512} << 20U;

struct Recording {
  Bundle bundle;
  Flight flight;
  /// That with which it ends.
  std::optional<Fault> fault;
  /// When it was saved, as the journal writes times.
  std::string time;
  /// The public key whose signature it bears. Empty if that does not fit the content.
  std::string signer;
};

/// The content of a recording's file. `key` is a private Ed25519 key. Throws InputError.
std::string encode_recording(const Bundle& bundle, const Flight& flight, const std::optional<Fault>& fault,
                             const std::string& time, const std::string& key);

/// Throws InputError, naming `file`, unless the bytes are a whole recording whose legend and snapshots fit its bundle.
/// The logs are checked as they are read. No code is loaded, so the bundle may be for any machine.
Recording decode_recording(std::string_view bytes, const std::string& file);

[[noreturn]] void refuse_damaged_recording(const std::string& file, std::string_view how);

}  // namespace takt::runtime

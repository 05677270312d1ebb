#pragma once

#include "runtime/client/remote_controller.hpp"
#include "runtime/output_file.hpp"

// Output that goes on as the controller does. It ends with InputError if the controller is lost, so that old values
// never pass for current ones.
namespace takt::runtime::client {

struct WatchOptions {
  std::chrono::nanoseconds every = std::chrono::milliseconds(100);
  std::optional<std::chrono::nanoseconds> duration;
  /// Of rows.
  std::optional<std::uint64_t> count;
};

/// CSV: a header, the present values, and a row whenever a sample differs from the one before.
void watch(RemoteController& controller, const std::vector<std::string>& names, const WatchOptions& options,
           OutputStream& output);

/// The newest entries of the journal, and with `follow` all later ones.
void show_journal(RemoteController& controller, bool follow, OutputStream& output);

}  // namespace takt::runtime::client

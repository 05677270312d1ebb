#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/profibus/configuration.hpp"
#include "io/profibus/gsd/device.hpp"

// What the user says of a line, and the way from there to its configuration. Numbers are wide so that they can be
// passed on as written: all range checks are made here.
namespace takt::io::profibus {

struct ModuleSettings {
  /// As in the GSD file; letter case and the number of blanks do not matter. Of several with one name, "name#2" is the
  /// second.
  std::string name;
  /// True: all the module's data are 16-bit words to convert. False: none are. Default: as its identifiers say.
  std::optional<bool> swap_words;
};

struct SlaveSettings {
  /// Default: "station" and the address, such as "station22".
  std::string name;
  std::int64_t address = 0;
  gsd::Device gsd;
  /// In the order of the slots. Not needed where the GSD file leaves no choice; its preset modules are added.
  std::vector<ModuleSettings> modules;
  /// The first byte in %I and in %Q. Slaves are never placed automatically, so resizing one moves no other.
  std::uint32_t inputs = 0;
  std::uint32_t outputs = 0;
  /// Default: 300 ms, or more on a line so slow that it needs it.
  std::optional<std::chrono::nanoseconds> watchdog;
};

struct LineSettings {
  std::string port;
  /// The default is the highest PROFIBUS rate that every serial port has.
  std::int64_t baud = 19200;
  std::int64_t address = 1;
  /// Default: enough for a USB adapter, 30 ms below 93.75 kbit/s and 8 ms from there on.
  std::optional<std::chrono::nanoseconds> slot_time;
  /// Default: 2, or the standard's figure for the rate if that is higher.
  std::optional<std::int64_t> retries;
  std::vector<SlaveSettings> slaves;
};

/// One slave by itself. Throws SettingError.
SlaveConfiguration resolve_slave(const SlaveSettings& settings);

/// The line with all its slaves, checked against each other and against the rate. Throws SettingError.
LineConfiguration resolve_line(const LineSettings& settings);

}  // namespace takt::io::profibus

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/profibus/configuration.hpp"

namespace takt::io::profibus::dp {

enum class Problem : std::uint8_t {
  none,
  // No reply.
  silence,
  echo,
  stray_reply,
  no_data,
  garbage,
  other_master,
  // A reply that is of no use.
  request_refused,
  bad_diagnosis,
  wrong_length,
  left_data_exchange,
  // The slave's verdict.
  wrong_ident,
  locked,
  parameters_refused,
  not_supported,
  configuration_refused,
  not_ready,
  static_diagnosis,
  /// The only one that a slave has while it is online.
  device_fault
};

/// A slave as its master sees it.
struct SlaveStatus {
  bool online = false;
  Problem problem = Problem::none;
  /// The ident, length, result code or master's address that was found, as the problem has it.
  unsigned found = 0;
  /// The extended diagnosis of a device fault.
  std::vector<std::uint8_t> diagnosis;

  bool operator==(const SlaveStatus&) const = default;
};

struct Explanation {
  std::string problem;
  std::string hint;
};

/// The problem in words, and what to check. Both are empty if there is none.
Explanation explain(const SlaveStatus& status, const SlaveConfiguration& slave, const LineConfiguration& line);

}  // namespace takt::io::profibus::dp

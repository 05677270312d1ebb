#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/transfer/transfer.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime {

/// Whether the variables of the two lie alike, so that a state of the one is a state of the other.
bool has_same_layout(const iec_lib::ProgramDescription& one, const iec_lib::ProgramDescription& other);

/// Carries what was recorded of one program over to another, by name, as an online change would.
class Carrier {
 public:
  /// All must outlive it. Throws InputError, naming `file`, if the other program does not fit the recording.
  Carrier(const Bundle& recorded, const Bundle& other, const std::string& file);

  /// The other's index of a recorded task.
  std::uint32_t task(std::uint32_t recorded) const { return tasks_[recorded]; }

  /// `to` holds the other program's initial values. Throws InputError.
  void carry(std::span<const std::byte> from, std::span<std::byte> to);

  /// The same write or force in the other program.
  std::vector<Store> carry(const Store& store);
  /// The variables whose writes or forces have found no place there.
  const std::set<std::string>& dropped() const { return dropped_; }

 private:
  struct Pair {
    std::optional<Variable> recorded;
    std::optional<Variable> other;
  };

  [[noreturn]] void refuse(const std::string& why) const;
  const Pair& pair_at(const iec_lib::Location& location);
  /// `part` lies within the recorded variable.
  std::vector<Store> carry(const Store& part, const Pair& pair) const;

  const iec_lib::ProgramDescription& from_;
  const iec_lib::ProgramDescription& to_;
  const std::string& file_;
  Transfer transfer_;
  std::vector<std::uint32_t> tasks_;
  std::map<std::pair<std::uint32_t, std::optional<std::uint8_t>>, Pair> pairs_;
  std::set<std::string> dropped_;
};

}  // namespace takt::runtime

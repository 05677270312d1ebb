#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "iec_lib/contract/program_description.hpp"
#include "runtime/transfer/change.hpp"

namespace takt::runtime {

/// Carries the state of a running program over to a changed one, by path and type.
class Transfer {
 public:
  /// Works out the plan. Both descriptions must outlive it.
  Transfer(const iec_lib::ProgramDescription& from, const iec_lib::ProgramDescription& to);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer();

  /// Of variables, without the compiler's and the library's own.
  const std::vector<Change>& changes() const;

  /// Why the change is unsafe whatever the values are, in words that name the variable. Empty if nothing speaks against
  /// it.
  const std::vector<std::string>& obstacles() const;

  /// `to` holds the new program's initial values. Returns false if a present value speaks against the change, such as
  /// an active step that is gone or a reference to a variable that is; `to` is then not to be used, and `refusal` says
  /// why. It never writes `from`, and does not allocate, so that it can run between two scans.
  bool apply(std::span<const std::byte> from, std::span<std::byte> to) noexcept;
  std::string refusal() const;

 private:
  class Plan;
  std::unique_ptr<Plan> plan_;
};

}  // namespace takt::runtime

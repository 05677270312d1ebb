#include "runtime/transfer/transfer.hpp"

#include <fmt/core.h>

#include "runtime/transfer/matcher.hpp"

namespace takt::runtime {

class Transfer::Plan {
 public:
  transfer::Plan steps;
  /// Of the last `apply`.
  std::optional<transfer::Failure> failure;
};

Transfer::Transfer(const iec_lib::ProgramDescription& from, const iec_lib::ProgramDescription& to)
    : plan_(std::make_unique<Plan>(Plan{transfer::match(from, to, transfer::Scope::whole_state)})) {}

Transfer::~Transfer() = default;

const std::vector<Change>& Transfer::changes() const { return plan_->steps.changes; }

const std::vector<std::string>& Transfer::obstacles() const { return plan_->steps.obstacles; }

bool Transfer::apply(std::span<const std::byte> from, std::span<std::byte> to) noexcept {
  if (!obstacles().empty()) {
    return false;
  }
  plan_->failure = plan_->steps.run(from, to);
  return !plan_->failure;
}

std::string Transfer::refusal() const {
  if (!plan_->failure) {
    return obstacles().empty() ? "" : obstacles().front();
  }
  const Change change = plan_->steps.describe(*plan_->failure);
  return fmt::format("'{}' cannot be carried over now: {}", change.subject, change.detail);
}

}  // namespace takt::runtime

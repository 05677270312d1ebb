#include "runtime/trends/trend_list.hpp"

#include <algorithm>
#include <random>

#include "runtime/trends/trend.hpp"

namespace takt::runtime {
namespace {

std::chrono::nanoseconds patience_for(const Trend& trend) {
  return trend.has_trigger() ? TrendList::patience_with_trigger : TrendList::patience;
}

}  // namespace

// So that after a restart no client takes another's trend for its own.
TrendList::TrendList() : next_id_(std::uint64_t{std::random_device()()} * 1000 + 1) {}

std::optional<std::uint64_t> TrendList::add(std::shared_ptr<Trend> trend, std::chrono::nanoseconds now) {
  const std::scoped_lock lock(mutex_);
  if (entries_.size() >= most_trends) {
    const auto deadline = [](const auto& each) {
      return each.second.trend->has_ended() ? std::chrono::nanoseconds::min() : each.second.safe_until;
    };
    const auto stalest = std::ranges::min_element(entries_, {}, deadline);
    if (deadline(*stalest) > now) {
      return std::nullopt;
    }
    entries_.erase(stalest);
  }
  const std::chrono::nanoseconds safe_until = now + patience_for(*trend);
  entries_[next_id_] = {std::move(trend), safe_until};
  return next_id_++;
}

void TrendList::remove(std::uint64_t id) {
  const std::scoped_lock lock(mutex_);
  entries_.erase(id);
}

std::shared_ptr<const Trend> TrendList::use(std::uint64_t id, std::chrono::nanoseconds now) {
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(id);
  if (found == entries_.end()) {
    return nullptr;
  }
  found->second.safe_until = now + patience_for(*found->second.trend);
  return found->second.trend;
}

std::vector<std::shared_ptr<Trend>> TrendList::live() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<Trend>> trends;
  for (const auto& [id, entry] : entries_) {
    trends.insert(trends.end(), entry.trend->has_ended() ? 0 : 1, entry.trend);
  }
  return trends;
}

}  // namespace takt::runtime

#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace takt::runtime {

class Trend;

/// A controller's trends, by number. Browsers vanish without a word, so one that nobody reads makes way for a new one.
/// For any thread but a task's. Times are on the monotonic clock.
class TrendList {
 public:
  static constexpr std::size_t most_trends = 8;
  static constexpr std::chrono::minutes patience{1};
  static constexpr std::chrono::hours patience_with_trigger{1};

  TrendList();

  /// Nothing if there is no room.
  std::optional<std::uint64_t> add(std::shared_ptr<Trend> trend, std::chrono::nanoseconds now);
  void remove(std::uint64_t id);
  /// Null if there is none.
  std::shared_ptr<const Trend> use(std::uint64_t id, std::chrono::nanoseconds now);
  /// Those that have not ended.
  std::vector<std::shared_ptr<Trend>> live() const;

 private:
  struct Entry {
    std::shared_ptr<Trend> trend;
    /// From then on it may be replaced.
    std::chrono::nanoseconds safe_until{};
  };

  mutable std::mutex mutex_;
  std::map<std::uint64_t, Entry> entries_;
  std::uint64_t next_id_;
};

}  // namespace takt::runtime

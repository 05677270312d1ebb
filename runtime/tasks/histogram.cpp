#include "runtime/tasks/histogram.hpp"

#include <algorithm>
#include <bit>

namespace takt::runtime {
namespace {

using std::chrono::nanoseconds;

// Relaxed, as the figures are only for show and there is one writer.
std::uint64_t get(const std::atomic<std::uint64_t>& figure) { return figure.load(std::memory_order_relaxed); }
void set(std::atomic<std::uint64_t>& figure, std::uint64_t value) { figure.store(value, std::memory_order_relaxed); }

}  // namespace

std::size_t Histogram::bucket_of(std::uint64_t time) {
  time = std::min(time, (std::uint64_t{1} << time_bits) - 1);
  const unsigned shift = std::max<unsigned>(std::bit_width(time), step_bits + 1) - (step_bits + 1);
  return (std::size_t{shift} << step_bits) + (time >> shift);
}

std::uint64_t Histogram::limit_of(std::size_t bucket) {
  const std::size_t shift = std::max<std::size_t>(bucket >> step_bits, 1) - 1;
  return std::uint64_t{bucket - (shift << step_bits) + 1} << shift;
}

void Histogram::add(nanoseconds time) {
  const auto length = static_cast<std::uint64_t>(std::max(time, nanoseconds(0)).count());
  std::atomic<std::uint64_t>& count = counts_[bucket_of(length)];
  set(count, get(count) + 1);
  set(sum_, get(sum_) + length);
  set(longest_, std::max(get(longest_), length));
}

void Histogram::assign(const Histogram& other) {
  for (std::size_t bucket = 0; bucket < counts_.size(); ++bucket) {
    set(counts_[bucket], get(other.counts_[bucket]));
  }
  set(sum_, get(other.sum_));
  set(longest_, get(other.longest_));
}

void Histogram::clear() { assign(Histogram()); }

TimeDistribution Histogram::distribution() const {
  TimeDistribution result;
  std::uint64_t total = 0;
  for (std::size_t bucket = 0; bucket < counts_.size(); ++bucket) {
    if (const std::uint64_t count = get(counts_[bucket]); count > 0) {
      result.histogram.push_back({nanoseconds(limit_of(bucket)), count});
      total += count;
    }
  }
  if (total == 0) {
    return result;
  }
  result.max = nanoseconds(get(longest_));
  result.sum = nanoseconds(get(sum_));
  result.mean = std::min(result.sum / static_cast<std::int64_t>(total), result.max);
  result.histogram.back().limit = std::max(result.histogram.back().limit, result.max + nanoseconds(1));
  std::uint64_t below = 0;
  for (const TimeDistribution::Bucket& bucket : result.histogram) {
    below += bucket.count;
    if (below >= total - total / 100) {
      result.p99 = std::min(bucket.limit, result.max);
      break;
    }
  }
  return result;
}

}  // namespace takt::runtime

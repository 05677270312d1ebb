#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/variable.hpp"

namespace takt::runtime {

enum class Edge : std::uint8_t { rising, falling, either };

struct TriggerRequest {
  /// One of the trend's variables.
  std::string name;
  Edge edge = Edge::rising;
  /// A value of its type. A BOOL needs none.
  std::optional<std::string> level;
  /// How many samples to keep on each side.
  std::uint64_t before = 0;
  std::uint64_t after = 0;
};

struct TrendRequest {
  std::vector<std::string> names;
  /// By default the most urgent that is cyclic.
  std::optional<std::string> task;
  std::optional<TriggerRequest> trigger;
};

enum class TrendState : std::uint8_t { running, waiting, triggered, done, ended };

struct TrendSample {
  std::uint64_t scan = 0;
  std::int64_t time = 0;
  std::vector<std::string> values;
  /// The same for drawing, and so perhaps rounded. Times are in milliseconds.
  std::vector<double> numbers;
};

/// Samples are numbered from 1.
struct TrendPage {
  TrendState state = TrendState::running;
  /// The sample that fired.
  std::optional<std::uint64_t> trigger;
  /// The number of the first of `samples`, and of the newest that there is.
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::vector<TrendSample> samples;
};

/// Some variables after every scan of one task, in a ring. The task never waits for a reader: one that is too slow
/// loses samples, and can tell.
class Trend {
 public:
  static constexpr std::size_t most_variables = 16;
  static constexpr std::uint64_t capacity = 65536;

  /// Throws VariableError.
  Trend(std::shared_ptr<const Bundle> bundle, const TrendRequest& request);

  /// Among the program's tasks, as they are declared.
  std::uint32_t task() const { return task_; }
  const iec_lib::TaskDescription& task_description() const { return bundle_->program.description.tasks[task_]; }
  std::span<const Variable> variables() const { return variables_; }
  bool has_trigger() const { return trigger_.has_value(); }

  /// Only for that task. It allocates nothing.
  void sample(std::uint64_t scan, std::chrono::nanoseconds clock, std::span<std::byte> state) noexcept;

  /// The rest is for any thread.
  void end() { has_ended_ = true; }
  bool has_ended() const { return has_ended_; }
  /// At most so many of the samples that follow the one with that number.
  TrendPage read(std::uint64_t after, std::size_t most) const;

 private:
  struct Trigger {
    std::size_t variable;
    Edge edge;
    long double level;
    std::uint64_t before;
    std::uint64_t after;
  };

  Trigger resolve(const TriggerRequest& request) const;
  bool fires(std::uint64_t earlier, std::uint64_t now) const noexcept;
  std::size_t row_of(std::uint64_t number) const { return number % rows * (2 + variables_.size()); }
  TrendSample sample_at(std::uint64_t number) const;

  /// One more, which is being written.
  static constexpr std::uint64_t rows = capacity + 1;

  std::shared_ptr<const Bundle> bundle_;
  std::uint32_t task_;
  std::vector<Variable> variables_;
  std::optional<Trigger> trigger_;
  /// Each row has the scan, the time, and the bits of each variable.
  std::vector<std::atomic<std::uint64_t>> words_;
  std::atomic<std::uint64_t> count_ = 0;
  /// 0 until then.
  std::atomic<std::uint64_t> fired_ = 0;
  std::atomic<bool> has_ended_ = false;
};

}  // namespace takt::runtime

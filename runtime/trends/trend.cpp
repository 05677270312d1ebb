#include "runtime/trends/trend.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "iec_lib/values/times.hpp"
#include "runtime/variables/value_reading.hpp"
#include "runtime/variables/value_writing.hpp"
#include "runtime/variables/variable_path.hpp"
#include "runtime/variables/whole_access.hpp"
#include "text/spelling.hpp"

namespace takt::runtime {
namespace {

using iec_lib::ValueKind;

/// A long double holds every 64-bit integer, so a trigger compares exactly.
long double number_of(const iec_lib::TypeDescription& type, std::uint64_t bits) noexcept {
  const unsigned unused = 64 - type.size * 8;
  if (type.kind == ValueKind::real) {
    return unused == 0 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
  if (type.kind == ValueKind::signed_integer || type.kind == ValueKind::enumeration || (is_time(type) && unused == 0)) {
    return static_cast<long double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }
  return static_cast<long double>(type.kind == ValueKind::boolean ? std::min<std::uint64_t>(bits, 1) : bits);
}

/// The same variable, in a state block that has only its own bytes.
Variable alone(const Variable& variable) { return {variable.path, variable.type}; }

std::vector<Variable> find_variables(const iec_lib::ProgramDescription& description,
                                     std::span<const std::string> names) {
  if (names.empty() || names.size() > Trend::most_variables) {
    throw VariableError(fmt::format("a trend has from 1 to {} variables", Trend::most_variables));
  }
  std::vector<Variable> variables;
  for (const std::string& name : names) {
    const Variable& found = variables.emplace_back(find_variable(description, name));
    const ValueKind kind = found.type->kind;
    if (is_composite(*found.type) || kind == ValueKind::string || kind == ValueKind::wide_string ||
        kind == ValueKind::reference) {
      throw VariableError(fmt::format("'{}' has the type {}, which a trend cannot show", found.path, found.type->name),
                          "choose a BOOL, a number, a time or an enumeration");
    }
  }
  return variables;
}

std::uint32_t find_task(std::span<const iec_lib::TaskDescription> tasks, const std::optional<std::string>& name) {
  const auto found =
      name ? std::ranges::find_if(tasks, [&](const auto& task) { return text::same_name(task.name, *name); })
           : std::ranges::min_element(
                 tasks, {}, [](const auto& task) { return std::pair(task.interval.count() == 0, task.priority); });
  if (found == tasks.end()) {
    throw VariableError(fmt::format("there is no task '{}'", name.value_or("")), "'takt status' lists them");
  }
  return static_cast<std::uint32_t>(found - tasks.begin());
}

}  // namespace

Trend::Trend(std::shared_ptr<const Bundle> bundle, const TrendRequest& request)
    : bundle_(std::move(bundle)),
      task_(find_task(bundle_->program.description.tasks, request.task)),
      variables_(find_variables(bundle_->program.description, request.names)),
      trigger_(request.trigger ? std::optional(resolve(*request.trigger)) : std::nullopt),
      words_(rows * (2 + variables_.size())) {}

Trend::Trigger Trend::resolve(const TriggerRequest& request) const {
  const iec_lib::ProgramDescription& description = bundle_->program.description;
  const auto found = std::ranges::find(variables_, find_variable(description, request.name).path, &Variable::path);
  if (found == variables_.end()) {
    throw VariableError(fmt::format("the trigger's variable '{}' is not one of the trend's", request.name));
  }
  if (request.before >= capacity || request.after >= capacity - request.before) {
    throw VariableError(fmt::format("a trend keeps at most {} samples, the trigger's own included", capacity));
  }
  const bool is_boolean = found->type->kind == ValueKind::boolean;
  if (!request.level && !is_boolean) {
    throw VariableError(fmt::format("a trigger on '{}' needs a level", found->path));
  }
  std::uint64_t bits = 0;
  for (const Store& store : parse_value(description, alone(*found), request.level.value_or("TRUE"))) {
    store.apply(std::as_writable_bytes(std::span(&bits, 1)));
  }
  return {static_cast<std::size_t>(found - variables_.begin()), request.edge,
          is_boolean ? 1 : number_of(*found->type, bits), request.before, request.after};
}

/// No edge leads to or from NaN.
bool Trend::fires(std::uint64_t earlier, std::uint64_t now) const noexcept {
  const iec_lib::TypeDescription& type = *variables_[trigger_->variable].type;
  const long double from = number_of(type, earlier);
  const long double to = number_of(type, now);
  return (trigger_->edge != Edge::falling && from < trigger_->level && to >= trigger_->level) ||
         (trigger_->edge != Edge::rising && from >= trigger_->level && to < trigger_->level);
}

void Trend::sample(std::uint64_t scan, std::chrono::nanoseconds clock, std::span<std::byte> state) noexcept {
  const std::uint64_t number = count_ + 1;
  if (has_ended_ || (fired_ != 0 && number > fired_ + trigger_->after)) {
    return;
  }
  // Release, so that a reader who gets a word of this row also sees that the row it replaces is gone.
  std::size_t at = row_of(number);
  words_[at++].store(scan, std::memory_order_release);
  words_[at++].store(static_cast<std::uint64_t>(clock.count()), std::memory_order_release);
  for (const Variable& variable : variables_) {
    words_[at++].store(load_whole(state, variable.location, variable.type->size), std::memory_order_release);
  }
  if (trigger_ && fired_ == 0 && number > 1 &&
      fires(words_[row_of(number - 1) + 2 + trigger_->variable], words_[row_of(number) + 2 + trigger_->variable])) {
    fired_ = number;
  }
  count_ = number;
}

TrendSample Trend::sample_at(std::uint64_t number) const {
  constexpr double nanoseconds_per_millisecond = 1e6;
  std::size_t at = row_of(number);
  TrendSample sample{words_[at], static_cast<std::int64_t>(words_[at + 1].load())};
  at += 2;
  for (const Variable& variable : variables_) {
    const std::uint64_t bits = words_[at++];
    const double unit =
        is_time(*variable.type) ? static_cast<double>(iec_lib::time_unit(*variable.type)) : nanoseconds_per_millisecond;
    sample.values.push_back(
        format_value(bundle_->program.description, alone(variable), std::as_bytes(std::span(&bits, 1))));
    sample.numbers.push_back(static_cast<double>(number_of(*variable.type, bits) * unit / nanoseconds_per_millisecond));
  }
  return sample;
}

TrendPage Trend::read(std::uint64_t after, std::size_t most) const {
  const auto oldest = [](std::uint64_t newest, std::uint64_t kept) { return newest - std::min(newest, kept) + 1; };
  const bool has_ended = has_ended_;
  TrendPage page{.state = trigger_ ? TrendState::waiting : TrendState::running, .last = count_};
  page.first = std::max(std::min(after, page.last) + 1, oldest(page.last, capacity));
  if (const std::uint64_t fired = fired_; fired != 0 && fired <= page.last) {
    page.trigger = fired;
    page.first = std::max(page.first, oldest(fired, trigger_->before + 1));
    page.state = page.last < fired + trigger_->after ? TrendState::triggered : TrendState::done;
  }
  page.state = has_ended && page.state != TrendState::done ? TrendState::ended : page.state;
  for (std::uint64_t number = page.first; number <= page.last && page.samples.size() < most; ++number) {
    TrendSample sample = sample_at(number);
    // The task may have caught up with this reader.
    if (number < oldest(count_, capacity)) {
      page.samples.clear();
      page.first = number + 1;
    } else {
      page.samples.push_back(std::move(sample));
    }
  }
  return page;
}

}  // namespace takt::runtime

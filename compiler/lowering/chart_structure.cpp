#include <fmt/core.h>

#include <unordered_set>

#include "compiler/lowering/chart.hpp"

namespace takt::compiler::lowering {
namespace {

/// Finds which steps can be active together, taking every condition as possibly TRUE. Trying all sets of active steps
/// would take exponential time; spreading pairs is polynomial, and exact for charts whose choices and parallel branches
/// nest properly (the concurrency relation of Kovalyov and Esparza).
class Concurrency {
 public:
  explicit Concurrency(const Chart& chart)
      : reached(chart.written.steps.size()),
        fires(chart.transitions.size()),
        chart_(chart),
        leaving_(reached.size()),
        together_(reached.size()),
        met_(fires.size()) {
    for (std::size_t index = 0; index < chart.transitions.size(); ++index) {
      for (const std::size_t step : chart.transitions[index].from) {
        leaving_[step].push_back(index);
      }
    }
    std::vector<std::size_t> initial;
    for (std::size_t step = 0; step < reached.size(); ++step) {
      if (chart.written.steps[step].initial) {
        initial.push_back(step);
      }
    }
    activate(initial);
    while ((!new_pairs_.empty() || !ready_.empty()) && !unsafe && !gave_up()) {
      new_pairs_.empty() ? fire_next() : spread_next();
    }
  }

  bool gave_up() const { return work_ > 5'000'000; }

  std::vector<bool> reached;
  std::vector<bool> fires;
  /// A transition that can activate a step that is active already, and that step.
  std::optional<std::pair<std::size_t, std::size_t>> unsafe;

 private:
  void activate(const std::vector<std::size_t>& steps) {
    for (const std::size_t step : steps) {
      for (const std::size_t transition : reached[step] ? std::vector<std::size_t>() : leaving_[step]) {
        if (chart_.transitions[transition].from.size() == 1) {
          ready_.push_back(transition);
        }
      }
      reached[step] = true;
      for (auto other = steps.begin(); *other != step && !gave_up(); ++other) {
        add_pair(step, *other);
      }
    }
  }

  void add_pair(std::size_t one, std::size_t other) {
    ++work_;
    if (together_[one].insert(other).second) {
      together_[other].insert(one);
      new_pairs_.emplace_back(one, other);
    }
  }

  /// A step that stays active while the transition fires is then active with all that follow it.
  void pass(std::size_t transition, std::size_t bystander) {
    const Chart::Transition& each = chart_.transitions[transition];
    if (!std::ranges::all_of(each.from,
                             [&](std::size_t step) { return ++work_, together_[step].contains(bystander); })) {
      return;
    }
    for (const std::size_t step : each.to) {
      if (step == bystander) {
        unsafe = unsafe.value_or(std::pair(transition, step));
      } else {
        add_pair(step, bystander);
      }
    }
  }

  void fire_next() {
    const std::size_t transition = ready_.back();
    ready_.pop_back();
    fires[transition] = true;
    activate(chart_.transitions[transition].to);
    const auto& beside = together_[chart_.transitions[transition].from.front()];
    for (const std::size_t bystander : std::set(beside.begin(), beside.end())) {
      pass(transition, bystander);
    }
  }

  void spread_next() {
    const auto [one, other] = new_pairs_.back();
    new_pairs_.pop_back();
    for (const auto& [step, bystander] : {std::pair(one, other), std::pair(other, one)}) {
      for (const std::size_t transition : leaving_[step]) {
        const std::vector<std::size_t>& from = chart_.transitions[transition].from;
        if (fires[transition]) {
          pass(transition, bystander);
        } else if (std::ranges::binary_search(from, bystander) &&
                   ++met_[transition] == from.size() * (from.size() - 1)) {
          ready_.push_back(transition);
        }
      }
    }
  }

  const Chart& chart_;
  std::vector<std::vector<std::size_t>> leaving_;
  std::vector<std::unordered_set<std::size_t>> together_;
  /// For each transition, how many ordered pairs of the steps before it can be active together.
  std::vector<std::size_t> met_;
  std::vector<std::pair<std::size_t, std::size_t>> new_pairs_;
  std::vector<std::size_t> ready_;
  std::size_t work_ = 0;
};

/// The steps that some chain of transitions leads to, whether or not they can fire.
std::vector<bool> connected_steps(const Chart& chart, std::vector<bool> connected) {
  std::multimap<std::size_t, const Chart::Transition*> leaving;
  for (const Chart::Transition& transition : chart.transitions) {
    for (const std::size_t step : transition.from) {
      leaving.emplace(step, &transition);
    }
  }
  std::vector<std::size_t> waiting;
  for (std::size_t step = 0; step < connected.size(); ++step) {
    waiting.insert(waiting.end(), connected[step] ? 1 : 0, step);
  }
  while (!waiting.empty()) {
    auto [each, end] = leaving.equal_range(waiting.back());
    for (waiting.pop_back(); each != end; ++each) {
      for (const std::size_t step : each->second->to) {
        waiting.insert(waiting.end(), connected[step] ? 0 : 1, step);
        connected[step] = true;
      }
    }
  }
  return connected;
}

}  // namespace

void check_structure(Environment& env, const Chart& chart) {
  const std::vector<syntax::Step>& steps = chart.written.steps;
  const Concurrency found(chart);
  // Steps that only lie behind a dead transition get no warning of their own.
  const std::vector<bool> connected = connected_steps(chart, found.reached);
  for (std::size_t step = 0; step < steps.size(); ++step) {
    if (!connected[step]) {
      env.report(Code::unreachable_step, steps[step].name.span,
                 fmt::format("no transitions lead from an initial step to '{}'", steps[step].name.text));
    }
  }
  if (found.unsafe) {
    env.report(Code::unsafe_chart, chart.transitions[found.unsafe->first].written->span,
               fmt::format("this transition can activate '{}' while it is still active",
                           steps[found.unsafe->second].name.text),
               "parallel branches must all end in one transition, as in FROM (a, b)");
    return;
  }
  if (found.gave_up()) {
    env.report(Code::chart_too_complex, env.unit->pou->name.span,
               "this chart has too many parallel steps to be checked for unsafe or dead branches");
    return;
  }
  for (std::size_t index = 0; index < chart.transitions.size(); ++index) {
    const Chart::Transition& transition = chart.transitions[index];
    if (!found.fires[index] &&
        std::ranges::all_of(transition.from, [&](std::size_t step) { return found.reached[step]; })) {
      env.report(Code::dead_transition, transition.written->span,
                 "this transition never fires, because the steps before it are never all active",
                 "the branches of a choice each end in a transition of their own");
    }
  }
}

}  // namespace takt::compiler::lowering

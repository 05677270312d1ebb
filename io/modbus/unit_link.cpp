#include "io/modbus/unit_link.hpp"

#include <algorithm>
#include <utility>

namespace takt::io::modbus {
namespace {

/// The first poll from `first` on that has the program's outputs still to take away.
std::optional<std::size_t> next_owing(const std::vector<PollCycle>& cycles, std::size_t first) {
  for (std::size_t index = first; index < cycles.size(); ++index) {
    if (cycles[index].owes_safe_outputs()) {
      return index;
    }
  }
  return std::nullopt;
}

}  // namespace

UnitLink::UnitLink(const Unit& unit, const ClientConfiguration& client, std::span<std::uint8_t> input_area)
    : unit_(unit), client_(client), is_off_(unit.switched_off) {
  cycles_.reserve(unit.polls.size());
  for (const Poll& poll : unit.polls) {
    cycles_.emplace_back(poll, input_area);
  }
  review();
}

bool UnitLink::owes_safe_outputs() const { return std::ranges::any_of(cycles_, &PollCycle::owes_safe_outputs); }

void UnitLink::set_outputs(std::optional<std::span<const std::uint8_t>> output_area, serial::Instant now) {
  const bool owed_before = owes_safe_outputs();
  for (PollCycle& cycle : cycles_) {
    cycle.set_outputs(is_ending() ? std::nullopt : output_area, now);
  }
  if (!owed_before && owes_safe_outputs()) {
    not_before_ = std::min(not_before_, now);
  }
  if (repeating_ && cycles_[*repeating_].due_at() == serial::Instant::max()) {
    repeating_.reset();
  }
}

void UnitLink::switch_to(bool on, serial::Instant now) {
  if (std::exchange(is_off_, !on) == !on) {
    return;
  }
  set_outputs(std::nullopt, now);
  std::ranges::for_each(cycles_, &PollCycle::lose);
  is_dead_ = false;
  repeating_.reset();
  not_before_ = {};
  set_status({.problem = is_link_up_ ? Problem::none : Problem::link_down});
  review();
}

void UnitLink::shut_down(serial::Instant now) {
  is_shutting_down_ = true;
  set_outputs(std::nullopt, now);
  not_before_ = {};
}

void UnitLink::set_link(bool is_up) {
  is_link_up_ = is_up;
  if (!is_up) {
    std::ranges::for_each(cycles_, &PollCycle::lose);
    repeating_.reset();
    if (is_off_) {
      std::ranges::for_each(cycles_, &PollCycle::forget_live_outputs);
    }
    set_status({.problem = is_off_ ? Problem::switched_off : Problem::link_down});
  }
  // Without polls, nothing would show that it is back.
  is_dead_ = is_dead_ && has_polls();
  review();
}

std::optional<UnitLink::Turn> UnitLink::next_turn() const {
  // A dead unit may still hear. Any other request would only feed its watchdog, and so keep its outputs on.
  if (is_dead_ && !is_ending()) {
    if (const std::optional<std::size_t> owing = next_owing(cycles_, repeating_.value_or(0))) {
      return Turn{*owing, not_before_, false};
    }
  }
  const auto is_urgent = [this](const PollCycle& cycle) {
    return cycle.owes_safe_outputs() && (is_ending() || (!is_dead_ && !cycle.refusal()));
  };
  if (repeating_ && is_urgent(cycles_[*repeating_])) {
    return Turn{*repeating_, {}, true};
  }
  std::optional<Turn> next;
  for (std::size_t index = 0; index < cycles_.size(); ++index) {
    const PollCycle& cycle = cycles_[index];
    if (is_urgent(cycle)) {
      return Turn{index, {}, true};
    }
    // Only the same request again is harmless if the reply to the first is merely late.
    const serial::Instant due_at = std::max(cycle.due_at(), not_before_);
    if (!is_ending() && repeating_.value_or(index) == index && due_at != serial::Instant::max() &&
        (!next || cycle.due_at() < cycles_[next->poll].due_at())) {
      next = Turn{index, due_at, false};
    }
  }
  return next;
}

bool UnitLink::may_repeat(std::size_t poll, serial::Instant now) {
  repeats_ = repeating_ == poll ? repeats_ + 1 : 1;
  const bool is_repeated = has_answered_ && !is_dead_ && repeats_ <= client_.retries;
  // Zeros that go unanswered must not keep back those of the later polls.
  repeating_ =
      is_repeated ? std::optional(poll) : next_owing(cycles_, cycles_[poll].owes_safe_outputs() ? poll + 1 : 0);
  // The neighbours that have been waiting go first.
  not_before_ = now;
  return is_repeated;
}

void UnitLink::take_reply(std::optional<std::size_t> poll, ByteView reply, serial::Instant now) {
  const std::optional<Exception> exception = reply.empty() ? std::nullopt : exception_in(reply);
  last_exception_ = exception.value_or(last_exception_);
  if (exception == Exception::no_path || exception == Exception::no_target) {
    if (poll ? !may_repeat(*poll, now) : !has_polls()) {
      die({false, Problem::gateway, *exception}, now);
    }
    return;
  }
  // Without a transaction number, the first reply of a dead unit may be to any earlier request.
  const bool is_doubtful = std::exchange(is_dead_, false) && client_.link.framing != Framing::tcp && !is_ending();
  has_answered_ = true;
  backoff_ = {};
  if (poll && !is_doubtful && (exception != Exception::busy || !may_repeat(*poll, now))) {
    repeating_.reset();
    PollCycle& cycle = cycles_[*poll];
    if (exception) {
      cycle.refuse(*exception, now + (cycle.poll().every.count() > 0 ? cycle.poll().every : client_.timeout));
    } else if (!is_off_ || cycle.poll().writes) {
      cycle.conclude(reply, now);
    }
    if (cycle.refusal() && is_ending()) {
      cycle.forget_live_outputs();
    }
  }
  review();
}

void UnitLink::take_failure(std::optional<std::size_t> poll, Problem heard, serial::Instant now) {
  if (poll ? !may_repeat(*poll, now) : !has_polls()) {
    die({false, heard}, now);
  }
}

void UnitLink::die(const UnitStatus& status, serial::Instant now) {
  is_dead_ = true;
  for (PollCycle& cycle : cycles_) {
    cycle.lose();
    if (is_ending()) {
      cycle.forget_live_outputs();
    }
  }
  backoff_ = std::min<std::chrono::nanoseconds>(2 * std::max<std::chrono::nanoseconds>(backoff_, client_.timeout),
                                                client_.backoff);
  not_before_ = repeating_ ? now : now + backoff_;
  if (!is_off_) {
    set_status(status);
  }
}

void UnitLink::review() {
  if (is_off_) {
    set_status({.problem = Problem::switched_off});
  }
  if (is_off_ || !is_link_up_ || is_dead_) {
    return;
  }
  UnitStatus status{.online = true};
  bool is_complete = true;
  for (std::size_t index = 0; index < cycles_.size(); ++index) {
    const PollCycle& cycle = cycles_[index];
    if (const std::optional<Exception> refusal = cycle.refusal(); refusal && status.online) {
      status = {cycle.poll().writes, cycle.poll().writes ? Problem::write_refused : Problem::read_refused, *refusal,
                index};
    } else if (!refusal && !cycle.is_settled()) {
      is_complete = is_complete && cycle.poll().writes && status_.online;
    }
  }
  // Until every poll has been through, it stays what it was.
  if (is_complete || !status.online) {
    set_status(status);
  }
}

void UnitLink::set_status(const UnitStatus& status) { changes_ += std::exchange(status_, status) == status ? 0 : 1; }

}  // namespace takt::io::modbus

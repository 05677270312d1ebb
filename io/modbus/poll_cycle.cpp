#include "io/modbus/poll_cycle.hpp"

#include <algorithm>
#include <utility>

namespace takt::io::modbus {

PollCycle::PollCycle(const Poll& poll, std::span<std::uint8_t> input_area)
    : poll_(poll),
      input_area_(input_area),
      per_request_(std::min(poll.max_count, most_in_request(poll.block.table, poll.writes)) / poll.block.value_size() *
                   poll.block.value_size()),
      values_(poll.block.count()),
      newest_(poll.writes ? values_.size() : 0) {}

void PollCycle::set_outputs(std::optional<std::span<const std::uint8_t>> output_area, serial::Instant now) {
  if (!poll_.writes) {
    return;
  }
  bool has_changed = false;
  for (std::uint32_t index = 0; index < newest_.size(); ++index) {
    const std::uint16_t value = output_area ? poll_.block.get(*output_area, index) : 0;
    has_changed = std::exchange(newest_[index], value) != value || has_changed;
  }
  if (std::exchange(is_safe_, !output_area) != is_safe_) {
    is_overtaken_ = true;
    done_ = 0;
    due_at_ = is_safe_ ? serial::Instant() : std::min(due_at_, now);
  } else if (has_changed && poll_.on_change) {
    due_at_ = std::min(due_at_, now);
  }
}

Range PollCycle::range() const {
  return {poll_.block.table, static_cast<std::uint16_t>(poll_.block.start + done_),
          static_cast<std::uint16_t>(std::min(per_request_, poll_.block.count() - done_))};
}

void PollCycle::next_request(Bytes& pdu, serial::Instant now) {
  is_overtaken_ = false;
  began_at_ = done_ == 0 ? now : began_at_;
  if (!poll_.writes) {
    encode_read(range(), pdu);
    return;
  }
  if (done_ == 0) {
    values_ = newest_;
  }
  is_live_ = is_live_ || !is_safe_;
  encode_write(poll_.block.table, range().start, std::span(values_).subspan(done_, range().count),
               poll_.always_multiple || (values_.size() > 1 && !poll_.always_single.value_or(false)), pdu);
}

void PollCycle::conclude(ByteView reply, serial::Instant now) {
  if (is_overtaken_) {
    return;
  }
  const std::uint16_t count = range().count;
  for (std::size_t index = 0; !poll_.writes && index < count; ++index) {
    values_[done_ + index] = value_in(reply, index);
  }
  done_ += count;
  if (done_ < values_.size()) {
    return;
  }
  if (!poll_.writes && !std::ranges::all_of(values_, [&](std::uint16_t value) { return poll_.block.fits(value); })) {
    refuse(Exception{}, began_at_ + poll_.every);
    return;
  }
  store_inputs();
  done_ = 0;
  is_valid_ = true;
  is_live_ = is_live_ && !is_safe_;
  refusal_.reset();
  if (poll_.every.count() == 0) {
    due_at_ = serial::Instant::max();
  } else {
    // Runs that were missed are not made up for. The beat is kept, or one hold-up would put all polls in step for good.
    const bool has_beat = due_at_ != serial::Instant() && due_at_ <= began_at_;
    due_at_ = began_at_ + poll_.every - (has_beat ? (began_at_ - due_at_) % poll_.every : std::chrono::nanoseconds());
  }
  due_at_ = poll_.on_change && values_ != newest_ ? now : due_at_;
}

void PollCycle::refuse(Exception exception, serial::Instant retry_at) {
  if (is_overtaken_) {
    return;
  }
  lose();
  refusal_ = exception;
  due_at_ = retry_at;
}

void PollCycle::lose() {
  done_ = 0;
  is_valid_ = false;
  refusal_.reset();
  due_at_ = {};
  if (!poll_.holds) {
    std::ranges::fill(values_, 0);
    store_inputs();
  }
}

void PollCycle::store_inputs() {
  for (std::uint32_t index = 0; !poll_.writes && index < values_.size(); ++index) {
    poll_.block.set(input_area_, index, values_[index]);
  }
}

}  // namespace takt::io::modbus

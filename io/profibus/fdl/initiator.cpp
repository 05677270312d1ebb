#include "io/profibus/fdl/initiator.hpp"

#include <algorithm>

namespace takt::io::profibus::fdl {

Initiator::Initiator(StationAddress address, const BusParameters& bus, Medium& medium)
    : address_(address), bus_(bus), medium_(medium) {
  request_bytes_.reserve(max_frame_size);
  reply_data_.reserve(max_frame_size);
}

void Initiator::start(const Request& request) {
  request_ = request;
  request_.data = {};
  unsigned code = control::request | static_cast<unsigned>(request.function);
  if (is_counted(request.function)) {
    code |= (partner().count_bit ? control::count_bit : 0U) | (partner().count_valid ? control::count_valid : 0U);
  }
  encode({Frame::Kind::telegram, request.destination, address_, static_cast<std::uint8_t>(code),
          request.destination_sap, request.source_sap, request.data},
         request_bytes_);
  state_ = State::sending;
  heard_ = Failure::silence;
  attempts_ = 0;
  tally_ = {};
}

serial::Action Initiator::poll(serial::Instant now) {
  if (state_ == State::awaiting_reply && now >= reply_due_) {
    give_up_attempt(now);
  }
  if (state_ == State::sending && now >= medium_.free_at()) {
    return send(now);
  }
  return {{}, state_ == State::awaiting_reply ? reply_due_ : medium_.free_at()};
}

std::optional<Outcome> Initiator::take_outcome() {
  if (state_ != State::finished) {
    return std::nullopt;
  }
  state_ = State::idle;
  outcome_.tally = tally_;
  outcome_.tally.retries = std::max(attempts_, 1U) - 1;
  outcome_.tally.exchanges = outcome_.failure ? 0 : 1;
  outcome_.tally.rejections = is_positive(outcome_.result) ? 0 : 1;
  return outcome_;
}

serial::Action Initiator::send(serial::Instant now) {
  sent_at_ = now;
  if (attempts_++ == 0) {
    first_sent_at_ = now;
  }
  medium_.send(request_bytes_, now);
  if (!has_reply(request_.function)) {
    outcome_ = {};
    state_ = State::finished;
    medium_.pause_until(medium_.sent_until() + bus_.duration(bus_.idle_after_broadcast()));
    return {request_bytes_, medium_.free_at()};
  }
  state_ = State::awaiting_reply;
  reply_due_ = medium_.sent_until() + bus_.slot_time;
  patience_ends_ = reply_due_ + bus_.transmission_time(max_frame_size) + bus_.slot_time;
  return {request_bytes_, reply_due_};
}

void Initiator::give_up_attempt(serial::Instant now) {
  ++(medium_.is_busy() ? tally_.damaged_frames : tally_.timeouts);
  if (medium_.is_busy()) {
    heard_ = std::max(heard_, Failure::garbage);
  }
  medium_.pause_until(std::max(now, medium_.quiet_since() + bus_.duration(bus_.idle_after_reply())));
  if (attempts_ <= bus_.retries && !partner().lost && !request_.once) {
    state_ = State::sending;
    return;
  }
  // A look for a master that goes unanswered must not take the repeats from the next request to that station.
  if (request_.function != Function::status) {
    partner() = {.lost = true};
  }
  outcome_ = {heard_};
  state_ = State::finished;
}

void Initiator::interrupt() {
  if (state_ == State::sending || state_ == State::awaiting_reply) {
    // The station may have counted the request or not.
    partner() = {.lost = partner().lost};
    outcome_ = {Failure::interrupted};
    state_ = State::finished;
  }
}

void Initiator::hear(const Frame& frame, serial::Instant now) {
  if (state_ != State::awaiting_reply) {
    return;
  }
  if (const std::optional<Failure> failure = mismatch(frame)) {
    heard_ = std::max(heard_, *failure);
  } else {
    accept(frame, now);
  }
}

void Initiator::note_activity(serial::Instant now) {
  if (state_ == State::awaiting_reply && medium_.is_busy()) {
    reply_due_ = std::max(reply_due_, std::min(now + bus_.slot_time, patience_ends_));
  }
}

std::optional<Failure> Initiator::mismatch(const Frame& frame) const {
  if (frame.kind == Frame::Kind::short_acknowledge) {
    const bool fits = !request_.expects_data && is_counted(request_.function);
    return fits ? std::nullopt : std::optional(Failure::no_data);
  }
  if (frame.kind == Frame::Kind::token || frame.is_request()) {
    return frame.source == address_ ? Failure::echo : Failure::other_master;
  }
  const bool bare = frame.data.empty() && !frame.destination_sap && !frame.source_sap;
  const bool saps_fit = frame.destination_sap == request_.source_sap && frame.source_sap == request_.destination_sap;
  if (frame.destination != address_ || frame.source != request_.destination || !(bare || saps_fit)) {
    return Failure::stray_reply;
  }
  return std::nullopt;
}

void Initiator::accept(const Frame& reply, serial::Instant now) {
  reply_data_.assign(reply.data.begin(), reply.data.end());
  outcome_ = {std::nullopt, reply.result(), reply_data_, reply.station_type()};
  state_ = State::finished;

  // Stations differ in whether a refused request counts, so the count starts afresh after one.
  Partner& station = partner();
  station.lost = false;
  if (!is_positive(reply.result())) {
    station = {};
  } else if (is_counted(request_.function)) {
    station = {.count_bit = !station.count_bit, .count_valid = true};
  }

  // Only a pseudo-terminal answers before both frames could have crossed a wire; it is held to the pace of one.
  const serial::Instant earliest = sent_at_ + bus_.transmission_time(request_bytes_.size() + reply.data.size());
  serial::Instant resume = std::max(now, earliest) + bus_.duration(bus_.idle_after_reply());
  if (attempts_ > 1) {
    // This may be the late reply to the first attempt, with those to the repeats still to come. Nothing in them would
    // tell them from the reply to the next request, so they must pass first. Six slot times of silence, though, would
    // make another master take the token for lost.
    const std::chrono::nanoseconds wait = (sent_at_ - first_sent_at_) + bus_.slot_time;
    resume += bus_.other_masters.any() ? std::min(wait, 5 * bus_.slot_time) : wait;
  }
  medium_.pause_until(resume);
}

}  // namespace takt::io::profibus::fdl

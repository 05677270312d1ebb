#include "io/modbus/connection.hpp"

#include <algorithm>
#include <utility>

#include "text/diagnostic.hpp"

namespace takt::io::modbus {
namespace {

using namespace std::chrono_literals;
using serial::Instant;
using Clock = Instant::clock;

constexpr std::chrono::nanoseconds first_backoff = 100ms;
/// TCP repeats its first packet after one second.
constexpr std::chrono::nanoseconds least_time_to_connect = 1500ms;

}  // namespace

Connection::Connection(EventLoop& loop, const ClientConfiguration& configuration, std::span<std::uint8_t> input_area,
                       Client::Finish finish, std::function<void()> on_change)
    : loop_(loop),
      configuration_(configuration),
      client_(configuration, input_area, std::move(finish)),
      on_change_(std::move(on_change)),
      timer_(loop, [this] {
        timer_at_ = {};
        advance();
        on_change_();
      }) {
  if (configuration.link.is_serial()) {
    attach(serial::open_terminal(configuration.link.port, configuration.link.format, serial::RateTolerance::modbus));
  }
}

void Connection::advance() {
  const Instant now = Clock::now();
  Instant wake_at = Instant::max();
  if (wire_) {
    const serial::Action action = client_.poll(now);
    wake_at = action.wake_at;
    if (!action.send.empty() && !wire_->write(action.send)) {
      fail("the device takes no more bytes");
    } else if (client_.wants_new_link()) {
      fail("the connection is of no use");
    }
  } else if (now >= link_due_at_ && connector_) {
    fail(host_.is_looking_up() ? "the name service has not answered yet"
                               : "there is no answer to the attempt to connect");
  } else if (now >= link_due_at_ && tries_left_ != 0U) {
    open(now);
    wake_at = now;
  }
  if (!wire_) {
    wake_at = tries_left_ == 0U && !connector_ ? Instant::max() : link_due_at_;
  }
  if (std::exchange(timer_at_, wake_at) != wake_at) {
    timer_.set(wake_at);
  }
}

void Connection::shut_down() {
  client_.shut_down(Clock::now());
  tries_left_ = connector_ ? 0 : 1;
  link_due_at_ = connector_ ? link_due_at_ : Instant();
}

void Connection::open(Instant now) {
  const Link& link = configuration_.link;
  tries_left_ = tries_left_ ? std::optional(0U) : std::nullopt;
  if (link.is_serial()) {
    try {
      attach(serial::open_terminal(link.port, link.format, serial::RateTolerance::modbus));
    } catch (const text::InputError& error) {
      fail(error.diagnostic().message);
    }
    return;
  }
  link_due_at_ = now + std::max<std::chrono::nanoseconds>(configuration_.timeout, least_time_to_connect);
  connector_.emplace(loop_, host_, link.tcp_port, [this](FileDescriptor socket, const std::string& error) {
    connector_.reset();
    if (error.empty()) {
      attach(std::move(socket));
    } else {
      fail(error);
    }
    advance();
    on_change_();
  });
}

void Connection::attach(FileDescriptor descriptor) {
  const Wire::Handlers handlers{[this](serial::Received received) {
                                  const Instant now = Clock::now();
                                  if (received.damage) {
                                    client_.receive_damage(now);
                                  }
                                  client_.receive(received.bytes, now);
                                  advance();
                                  on_change_();
                                },
                                [this](const std::string& reason) {
                                  fail(reason);
                                  advance();
                                  on_change_();
                                }};
  wire_.emplace(loop_, std::move(descriptor), configuration_.link.is_serial() ? Wire::Kind::port : Wire::Kind::socket,
                handlers);
  up_since_ = Clock::now();
  client_.set_link(true, up_since_);
}

void Connection::fail(const std::string& reason) {
  const Instant now = Clock::now();
  const bool has_worked = wire_ && (client_.has_been_answered() ||
                                    (!client_.is_waiting() && !client_.wants_new_link() && now - up_since_ > 1s));
  backoff_ = has_worked ? 0s : backoff_;
  link_error_ = reason;
  connector_.reset();
  wire_.reset();
  // Many devices close a connection that has been idle. If it has worked, a new one is tried before anything counts as
  // lost.
  if (has_worked && !configuration_.link.is_serial()) {
    client_.suspend(now);
    link_due_at_ = now;
    return;
  }
  // Units that have timed out keep that as their reason.
  if (client_.wants_new_link() &&
      std::ranges::none_of(client_.units(), [](const UnitLink& unit) { return unit.status().online; })) {
    client_.suspend(now);
  } else {
    client_.set_link(false, now);
  }
  backoff_ = std::min<std::chrono::nanoseconds>(std::max(2 * backoff_, first_backoff), configuration_.backoff);
  link_due_at_ = tries_left_ ? now : now + backoff_;
}

}  // namespace takt::io::modbus

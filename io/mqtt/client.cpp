#include "io/mqtt/client.hpp"

#include <fmt/core.h>
#include <sys/eventfd.h>

#include <array>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

#include "io/line_thread.hpp"
#include "io/mqtt/backoff.hpp"
#include "io/mqtt/inbox.hpp"
#include "io/mqtt/outbox.hpp"
#include "io/mqtt/session.hpp"
#include "io/serial/terminal.hpp"

namespace takt::io::mqtt {
namespace {

using namespace std::chrono_literals;
using Clock = Instant::clock;

/// The serial numbers of the two messages that do not pass through the outbox.
constexpr std::uint64_t greeting = UINT64_MAX;
constexpr std::uint64_t farewell = UINT64_MAX - 1;

}  // namespace

class Client::Core {
 public:
  Core(Configuration configuration, std::function<void()> on_news)
      : configuration_(std::move(configuration)),
        filters_(filters_of(configuration_)),
        on_news_(std::move(on_news)),
        wake_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
        backoff_(configuration_.backoff),
        outbox_(configuration_.buffer, max_waiting_bytes) {
    if (wake_.number() < 0) {
      throw std::system_error(errno, std::generic_category(), "cannot start MQTT");
    }
    std::ranges::transform(filters_, std::inserter(topics_, topics_.end()), &Filter::topic);
    thread_ = start_line_thread("takt-mqtt", [this](const std::stop_token& stop) { run(stop); });
  }

  void switch_to(bool on) {
    const std::scoped_lock lock(mutex_);
    is_on_ = on;
    wants_goodbye_ = wants_goodbye_ || !on;
    wake();
  }

  void publish(std::vector<Message> messages) {
    const std::scoped_lock lock(mutex_);
    for (Message& message : messages) {
      outbox_.add(std::move(message));
    }
    wake();
  }

  News take_news() {
    const std::scoped_lock lock(mutex_);
    status_.dropped = outbox_.dropped();
    status_.skipped = inbox_.skipped();
    status_.held_back = outbox_.held_back();
    News news{status_, inbox_.take(), status_.is_connected && outbox_.take_refresh()};
    if (status_.is_connected && !status_.trouble) {
      news.status.trouble = outbox_.trouble();
    }
    return news;
  }

 private:
  void wake() const { eventfd_write(wake_.number(), 1); }

  void run(const std::stop_token& stop) {
    const std::stop_callback ending(stop, [this] { wake(); });
    while (!stop.stop_requested()) {
      std::unique_lock lock(mutex_);
      const bool is_on = is_on_;
      const bool wants_goodbye = std::exchange(wants_goodbye_, false);
      lock.unlock();
      if (wants_goodbye) {
        say_goodbye();
        continue;
      }
      if (is_on && !session_) {
        connect();
      }
      // libmosquitto counts the keep-alive in whole seconds.
      const bool waits_to_connect = is_on && !session_;
      serve(!waits_to_connect ? 250ms : broker_.is_looking_up() ? 10ms : next_try_ - Clock::now());
    }
    say_goodbye();
  }

  void connect() {
    if (!prepared_) {
      const std::optional<HostName::Addresses> found = Clock::now() >= next_try_ ? broker_.look_up() : std::nullopt;
      if (!found) {
        return;
      }
      prepared_ = prepare(configuration_.access, *found);
      next_address_ = 0;
    }
    if (prepared_->trouble) {
      give_up(*prepared_->trouble);
    } else {
      session_.emplace(configuration_, *prepared_, prepared_->addresses[next_address_++], Clock::now());
    }
  }

  /// Waits for the network or a wake-up, and does what has become possible.
  void serve(std::chrono::nanoseconds limit) {
    std::array<pollfd, 2> sources{{{wake_.number(), POLLIN}, session_ ? session_->wanted() : pollfd{-1}}};
    const bool is_over = session_ && session_->trouble();
    poll(sources.data(), sources.size(),
         is_over ? 0 : static_cast<int>(std::max(std::chrono::ceil<std::chrono::milliseconds>(limit), 0ms).count()));
    eventfd_t ignored = 0;
    eventfd_read(wake_.number(), &ignored);
    if (!session_) {
      return;
    }
    session_->advance(sources[1].revents, Clock::now());
    if (session_->was_accepted() && !accepted_at_) {
      greet();
    }
    take_events();
    while (accepted_at_ && !session_->trouble() && send_next()) {
      take_events();
    }
    if (!session_->trouble()) {
      return;
    }
    if (!session_->was_reached() && next_address_ < prepared_->addresses.size()) {
      session_.reset();
    } else {
      give_up(*session_->trouble());
    }
  }

  Message status_message(const char* text) const { return {configuration_.status_topic, text, 1, true}; }

  void greet() {
    accepted_at_ = Clock::now();
    // First, so that whoever sees this controller online can be sure that it hears its commands.
    std::ranges::for_each(filters_, [this](const Filter& filter) { session_->subscribe(filter); });
    session_->publish(status_message(online_text), greeting);
    const std::scoped_lock lock(mutex_);
    status_.is_connected = true;
    status_.trouble.reset();
    on_news_();
  }

  bool send_next() {
    std::unique_lock lock(mutex_);
    const std::optional<Outbox::Sending> next = outbox_.next(Clock::now());
    lock.unlock();
    if (next) {
      session_->publish(next->message, next->serial);
    }
    return next.has_value();
  }

  void take_events() {
    Session::Events events = session_->take_events();
    const std::scoped_lock lock(mutex_);
    for (const std::uint64_t serial : events.confirmed) {
      outbox_.confirm(serial);
      status_.published += serial < farewell ? 1 : 0;
      has_said_farewell_ = has_said_farewell_ || serial == farewell;
    }
    for (Message& message : events.messages) {
      // The inbox is bounded only if its topics are.
      if (topics_.contains(message.topic)) {
        ++status_.received;
        inbox_.add(std::move(message));
      }
    }
    for (const std::string& topic : events.denied_topics) {
      status_.trouble = {Condition::faulty, fmt::format("the broker denies the subscription to '{}'", topic),
                         "check its access list"};
    }
    if (!events.messages.empty()) {
      on_news_();
    }
  }

  void give_up(Trouble trouble) {
    next_try_ = Clock::now() + backoff_.after(accepted_at_ ? Clock::now() - *accepted_at_ : 0s);
    close(std::move(trouble));
  }

  void close(std::optional<Trouble> trouble) {
    session_.reset();
    prepared_.reset();
    const std::optional<Instant> accepted_at = std::exchange(accepted_at_, std::nullopt);
    const Instant now = Clock::now();
    const std::scoped_lock lock(mutex_);
    if (accepted_at) {
      outbox_.connection_lost(now - *accepted_at, now);
      inbox_.add({.time = now});
    }
    (accepted_at ? status_.lost_connections : status_.failed_connections) += trouble ? 1 : 0;
    status_.is_connected = false;
    status_.trouble = std::move(trouble);
    on_news_();
  }

  /// If the broker is too slow for it, the last will says the same.
  void say_goodbye() {
    const Instant limit = Clock::now() + goodbye_limit;
    const auto serve_until = [&](const auto& is_done) {
      while (accepted_at_ && !is_done() && Clock::now() < limit) {
        serve(limit - Clock::now());
      }
      return accepted_at_ && is_done();
    };
    has_said_farewell_ = false;
    if (serve_until([this] {
          const std::scoped_lock lock(mutex_);
          return outbox_.size() == 0;
        })) {
      session_->publish(status_message(offline_text), farewell);
    }
    if (serve_until([this] { return has_said_farewell_; })) {
      session_->say_goodbye();
    }
    close(std::nullopt);
    next_try_ = {};
    const std::scoped_lock lock(mutex_);
    // If it is on again already, some of these are new.
    if (!is_on_) {
      outbox_.clear();
    }
  }

  const Configuration configuration_;
  const std::vector<Filter> filters_;
  std::set<std::string> topics_;
  const std::function<void()> on_news_;
  const FileDescriptor wake_;

  /// The thread's own.
  Backoff backoff_;
  Instant next_try_;
  HostName broker_{configuration_.access.address.host};
  std::optional<Prepared> prepared_;
  std::size_t next_address_ = 0;
  std::optional<Session> session_;
  std::optional<Instant> accepted_at_;
  bool has_said_farewell_ = false;

  std::mutex mutex_;
  bool is_on_ = false;
  bool wants_goodbye_ = false;
  Outbox outbox_;
  Inbox inbox_;
  Status status_;

  /// Last, so that it has ended before the rest is destroyed.
  std::jthread thread_;
};

Client::Client(Configuration configuration, std::function<void()> on_news)
    : core_(std::make_unique<Core>(std::move(configuration), std::move(on_news))) {}

Client::~Client() = default;

void Client::switch_to(bool on) { core_->switch_to(on); }
void Client::publish(std::vector<Message> messages) { core_->publish(std::move(messages)); }
Client::News Client::take_news() { return core_->take_news(); }

}  // namespace takt::io::mqtt

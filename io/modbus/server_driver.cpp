#include "io/modbus/server_driver.hpp"

#include <algorithm>
#include <array>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

#include "io/bus_report.hpp"
#include "io/line_thread.hpp"
#include "io/modbus/listener.hpp"
#include "io/modbus/served_tables.hpp"

namespace takt::io::modbus {
namespace {

using namespace std::chrono_literals;
using Clock = serial::Instant::clock;

/// Reads are answered from a copy that was taken between two scans, if it is no older than this. A new one is asked for
/// in good time, so that a steady stream of reads never waits, and an idle server costs the program nothing. Taking it
/// may wait 5 ms for a scan that is nearly due.
constexpr auto oldest_copy = 10ms;
constexpr auto renewal_age = 4ms;

Listener::Rules rules_of(const ServerConfiguration& server, const Link& link) {
  UnitSet units = UnitSet().set(server.unit.value_or(1));
  if (link.framing == Framing::tcp) {
    // These two stand for the server that the connection leads to.
    units = server.unit ? units.set(0).set(255) : UnitSet().set();
  }
  return {units, server.max_clients, server.idle_timeout, server.allowed};
}

/// The offset that follows the string's closing zero, which for a full one lies beyond its bytes.
std::size_t behind_end(const Bytes& copy, const ByteRange& string) {
  std::size_t at = string.start;
  while (at < string.end() && copy[at] != 0) {
    ++at;
  }
  return at + 1;
}

class ServerDriver final : public Driver, private Responder {
 public:
  ServerDriver(ServerConfiguration server, VariableExchange exchange)
      : Driver({}),
        server_(std::move(server)),
        tables_(server_.blocks),
        exchange_(std::move(exchange)),
        copy_(tables_.size()) {
    BusDescription bus{.kind = "modbus_server", .has_own_counters = true};
    for (const Link& link : server_.links) {
      bus.name += (bus.name.empty() ? "" : ", ") + link.name();
      bus.baud = link.is_serial() ? link.format.baud : bus.baud;
      listeners_.emplace_back(loop_, link, rules_of(server_, link), static_cast<Responder&>(*this));
    }
    describe({bus});
    exchanger_ = start_line_thread("takt-served", [this](const std::stop_token& stop) { exchange_on_demand(stop); });
    network_ = start_line_thread("takt-server", [this](const std::stop_token& stop) {
      const std::stop_callback ending(stop, [this] { loop_.stop(); });
      loop_.run();
      listeners_.clear();
    });
  }

  void stop() override {
    network_ = {};
    exchanger_ = {};
  }

 private:
  struct Waiting {
    Bytes request;
    std::function<void(Bytes)> done;
  };

  bool answer(const Message& message, Bytes& reply) override {
    const std::variant<Request, Exception> decoded = decode_request(message.pdu);
    const Request* const request = std::get_if<Request>(&decoded);
    if (const std::optional<Exception> obstacle =
            request != nullptr ? tables_.obstacle_to(*request) : std::get<Exception>(decoded)) {
      encode_exception(message.pdu.front(), *obstacle, reply);
      return true;
    }
    if (request->function() == Function::identify) {
      encode_identity(*request, std::array<std::string, 3>{"Takt", "PLC", TAKT_VERSION}, reply);
      return true;
    }
    const std::scoped_lock lock(mutex_);
    const auto age = Clock::now() - copied_at_;
    if (request->write || age > oldest_copy) {
      return false;
    }
    if (age > renewal_age && !std::exchange(wants_copy_, true)) {
      work_.notify_one();
    }
    reply_from(copy_, *request, values_, reply);
    return true;
  }

  void count(const Counters& more) override { set_bus_counters(counters_ += more); }

  void defer(ByteView request, const std::function<void(Bytes)>& done) override {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back({{request.begin(), request.end()}, done});
    work_.notify_one();
  }

  void reply_from(ByteView copy, const Request& request, std::vector<std::uint16_t>& values, Bytes& reply) const {
    if (request.read) {
      tables_.read(*request.read, copy, values);
    }
    encode_reply(request, values, reply);
  }

  void exchange_on_demand(const std::stop_token& stop) {
    Bytes fresh(tables_.size());
    std::unique_lock lock(mutex_);
    while (work_.wait(lock, stop, [this] { return wants_copy_ || !waiting_.empty(); }) && !stop.stop_requested()) {
      const std::vector<Waiting> batch = std::exchange(waiting_, {});
      lock.unlock();
      const bool is_done = exchange_for(batch, fresh);
      lock.lock();
      wants_copy_ = false;
      if (is_done) {
        copy_ = fresh;
        copied_at_ = Clock::now();
      }
      // After the copy, so that a client reads what it has written.
      lock.unlock();
      reply_to(batch, is_done ? std::optional<ByteView>(fresh) : std::nullopt);
      lock.lock();
    }
  }

  /// Where the strings that the batch writes lie in the copy.
  std::vector<ByteRange> strings_written_by(const std::vector<Waiting>& batch) const {
    std::vector<ByteRange> strings;
    for (const Waiting& each : batch) {
      const std::optional<Range> range = std::get<Request>(decode_request(each.request)).write;
      for (const ServedBlock& served : server_.blocks) {
        const Block& block = served.block;
        if (range && block.element == Element::text && block.table == range->table && block.start < range->end() &&
            range->start < block.end()) {
          strings.push_back(block.bytes());
        }
      }
    }
    return strings;
  }

  bool exchange_for(const std::vector<Waiting>& batch, Bytes& fresh) {
    const std::vector<ByteRange> strings = strings_written_by(batch);
    Bytes written;
    if (!strings.empty() && !exchange_(fresh, written)) {
      return false;
    }
    // Behind the end of a string lies what longer ones have left. It reads as zeros, and a write must not bring it out.
    for (const ByteRange& string : strings) {
      written.resize(fresh.size());
      for (std::size_t at = behind_end(fresh, string); at < string.end(); ++at) {
        fresh[at] = early_text_[at];
        written[at] = 0xFF;
      }
    }
    for (const Waiting& each : batch) {
      if (const Request request = std::get<Request>(decode_request(each.request)); request.write) {
        written.resize(fresh.size());
        tables_.write(request, fresh, written);
      }
    }
    if (!exchange_(fresh, written)) {
      return false;
    }
    for (const ByteRange& string : strings) {
      const std::size_t first_unseen = behind_end(fresh, string);
      for (std::size_t at = string.start; at < string.end(); ++at) {
        early_text_[at] = at < first_unseen ? std::uint8_t{0} : fresh[at];
      }
    }
    return true;
  }

  void reply_to(const std::vector<Waiting>& batch, std::optional<ByteView> copy) const {
    std::vector<std::uint16_t> values;
    for (const Waiting& each : batch) {
      Bytes reply;
      if (copy) {
        reply_from(*copy, std::get<Request>(decode_request(each.request)), values, reply);
      } else {
        encode_exception(each.request.front(), Exception::busy, reply);
      }
      each.done(std::move(reply));
    }
  }

  const ServerConfiguration server_;
  const ServedTables tables_;
  VariableExchange exchange_;
  std::vector<std::uint16_t> values_;
  Counters counters_;
  /// The exchanger's own: what clients have written behind the end of a string, as its parts may come in any order.
  Bytes early_text_ = Bytes(tables_.size());

  std::mutex mutex_;
  std::condition_variable_any work_;
  Bytes copy_;
  serial::Instant copied_at_;
  bool wants_copy_ = false;
  std::vector<Waiting> waiting_;

  EventLoop loop_;
  std::deque<Listener> listeners_;
  /// Last, so that they have ended before the rest is destroyed.
  std::jthread exchanger_;
  std::jthread network_;
};

}  // namespace

std::unique_ptr<Driver> start_server(const ServerConfiguration& server, const VariableExchange& exchange) {
  return std::make_unique<ServerDriver>(server, exchange);
}

}  // namespace takt::io::modbus

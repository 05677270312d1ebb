#include "io/event_loop.hpp"

#include <fcntl.h>
#include <netinet/tcp.h>

#include <array>
#include <boost/asio/connect.hpp>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <utility>

namespace takt::io {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using Executor = asio::io_context::executor_type;
using Clock = serial::Instant::clock;
using AsioTimer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor>;
using Socket = asio::basic_stream_socket<tcp, Executor>;
using Resolver = asio::ip::basic_resolver<tcp, Executor>;

/// Requests and replies are small and must go at once, and a partner that has lost its power must be noticed.
FileDescriptor prepared(Socket& socket) {
  error_code ignored;
  std::ignore = socket.set_option(tcp::no_delay(true), ignored);
  std::ignore = socket.set_option(asio::socket_base::keep_alive(true), ignored);
  // Left to itself, Linux would send its first probe after two hours.
  for (const auto& [option, value] : {std::pair(TCP_KEEPIDLE, 10), {TCP_KEEPINTVL, 5}, {TCP_KEEPCNT, 4}}) {
    setsockopt(socket.native_handle(), IPPROTO_TCP, option, &value, sizeof value);
  }
  fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
  return FileDescriptor(socket.release(ignored));
}

}  // namespace

struct EventLoop::State {
  asio::io_context context{1};
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {}
EventLoop::~EventLoop() = default;

void EventLoop::run() {
  const auto work = asio::make_work_guard(state_->context);
  state_->context.run();
}

void EventLoop::stop() { state_->context.stop(); }

void EventLoop::post(std::function<void()> work) { asio::post(state_->context, std::move(work)); }

struct Timer::State {
  AsioTimer timer;
  std::function<void()> on_time;
  /// Tells a wait that had ended before it was replaced from the one that counts.
  std::uint64_t generation = 0;
};

Timer::Timer(EventLoop& loop, std::function<void()> on_time)
    : state_(std::make_shared<State>(State{AsioTimer(loop.state_->context), std::move(on_time)})) {}

Timer::~Timer() {
  ++state_->generation;
  error_code ignored;
  state_->timer.cancel(ignored);
}

void Timer::set(serial::Instant time) {
  state_->timer.expires_at(time);
  state_->timer.async_wait([state = state_, generation = ++state_->generation](const error_code& /*cancelled*/) {
    if (generation == state->generation) {
      state->on_time();
    }
  });
}

struct Stream::State : std::enable_shared_from_this<State> {
  explicit State(asio::io_context& context) : stream(context) {}

  void read() {
    if (!stream.is_open() || !wants_bytes || std::exchange(is_reading, true)) {
      return;
    }
    stream.async_read_some(asio::buffer(buffer),
                           [self = shared_from_this()](const error_code& error, std::size_t size) {
                             if (!self->stream.is_open()) {
                               return;
                             }
                             if (error) {
                               self->on_end({error == asio::error::eof ? 0 : error.value(), std::generic_category()});
                               return;
                             }
                             self->on_bytes(std::span(self->buffer).first(size));
                             self->is_reading = false;
                             self->read();
                           });
  }

  asio::posix::basic_stream_descriptor<Executor> stream;
  std::function<void(std::span<std::uint8_t>)> on_bytes;
  std::function<void(std::error_code)> on_end;
  std::array<std::uint8_t, 1024> buffer{};
  bool wants_bytes = true;
  bool is_reading = false;
};

Stream::Stream(EventLoop& loop, FileDescriptor descriptor, std::function<void(std::span<std::uint8_t>)> on_bytes,
               std::function<void(std::error_code)> on_end)
    : state_(std::make_shared<State>(loop.state_->context)) {
  state_->on_bytes = std::move(on_bytes);
  state_->on_end = std::move(on_end);
  error_code error;
  if (state_->stream.assign(descriptor.number(), error)) {
    // Nothing else holds the state, so it goes with the stream.
    loop.post([weak = std::weak_ptr(state_), code = error.value()] {
      if (const std::shared_ptr<State> state = weak.lock()) {
        state->on_end({code, std::generic_category()});
      }
    });
    return;
  }
  descriptor.release();
  std::ignore = state_->stream.non_blocking(true, error);
  state_->read();
}

Stream::~Stream() {
  error_code ignored;
  std::ignore = state_->stream.close(ignored);
}

int Stream::descriptor() const { return state_->stream.native_handle(); }

bool Stream::write(std::span<const std::uint8_t> bytes) {
  error_code error;
  return state_->stream.write_some(asio::buffer(bytes.data(), bytes.size()), error) == bytes.size();
}

void Stream::set_reading(bool reading) {
  state_->wants_bytes = reading;
  state_->read();
}

struct Connector::State : std::enable_shared_from_this<State> {
  State(asio::io_context& context, HostName& name, std::uint16_t number, Handler handler)
      : host(name), port(number), pause(context), socket(context), on_end(std::move(handler)) {}

  /// Asio's resolver is of no use here. It has one thread for all names, so that one slow name holds up the others, and
  /// the loop's destructor waits for that thread.
  void look_up_after(std::chrono::milliseconds time) {
    pause.expires_after(time);
    pause.async_wait([self = shared_from_this()](const error_code& /*cancelled*/) {
      if (!self->is_abandoned) {
        self->look_up();
      }
    });
  }

  void look_up() {
    const std::optional<HostName::Addresses> found = host.look_up();
    if (!found) {
      look_up_after(std::chrono::milliseconds(10));
    } else if (found->error.empty()) {
      connect(found->all);
    } else {
      on_end(FileDescriptor(), found->error);
    }
  }

  void connect(const std::vector<std::string>& addresses) {
    std::vector<tcp::endpoint> endpoints;
    for (const std::string& each : addresses) {
      error_code error;
      if (const asio::ip::address address = asio::ip::make_address(each, error); !error) {
        endpoints.emplace_back(address, port);
      }
    }
    asio::async_connect(
        socket, endpoints,
        [self = shared_from_this()](const error_code& error, const tcp::endpoint& /*chosen*/) { self->end(error); });
  }

  void end(const error_code& error) {
    if (!is_abandoned) {
      on_end(error ? FileDescriptor() : prepared(socket), error ? error.message() : "");
    }
  }

  HostName& host;
  std::uint16_t port;
  AsioTimer pause;
  Socket socket;
  Handler on_end;
  bool is_abandoned = false;
};

Connector::Connector(EventLoop& loop, HostName& host, std::uint16_t port, Handler on_end)
    : state_(std::make_shared<State>(loop.state_->context, host, port, std::move(on_end))) {
  state_->look_up_after({});
}

Connector::~Connector() {
  state_->is_abandoned = true;
  error_code ignored;
  std::ignore = state_->socket.close(ignored);
}

struct Acceptor::State : std::enable_shared_from_this<State> {
  State(asio::io_context& context, Handler handler)
      : acceptor(context), pause(context), on_connection(std::move(handler)) {}

  void accept() {
    acceptor.async_accept(peer, [self = shared_from_this()](const error_code& error, Socket socket) {
      if (!self->acceptor.is_open()) {
        return;
      }
      if (error) {
        // Without descriptors to spare, the next try would fail at once again.
        self->pause.expires_after(std::chrono::milliseconds(100));
        self->pause.async_wait([self](const error_code& /*cancelled*/) { self->accept(); });
        return;
      }
      self->on_connection(prepared(socket), self->peer.address().to_string());
      self->accept();
    });
  }

  asio::basic_socket_acceptor<tcp, Executor> acceptor;
  AsioTimer pause;
  tcp::endpoint peer;
  Handler on_connection;
};

Acceptor::Acceptor(EventLoop& loop, const std::string& host, std::uint16_t port, Handler on_connection)
    : state_(std::make_shared<State>(loop.state_->context, std::move(on_connection))) {
  try {
    const tcp::endpoint endpoint =
        *Resolver(loop.state_->context)
             .resolve(host, std::to_string(port), Resolver::passive | Resolver::numeric_service)
             .begin();
    state_->acceptor.open(endpoint.protocol());
    fcntl(state_->acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
    state_->acceptor.set_option(asio::socket_base::reuse_address(true));
    state_->acceptor.bind(endpoint);
    state_->acceptor.listen();
  } catch (const boost::system::system_error& error) {
    throw std::system_error(error.code());
  }
  state_->accept();
}

Acceptor::~Acceptor() {
  error_code ignored;
  std::ignore = state_->acceptor.close(ignored);
}

std::uint16_t Acceptor::port() const { return state_->acceptor.local_endpoint().port(); }

}  // namespace takt::io

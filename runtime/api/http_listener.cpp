#include "runtime/api/http_listener.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <pwd.h>

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <thread>
#include <tuple>

#include "runtime/api/tls_context.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime::api {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using boost::system::error_code;
using Clock = std::chrono::steady_clock;
using Protocol = asio::generic::stream_protocol;

asio::ip::tcp::endpoint to_tcp(const Protocol::endpoint& endpoint) {
  asio::ip::tcp::endpoint result;
  std::memcpy(result.data(), endpoint.data(), std::min(endpoint.size(), result.capacity()));
  return result;
}

std::string user_name(uid_t user) {
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 4096> text{};
  getpwuid_r(user, &entry, text.data(), text.size(), &found);
  return found != nullptr ? found->pw_name : fmt::format("user {}", user);
}

asio::ssl::context tls_context(const TlsIdentity& identity) {
  asio::ssl::context context = make_tls_context(TLS_server_method());
  // No session is resumed. The key of the tickets would last as long as the process, which may be years.
  SSL_CTX_set_options(context.native_handle(), SSL_OP_NO_TICKET);
  SSL_CTX_set_num_tickets(context.native_handle(), 0);
  SSL_CTX_set_session_cache_mode(context.native_handle(), SSL_SESS_CACHE_OFF);
  // Otherwise OpenSSL asks on the terminal.
  context.set_password_callback([](std::size_t /*size*/, auto /*purpose*/) { return std::string(); });
  error_code error;
  if (context.use_certificate_chain(asio::buffer(identity.certificate), error)) {
    throw std::invalid_argument("the certificate cannot be used: " + error.message());
  }
  if (context.use_private_key(asio::buffer(identity.key), asio::ssl::context::pem, error) ||
      SSL_CTX_check_private_key(context.native_handle()) != 1) {
    throw std::invalid_argument("the key is not this certificate's, or is not PEM without a password");
  }
  return context;
}

}  // namespace

class HttpListener::Core {
 public:
  explicit Core(const Limits& bounds) : limits(bounds) {}
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;
  ~Core() {
    events.stop();
    urgent.stop();
    queued.stop();
    browsing.stop();
    if (thread.joinable()) {
      thread.join();
    }
    urgent.join();
    queued.join();
    browsing.join();
  }

  void accept();
  std::vector<std::shared_ptr<Connection>> open_connections();

  Limits limits;
  Service service;
  std::optional<asio::ssl::context> tls;
  asio::io_context events{1};
  asio::basic_socket_acceptor<Protocol> acceptor{events};
  asio::thread_pool urgent{1};
  asio::thread_pool queued{1};
  asio::thread_pool browsing{1};
  std::thread thread;

 private:
  void take(Protocol::socket socket);
  Peer identify(Protocol::socket& socket);
  void make_room();

  asio::steady_timer pause_{events};
  std::vector<std::weak_ptr<Connection>> connections_;
  std::map<uid_t, std::string> users_;
};

/// It lives as long as an operation or a lane refers to it. Only `work` runs off the listener's thread.
class HttpListener::Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Core& core, Protocol::socket socket, Peer peer)
      : core_(core), socket_(std::move(socket)), peer_(std::move(peer)), timer_(core.events) {}

  void start() {
    begin(core_.limits.patience);
    if (!core_.tls) {
      next_request();
      return;
    }
    watch_time();
    tls_.emplace(socket_, *core_.tls);
    tls_->async_handshake(asio::ssl::stream_base::server, [self = shared_from_this()](error_code error) {
      if (!error) {
        self->next_request();
      }
    });
  }

  void close() {
    error_code ignored;
    std::ignore = socket_.close(ignored);
    timer_.cancel();
  }

  bool is_open() const { return socket_.is_open(); }
  bool is_in_lane() const { return in_lane_; }
  const Peer& peer() const { return peer_; }
  /// The least is dropped first.
  auto worth() const { return std::pair(admission_.has_value(), since_); }

 private:
  using Step = void (Connection::*)(std::size_t transferred);

  void begin(Clock::duration limit) {
    since_ = Clock::now();
    deadline_ = since_ + limit;
  }

  void watch_time() {
    timer_.expires_at(std::min(deadline_, Clock::now() + core_.limits.patience));
    timer_.async_wait([weak = weak_from_this()](error_code error) {
      // A timer that has expired already is not cancelled by being set anew.
      if (const auto self = weak.lock(); self && !error && self->timer_.expiry() <= Clock::now()) {
        self->close();
      }
    });
  }

  auto then(Step step) {
    watch_time();
    return [self = shared_from_this(), step](error_code error, std::size_t transferred) {
      if (!error && self->is_open()) {
        (*self.*step)(transferred);
      }
    };
  }

  void read(Step step) {
    const auto space = asio::buffer(chunk_);
    tls_ ? tls_->async_read_some(space, then(step)) : socket_.async_read_some(space, then(step));
  }

  void next_request() {
    admission_.reset();
    parser_.emplace();
    parser_->header_limit(core_.limits.head_size);
    parser_->body_limit(boost::none);
    begin(core_.limits.patience);
    received(0);
  }

  void received(std::size_t size) {
    input_.append(chunk_.data(), size);
    try {
      if (!parse()) {
        read(&Connection::received);
      } else if (!admission_) {
        admit();
      } else {
        dispatch();
      }
    } catch (const Rejection& rejection) {
      // What is left of the request is unknown, so the connection cannot take another.
      respond(core_.service.explain(rejection), false);
    }
  }

  /// True at the end of the head, and once admitted at the end of the body.
  bool parse() {
    error_code error;
    const auto done = [&] { return admission_ ? parser_->is_done() : parser_->is_header_done(); };
    while (!done() && !input_.empty() && !error) {
      input_.erase(0, parser_->put(asio::buffer(input_), error));
    }
    // Beast puts no bound on the head of a chunk.
    const bool waiting = error == http::error::need_more;
    if (error == http::error::header_limit || (waiting && input_.size() > core_.limits.head_size)) {
      throw Rejection(431, fmt::format("the request's head is over {} bytes", core_.limits.head_size));
    }
    if (error == http::error::body_limit) {
      refuse_body();
    }
    if (error && !waiting) {
      throw Rejection(400, "this is not an HTTP/1.1 request: " + error.message());
    }
    return done();
  }

  [[noreturn]] void refuse_body() const {
    const std::size_t limit = admission_->body_limit;
    throw Rejection(413, limit == 0 ? "this request takes no body" : fmt::format("the body is over {} bytes", limit));
  }

  void admit() {
    const auto& message = parser_->get();
    Request head{std::string(message.method_string()), std::string(message.target())};
    for (const auto& field : message) {
      std::string name(field.name_string());
      std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
      std::string& value = head.headers[name];
      value += (value.empty() ? "" : ", ") + std::string(field.value());
    }
    // Beast takes such a request to have no body, which would then pass for the next request (RFC 9112, 6.3).
    if (head.headers.contains("transfer-encoding") &&
        !boost::beast::iequals(head.headers["transfer-encoding"], "chunked")) {
      throw Rejection(400, "the only transfer encoding is 'chunked'");
    }
    admission_ = core_.service.admit(peer_, head);
    const std::uint64_t size = parser_->chunked() ? admission_->body_limit : parser_->content_length().value_or(0);
    if (size > admission_->body_limit) {
      refuse_body();
    }
    reserve(size);
    parser_->body_limit(admission_->body_limit);
    begin(core_.limits.transfer);
    const bool invite = !parser_->is_done() && boost::beast::iequals(head.headers["expect"], "100-continue");
    send(invite ? "HTTP/1.1 100 Continue\r\n\r\n" : "", &Connection::received);
  }

  void reserve(std::size_t size) {
    if (size <= core_.limits.small_body) {
      return;
    }
    std::size_t total = size;
    for (const auto& other : core_.open_connections()) {
      total += other->reserved_;
    }
    if (total > core_.limits.large_bodies) {
      throw Rejection(503, "other large requests are under way", "try again when they are done");
    }
    reserved_ = size;
  }

  void dispatch() {
    const Lane lane = admission_->lane;
    if (lane == Lane::prompt) {
      respond(work(), parser_->keep_alive());
      return;
    }
    const auto is_ahead = [&](const auto& other) { return other->in_lane_ && other->admission_->lane == lane; };
    if (std::cmp_greater_equal(std::ranges::count_if(core_.open_connections(), is_ahead), core_.limits.waiting)) {
      throw Rejection(503, "too many requests are waiting", "try again");
    }
    in_lane_ = true;
    timer_.expires_at(Clock::time_point::max());
    asio::thread_pool& pool = lane == Lane::urgent   ? core_.urgent
                              : lane == Lane::queued ? core_.queued
                                                     : core_.browsing;
    asio::post(pool, [self = shared_from_this()]() mutable {
      Response response = self->work();
      asio::io_context& events = self->core_.events;
      asio::post(events, [self = std::move(self), response = std::move(response)] {
        self->in_lane_ = false;
        self->respond(response, self->parser_->keep_alive());
      });
    });
  }

  Response work() {
    try {
      return admission_->answer(parser_->get().body());
    } catch (const Rejection& rejection) {
      return core_.service.explain(rejection);
    } catch (const std::exception& error) {
      return core_.service.explain(Rejection(500, error.what()));
    }
  }

  void respond(const Response& response, bool keep_alive) {
    const bool head_only = parser_->get().method() == http::verb::head;
    parser_.reset();
    reserved_ = 0;
    std::string text = fmt::format("HTTP/1.1 {} {}\r\ncontent-length: {}\r\nconnection: {}\r\n", response.status,
                                   std::string(http::obsolete_reason(http::int_to_status(response.status))),
                                   response.body.size(), keep_alive ? "keep-alive" : "close");
    for (const auto& [name, value] : response.headers) {
      text += fmt::format("{}: {}\r\n", name, value);
    }
    text += "\r\n";
    text += head_only ? std::string_view() : response.body;
    begin(core_.limits.transfer);
    send(std::move(text), keep_alive ? &Connection::go_on : &Connection::finish);
  }

  void send(std::string text, Step afterwards) {
    output_ = std::move(text);
    unsent_ = output_;
    after_output_ = afterwards;
    sent(0);
  }

  void sent(std::size_t size) {
    unsent_.remove_prefix(size);
    if (unsent_.empty()) {
      std::string().swap(output_);
      (this->*after_output_)(0);
      return;
    }
    const asio::const_buffer rest(unsent_.data(), unsent_.size());
    tls_ ? tls_->async_write_some(rest, then(&Connection::sent))
         : socket_.async_write_some(rest, then(&Connection::sent));
  }

  void go_on(std::size_t /*transferred*/) { next_request(); }

  /// Closing with unread input would reset the connection, and the client might lose the answer.
  void finish(std::size_t /*transferred*/) {
    admission_.reset();
    begin(core_.limits.patience);
    if (tls_) {
      watch_time();
      tls_->async_shutdown([self = shared_from_this()](error_code error) {
        if (error) {
          self->discard(0);
        }
      });
    } else if (::shutdown(socket_.native_handle(), SHUT_WR) == 0) {
      discard(0);
    }
  }

  void discard(std::size_t /*transferred*/) {
    socket_.async_read_some(asio::buffer(chunk_), then(&Connection::discard));
  }

  Core& core_;
  Protocol::socket socket_;
  std::optional<asio::ssl::stream<Protocol::socket&>> tls_;
  Peer peer_;
  asio::steady_timer timer_;
  Clock::time_point since_;
  Clock::time_point deadline_;

  std::array<char, 16384> chunk_{};
  std::string input_;
  std::optional<http::request_parser<http::string_body>> parser_;
  std::optional<Admission> admission_;
  std::size_t reserved_ = 0;
  bool in_lane_ = false;

  std::string output_;
  std::string_view unsent_;
  Step after_output_ = nullptr;
};

void HttpListener::Core::accept() {
  acceptor.async_accept([this](error_code error, Protocol::socket socket) {
    if (error) {
      // Out of descriptors, for instance, which trying again at once would not mend.
      pause_.expires_after(std::chrono::milliseconds(50));
      pause_.async_wait([this](error_code /*error*/) { accept(); });
      return;
    }
    accept();
    take(std::move(socket));
  });
}

std::vector<std::shared_ptr<HttpListener::Connection>> HttpListener::Core::open_connections() {
  std::vector<std::shared_ptr<Connection>> open;
  for (const auto& weak : connections_) {
    if (auto connection = weak.lock(); connection && connection->is_open()) {
      open.push_back(std::move(connection));
    }
  }
  connections_.assign(open.begin(), open.end());
  return open;
}

void HttpListener::Core::take(Protocol::socket socket) {
  Peer peer = identify(socket);
  make_room();
  const auto connection = std::make_shared<Connection>(*this, std::move(socket), std::move(peer));
  connections_.push_back(connection);
  connection->start();
}

Peer HttpListener::Core::identify(Protocol::socket& socket) {
  if (tls) {
    socket.set_option(asio::ip::tcp::no_delay(true));
    return {false, to_tcp(socket.remote_endpoint()).address().to_string()};
  }
  ucred peer{};
  socklen_t size = sizeof peer;
  if (getsockopt(socket.native_handle(), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) {
    throw std::system_error(errno, std::generic_category());
  }
  // The user database may be on the network.
  if (!users_.contains(peer.uid)) {
    users_.emplace(peer.uid, user_name(peer.uid));
  }
  return {true, users_.at(peer.uid)};
}

void HttpListener::Core::make_room() {
  auto open = open_connections();
  if (open.size() < limits.connections) {
    return;
  }
  std::map<std::string, int> counts;
  for (const auto& connection : open) {
    ++counts[connection->peer().name];
  }
  const auto rank = [&](const auto& each) {
    return std::tuple(each->is_in_lane(), -counts.at(each->peer().name), each->worth());
  };
  (*std::ranges::min_element(open, {}, rank))->close();
}

HttpListener::HttpListener(const io::FileDescriptor& socket, const Limits& limits)
    : core_(std::make_unique<Core>(limits)) {
  core_->acceptor.assign(Protocol(AF_UNIX, 0), fcntl(socket.number(), F_DUPFD_CLOEXEC, 0));
}

HttpListener::HttpListener(const NetworkAddress& address, const TlsIdentity& identity, const Limits& limits)
    : core_(std::make_unique<Core>(limits)) {
  core_->tls = tls_context(identity);
  try {
    const auto found = asio::ip::tcp::resolver(core_->events).resolve(address.host, std::to_string(address.port), {});
    const Protocol::endpoint endpoint(found.begin()->endpoint());
    core_->acceptor.open(endpoint.protocol());
    core_->acceptor.set_option(asio::socket_base::reuse_address(true));
    core_->acceptor.bind(endpoint);
    core_->acceptor.listen();
  } catch (const boost::system::system_error& error) {
    throw text::InputError(
        {text::Code::port_unusable, {}, "cannot listen on " + to_string(address) + ": " + error.code().message()});
  }
}

HttpListener::~HttpListener() = default;

std::uint16_t HttpListener::port() const { return to_tcp(core_->acceptor.local_endpoint()).port(); }

void HttpListener::serve(Service service, std::function<void()> prepare) {
  core_->service = std::move(service);
  core_->accept();
  core_->thread = std::thread([&core = *core_, prepare = std::move(prepare)] {
    pthread_setname_np(pthread_self(), core.tls ? "takt-https" : "takt-socket");
    if (prepare) {
      prepare();
    }
    while (!core.events.stopped()) {
      try {
        core.events.run();
      } catch (const std::exception&) {
        // A peer that is gone, or no memory for its body: that connection ends, and the others go on.
        continue;
      }
    }
  });
}

}  // namespace takt::runtime::api

#include "io/modbus/listener.hpp"

#include <algorithm>
#include <utility>

#include "io/ip_network.hpp"
#include "io/modbus/wire.hpp"
#include "text/diagnostic.hpp"

namespace takt::io::modbus {
namespace {

using namespace std::chrono_literals;
using Clock = serial::Instant::clock;

constexpr std::chrono::nanoseconds tidying_period = 250ms;
/// Adapters and networks hold bytes back for far longer than 3.5 characters, so only this much silence ends a frame.
constexpr std::chrono::nanoseconds least_pause = 50ms;

}  // namespace

/// One connection or line. It reads nothing while a reply is owed, so a client cannot make it hoard requests.
class Listener::Session : public std::enable_shared_from_this<Session> {
 public:
  Session(Listener& owner, FileDescriptor descriptor, Wire::Kind kind)
      : owner_(owner),
        deframer_(owner.link_.framing, Deframer::Role::server, UnitSet(owner.rules_.units).set(0)),
        pause_timer_(owner.loop_, [this] { notice_pause(); }),
        reply_timer_(owner.loop_, [this] { send_and_go_on(); }) {
    wire_.emplace(owner.loop_, std::move(descriptor), kind,
                  Wire::Handlers{[this](serial::Received received) { receive(received); },
                                 [this](const std::string& /*reason*/) { wire_.reset(); }});
  }

  bool is_open() const { return wire_.has_value(); }
  /// Only whole requests count, so that a trickle of bytes keeps no connection.
  serial::Instant last_request() const { return last_request_; }

 private:
  const Link& link() const { return owner_.link_; }

  void receive(serial::Received received) {
    if (received.damage) {
      deframer_.push_damage();
    }
    deframer_.push(received.bytes);
    serve();
  }

  void notice_pause() {
    deframer_.push_pause();
    serve();
  }

  void serve() {
    while (wire_ && !owes_reply_) {
      const std::optional<Message> request = deframer_.next();
      if (!request) {
        break;
      }
      last_request_ = Clock::now();
      take(*request);
    }
    if (const unsigned damaged = deframer_.take_damage_count(); damaged > 0) {
      owner_.responder_.count({.damaged_frames = damaged});
    }
    if (deframer_.is_lost() && !owes_reply_) {
      wire_.reset();
    }
    if (wire_) {
      wire_->set_reading(!owes_reply_);
    }
    if (link().framing == Framing::rtu && !owes_reply_ && !deframer_.rest().empty()) {
      pause_timer_.set(Clock::now() + std::max(link().frame_gap(), link().is_serial() ? least_pause : 4 * least_pause));
    }
  }

  void take(const Message& request) {
    header_ = {request.transaction, request.unit};
    is_broadcast_ = request.unit == 0 && link().framing != Framing::tcp;
    if (!is_broadcast_ && !owner_.rules_.units[request.unit]) {
      if (link().framing == Framing::tcp) {
        encode_exception(request.pdu.front(), Exception::no_target, reply_);
        reply();
      }
    } else if (owner_.responder_.answer(request, reply_)) {
      reply();
    } else {
      owes_reply_ = true;
      owner_.responder_.defer(request.pdu, [&loop = owner_.loop_, weak = weak_from_this()](Bytes pdu) {
        loop.post([weak, pdu = std::move(pdu)] {
          if (const std::shared_ptr<Session> self = weak.lock()) {
            self->reply_ = pdu;
            self->reply();
            self->serve();
          }
        });
      });
    }
  }

  void reply() {
    owner_.responder_.count({.exchanges = 1, .rejections = !reply_.empty() && exception_in(reply_) ? 1U : 0U});
    owes_reply_ = !is_broadcast_ && link().is_serial();
    if (owes_reply_) {
      // A request that has been waiting behind another is taken while the reply to that one is still on the line.
      reply_timer_.set(std::max(last_request_, sent_until_) + link().frame_gap());
    } else if (!is_broadcast_) {
      send();
    }
  }

  void send() {
    encode(link().framing, {header_.transaction, header_.unit, reply_}, frame_);
    deframer_.expect_echo(link().echo ? frame_.size() : 0);
    sent_until_ = Clock::now() + link().transmission_time(frame_.size());
    if (wire_ && !wire_->write(frame_)) {
      wire_.reset();
    }
  }

  void send_and_go_on() {
    owes_reply_ = false;
    send();
    serve();
  }

  Listener& owner_;
  Deframer deframer_;
  std::optional<Wire> wire_;
  Timer pause_timer_;
  Timer reply_timer_;
  serial::Instant last_request_ = Clock::now();
  serial::Instant sent_until_;
  Message header_;
  bool is_broadcast_ = false;
  bool owes_reply_ = false;
  Bytes reply_;
  Bytes frame_;
};

Listener::Listener(EventLoop& loop, Link link, Rules rules, Responder& responder)
    : loop_(loop),
      link_(std::move(link)),
      rules_(std::move(rules)),
      responder_(responder),
      reopens_port_(link_.is_serial()) {
  if (link_.is_serial()) {
    open_port();
  } else {
    try {
      acceptor_.emplace(loop, link_.host, link_.tcp_port,
                        [this](FileDescriptor socket, const std::string& peer) { accept(std::move(socket), peer); });
    } catch (const std::system_error& error) {
      throw text::InputError({text::Code::port_unusable,
                              {link_.name()},
                              "cannot listen at this address: " + error.code().message(),
                              error.code() == std::errc::permission_denied
                                  ? "ports below 1024 need root or the capability CAP_NET_BIND_SERVICE"
                                  : "it must be an address of this computer, and no other program may use the port"});
    }
  }
  tidy_up();
}

Listener::Listener(EventLoop& loop, Link link, Rules rules, Responder& responder, FileDescriptor device_end)
    : loop_(loop), link_(std::move(link)), rules_(std::move(rules)), responder_(responder) {
  sessions_.push_back(std::make_shared<Session>(*this, std::move(device_end), Wire::Kind::device_end));
}

Listener::~Listener() = default;

void Listener::open_port() {
  sessions_.push_back(std::make_shared<Session>(
      *this, serial::open_terminal(link_.port, link_.format, serial::RateTolerance::modbus), Wire::Kind::port));
}

void Listener::accept(FileDescriptor socket, const std::string& peer) {
  std::erase_if(sessions_, [](const auto& session) { return !session->is_open(); });
  const auto admits = [&](const std::string& network) {
    return IpNetwork::parse(network).value_or(IpNetwork()).contains(peer);
  };
  if (sessions_.size() < rules_.max_clients &&
      (rules_.allowed.empty() || std::ranges::any_of(rules_.allowed, admits))) {
    sessions_.push_back(std::make_shared<Session>(*this, std::move(socket), Wire::Kind::socket));
  }
}

void Listener::tidy_up() {
  const serial::Instant now = Clock::now();
  std::erase_if(sessions_, [&](const auto& session) {
    return !session->is_open() || (!link_.is_serial() && now - session->last_request() > rules_.idle_timeout);
  });
  timer_.set(now + tidying_period);
  if (reopens_port_ && sessions_.empty()) {
    try {
      open_port();
    } catch (const text::InputError&) {
      return;
    }
  }
}

}  // namespace takt::io::modbus

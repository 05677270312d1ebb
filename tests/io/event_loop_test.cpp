// Sockets on loopback and pseudo-terminals, below the Modbus drivers.
#include <asm/termbits.h>
#include <gmock/gmock.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "io/modbus/listener.hpp"
#include "io/modbus/wire.hpp"
#include "io/serial/driver_settings.hpp"

namespace takt::io {
namespace {

using namespace std::chrono_literals;
using modbus::Wire;
using testing::ElementsAre;
using testing::HasSubstr;
using Clock = serial::Instant::clock;

class OnAnEventLoop : public testing::Test {
 protected:
  /// Until a handler stops it.
  void run() {
    Timer limit(loop, [this] {
      ADD_FAILURE() << "nothing has happened";
      loop.stop();
    });
    limit.set(Clock::now() + 30s);
    loop.run();
  }

  /// Gives the error, or else leaves the socket in `connected`.
  std::string connect(HostName& host, std::uint16_t port) {
    std::string result;
    const Connector connector(loop, host, port, [&](FileDescriptor socket, const std::string& error) {
      connected.emplace(std::move(socket));
      result = error;
      loop.stop();
    });
    run();
    return result;
  }

  int option(int level, int name) const {
    int value = 0;
    socklen_t size = sizeof value;
    EXPECT_EQ(getsockopt(connected->number(), level, name, &value, &size), 0);
    return value;
  }

  /// A port that has received these bytes. With the marking off, they can be the marks that a UART's errors cause.
  FileDescriptor port_with(const modbus::Bytes& marked) const {
    FileDescriptor port = serial::open_terminal(terminal.path, {});
    termios2 settings = serial::terminal_settings({});
    settings.c_iflag = 0;
    EXPECT_EQ(ioctl(port.number(), TCSETS2, &settings), 0);
    EXPECT_EQ(write(terminal.device_end.number(), marked.data(), marked.size()), marked.size());
    return port;
  }

  EventLoop loop;
  std::optional<FileDescriptor> connected;
  serial::PseudoTerminal terminal = serial::open_pseudo_terminal();
};

TEST_F(OnAnEventLoop, AConnectionByNameProbesASilentPartnerWithinAMinute) {
  const Acceptor acceptor(loop, "127.0.0.1", 0, [](FileDescriptor /*socket*/, const std::string& /*peer*/) {});
  HostName host("localhost");
  ASSERT_EQ(connect(host, acceptor.port()), "");
  EXPECT_NE(option(SOL_SOCKET, SO_KEEPALIVE), 0);
  EXPECT_LT(option(IPPROTO_TCP, TCP_KEEPIDLE) + option(IPPROTO_TCP, TCP_KEEPCNT) * option(IPPROTO_TCP, TCP_KEEPINTVL),
            60);
}

/// With its empty label this is no domain name, so the resolver refuses it without asking a server.
TEST_F(OnAnEventLoop, ALookUpThatWasBegunEarlierServesTheNextAttempt) {
  HostName host("no..name");
  EXPECT_FALSE(host.look_up());
  EXPECT_TRUE(host.is_looking_up());
  EXPECT_THAT(connect(host, 502), HasSubstr("the name 'no..name' cannot be looked up"));
  EXPECT_FALSE(host.is_looking_up());
}

TEST(HostName, AnAddressNeedsNoLookUp) {
  EXPECT_THAT(HostName("127.0.0.1").look_up().value().all, ElementsAre("127.0.0.1"));
  EXPECT_THAT(HostName("::1").look_up().value().all, ElementsAre("::1"));
}

TEST_F(OnAnEventLoop, AStreamThatCannotBeWatchedEnds) {
  std::error_code reason;
  const Stream stream(loop, FileDescriptor(), {}, [&](std::error_code error) {
    reason = error;
    loop.stop();
  });
  run();
  EXPECT_EQ(reason, std::errc::bad_file_descriptor);
}

TEST_F(OnAnEventLoop, AWireKeepsWhatCameBeforeADamagedCharacter) {
  constexpr int damage = -1;
  std::vector<int> heard;
  const auto take = [&](serial::Received received) {
    heard.insert(heard.end(), received.damage ? 1 : 0, damage);
    heard.insert(heard.end(), received.bytes.begin(), received.bytes.end());
    if (!heard.empty() && heard.back() == 2) {
      loop.stop();
    }
  };
  const Wire wire(loop, port_with({5, 0xFF, 0xFF, 0xFF, 0, 7, 1, 0xFF, 0, 0, 2}), Wire::Kind::port, {take});
  run();
  EXPECT_THAT(heard, ElementsAre(5, 0xFF, damage, 1, damage, 2));
}

TEST_F(OnAnEventLoop, AWireThatItsHandlerDestroysDeliversNoMore) {
  int calls = 0;
  std::optional<Wire> wire;
  wire.emplace(loop, port_with({5, 0xFF, 0, 7, 1}), Wire::Kind::port, Wire::Handlers{[&](serial::Received /*first*/) {
                 ++calls;
                 wire.reset();
                 loop.stop();
               }});
  run();
  EXPECT_EQ(calls, 1);
}

/// A busy computer can only lengthen the time that this measures.
TEST_F(OnAnEventLoop, AServerKeepsTheSilentIntervalBetweenItsOwnReplies) {
  struct Refuser : modbus::Responder {
    bool answer(const modbus::Message& request, modbus::Bytes& reply) override {
      encode_exception(request.pdu.front(), modbus::Exception::busy, reply);
      return true;
    }
  } refuser;
  const modbus::Link link{.port = terminal.path, .format = {.baud = 1200}, .framing = modbus::Framing::rtu};
  const modbus::Listener listener(loop, link, {.units = modbus::UnitSet().set(1)}, refuser);
  constexpr std::size_t reply_size = 5;
  std::size_t heard = 0;
  const auto count = [&](std::span<std::uint8_t> bytes) {
    heard += bytes.size();
    if (heard == 2 * reply_size) {
      loop.stop();
    }
  };
  Stream client(loop, std::move(terminal.device_end), count, {});
  modbus::Bytes request;
  encode(link.framing, {0, 1, modbus::Bytes{3, 0, 0, 0, 1}}, request);
  const serial::Instant start = Clock::now();
  ASSERT_TRUE(client.write(request) && client.write(request));
  run();
  EXPECT_GE(Clock::now() - start, 2 * link.frame_gap() + link.transmission_time(reply_size));
}

}  // namespace
}  // namespace takt::io

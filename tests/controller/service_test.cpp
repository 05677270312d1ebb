#include <sys/socket.h>
#include <sys/un.h>

#include "io/file_descriptor.hpp"
#include "runtime/controller/pulse.hpp"
#include "tests/controller/controller_fixture.hpp"

namespace takt::cli {
namespace {

using namespace std::chrono_literals;
using runtime::RunState;

/// The test stands in for systemd, as sd_notify(3) describes it.
class Service : public ControllerFixture {
 protected:
  Service() {
    sockaddr_un address{AF_UNIX};
    const std::string path = folder / "notify";
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    EXPECT_EQ(bind(manager.number(), reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
    setenv("NOTIFY_SOCKET", path.c_str(), 1);
    setenv("WATCHDOG_USEC", "200000", 1);
  }

  ~Service() override {
    unsetenv("NOTIFY_SOCKET");
    unsetenv("WATCHDOG_USEC");
  }

  /// Passes over other messages.
  bool is_told(const std::string& message) const {
    return eventually([&] {
      std::array<char, 256> received{};
      return recv(manager.number(), received.data(), received.size() - 1, MSG_DONTWAIT) > 0 &&
             received.data() == message;
    });
  }

  const io::FileDescriptor manager{socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
};

TEST_F(Service, IsReadyOnceItHasResumedAndThenShowsItsStateAndThatItLives) {
  takt(0, {"load", "main.st"});
  end_daemon();
  start_daemon();
  EXPECT_TRUE(is_told("READY=1\nSTATUS=RUN main"));
  EXPECT_TRUE(is_told("WATCHDOG=1") && is_told("WATCHDOG=1"));
  takt(0, {"write", "main.divisor", "0"});
  EXPECT_TRUE(is_told("STATUS=FAULT main"));
  // A restart would not mend a fault.
  EXPECT_TRUE(is_told("WATCHDOG=1"));
  daemon->send(SIGTERM);
  EXPECT_TRUE(is_told("STOPPING=1"));
  EXPECT_EQ(daemon->wait().status, 0);
}

TEST(Pulse, EndsWhenNoTaskScansAlthoughOneIsDue) {
  runtime::Bundle bundle;
  bundle.program.description.tasks = {{"slow", "", 60s}, {"event", "", 1ms, 0, iec_lib::Location()}};
  runtime::ControllerStatus status{.state = RunState::run, .tasks = {{"slow"}, {"event"}}};
  runtime::Pulse pulse;
  // The interval, and twice the watchdog of 5 s.
  EXPECT_TRUE(pulse.beats(status, &bundle, 1000s) && pulse.beats(status, &bundle, 1070s));
  EXPECT_FALSE(pulse.beats(status, &bundle, 1071s));
  status.tasks[1].scans = 1;
  EXPECT_TRUE(pulse.beats(status, &bundle, 1072s));

  status.state = RunState::stop;
  EXPECT_TRUE(pulse.beats(status, &bundle, 5000s));
  status.state = RunState::run;
  EXPECT_TRUE(pulse.beats(status, &bundle, 5001s));
  bundle.program.description.tasks.erase(bundle.program.description.tasks.begin());
  EXPECT_TRUE(pulse.beats(status, &bundle, 9000s));
}

}  // namespace
}  // namespace takt::cli

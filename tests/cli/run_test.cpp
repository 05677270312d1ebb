#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <linux/capability.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <csignal>
#include <fstream>
#include <map>

#include "io/file_descriptor.hpp"
#include "io/profibus/configuration.hpp"
#include "io/serial/terminal.hpp"
#include "project/project_file.hpp"
#include "tests/cli/takt_process.hpp"

namespace takt::cli {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr std::uint8_t steady = 0xA0;
constexpr std::uint8_t divide_by_zero = 0x01;
constexpr std::uint8_t loop_for_ever = 0x02;

/// `takt run` with its real driver, and an ET 200B that this process plays behind a pseudo-terminal.
class RunOnABus : public testing::Test {
 protected:
  RunOnABus() {
    std::filesystem::copy_file("examples/running_light/et200b.gsd", folder / "station.gsd");
    folder.write("main.st", R"(PROGRAM main
  VAR n, zero : DINT; first : BOOL := TRUE; first_inputs : BYTE; END_VAR
  IF first THEN first_inputs := %IB0; first := FALSE; END_IF;
  %QB0 := %IB0 OR first_inputs;
  IF %IX0.0 THEN n := n / zero; END_IF;
  WHILE %IX0.1 DO n := n + 1; END_WHILE;
END_PROGRAM)");
  }

  /// The watchdog outlasts any test, so only the master can make the outputs safe.
  void write_settings(const std::string& port, const char* slot_time = "500ms") const {
    folder.write("takt.toml", fmt::format(R"([[profibus]]
port = "{}"
baud = 187500
slot_time = "{}"
{}
[[profibus.slave]]
name = "panel"
address = 22
gsd = "station.gsd"
watchdog = "600s"
)",
                                          port, slot_time, line_keys));
  }

  void plug_in(std::optional<std::uint16_t> ident = std::nullopt) {
    write_settings("none yet");
    io::Configuration configuration = project::read_project_file(folder / "takt.toml", {}).io.configuration;
    io::profibus::SlaveConfiguration& slave = configuration.profibus.at(0).slaves.at(0);
    slave.ident = ident.value_or(slave.ident);
    station = io::simulate(configuration);
    std::filesystem::remove(devices / "port");
    std::filesystem::create_symlink(station.configuration.profibus.at(0).port, devices / "port");
    write_settings(devices / "port");
    set_inputs(steady);
  }

  void set_inputs(std::uint8_t value) { station.lines.at(0)->write_inputs(std::array{value}); }

  std::uint8_t outputs() {
    std::array<std::uint8_t, 1> area{};
    station.lines.at(0)->read_outputs(area);
    return area[0];
  }

  /// Returns once the station's outputs are on.
  void start(std::vector<std::string> arguments = {"run", "."}, const std::function<void()>& prepare = {}) {
    plug_in();
    takt.emplace(folder.path(), std::move(arguments), prepare);
    ASSERT_TRUE(eventually([&] { return outputs() == steady; }));
  }

  Outcome expect_safe_end(int status) {
    Outcome outcome = takt->wait();
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_EQ(outputs(), 0);
    return outcome;
  }

  /// With slot times that suit a busy computer, claiming the token takes seconds.
  const char* line_keys = "masters = []";
  support::ScratchFolder folder;
  support::ScratchFolder devices;
  io::Simulation station;
  std::optional<TaktProcess> takt;
};

TEST_F(RunOnABus, TheFirstScanSeesRealInputsAndLaterOnesFollowThem) {
  start();
  set_inputs(0x0C);
  EXPECT_TRUE(eventually([&] { return outputs() == (steady | 0x0C); }));
  EXPECT_TRUE(takt->says("panel: online"));
  EXPECT_TRUE(takt->says("%IB0=0000_1100  %QB0=1010_1100"));
  EXPECT_TRUE(takt->says("scan time"));
}

TEST_F(RunOnABus, TheFirstScanAlsoWaitsWhileTheTokenIsClaimed) {
  line_keys = "";
  start();
  set_inputs(0x0C);
  EXPECT_TRUE(eventually([&] { return outputs() == (steady | 0x0C); }));
  takt->send(SIGTERM);
  expect_safe_end(0);
}

TEST_F(RunOnABus, SignalsMakeTheOutputsSafe) {
  for (const auto& [number, name] : {std::pair{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}}) {
    start();
    takt->send(number);
    EXPECT_THAT(expect_safe_end(0).out, HasSubstr(fmt::format("stopped ({})", name)));
  }
}

TEST_F(RunOnABus, TheEndOfTheTimeMakesTheOutputsSafe) {
  start({"run", ".", "--for", "2s"});
  EXPECT_THAT(expect_safe_end(0).out, HasSubstr("the time is up"));
}

TEST_F(RunOnABus, AClosedOutputMakesTheOutputsSafe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  const io::FileDescriptor writer(ends[1]);
  {
    const io::FileDescriptor reader(ends[0]);
    start({"run", "."}, [&] { dup2(writer.number(), STDOUT_FILENO); });
  }
  expect_safe_end(0);
}

TEST_F(RunOnABus, AStalledOutputHoldsUpNeitherStartNorStop) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  const io::FileDescriptor reader(ends[0]);
  const io::FileDescriptor writer(ends[1]);
  ASSERT_TRUE(io::write_all(writer.number(), std::string(fcntl(writer.number(), F_GETPIPE_SZ), 'x')));
  start({"run", "."}, [&] { dup2(writer.number(), STDOUT_FILENO); });
  takt->send(SIGTERM);
  expect_safe_end(0);
}

TEST_F(RunOnABus, AFaultMakesTheOutputsSafe) {
  start();
  set_inputs(divide_by_zero);
  EXPECT_THAT(expect_safe_end(3).err,
              AllOf(HasSubstr("main.st:5:"), HasSubstr("fault: division by zero"), HasSubstr("instance main")));
}

TEST_F(RunOnABus, AnEndlessLoopDoesNotKeepTheOutputsOn) {
  start();
  set_inputs(loop_for_ever);
  EXPECT_THAT(expect_safe_end(3).err, HasSubstr("fault: the scan did not end within the watchdog time of 500ms"));
}

TEST_F(RunOnABus, ALostStationIsReportedAndTheRunGoesOn) {
  start();
  // The driver opens a lost port again, and by then the terminal's own name may be another's.
  std::filesystem::remove(devices / "port");
  station.lines.clear();
  EXPECT_TRUE(takt->says("panel: lost"));
  EXPECT_TRUE(takt->says("%IB0=0000_0000"));
  takt->send(SIGTERM);
  EXPECT_EQ(takt->wait().status, 0);
}

TEST_F(RunOnABus, WithoutRealTimePermissionItWarnsOnceAndRuns) {
  start({"run", "."}, [] {
    // Root has the permissions by its capabilities, anyone else by resource limits.
    prctl(PR_CAPBSET_DROP, CAP_SYS_NICE);
    prctl(PR_CAPBSET_DROP, CAP_IPC_LOCK);
    prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0);
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, 2> none_held{};
    syscall(SYS_capset, &header, none_held.data());
    const rlimit none{};
    setrlimit(RLIMIT_RTPRIO, &none);
    setrlimit(RLIMIT_MEMLOCK, &none);
  });
  takt->send(SIGINT);
  const std::string err = expect_safe_end(0).err;
  EXPECT_THAT(err,
              AllOf(HasSubstr("warning: running without real-time priority (SCHED_FIFO)"), HasSubstr("limits.conf")));
#ifndef TAKT_SANITIZED  // whose mlockall does nothing, and never fails
  EXPECT_THAT(err, HasSubstr("(SCHED_FIFO) and locked memory"));
#endif
  EXPECT_EQ(err.find("warning"), err.rfind("warning"));
}

TEST_F(RunOnABus, TheVendorsGsdFileWorksUnchanged) {
  const char* const vendor = std::getenv("TAKT_VENDOR_GSD");
  if (vendor == nullptr) {
    GTEST_SKIP() << "TAKT_VENDOR_GSD is not set";
  }
  // The station is made from the example's file, and the master from the vendor's.
  plug_in();
  std::filesystem::remove(folder / "station.gsd");
  std::filesystem::copy_file(std::filesystem::path(vendor) / "SIEM000B.GSE", folder / "station.gsd");
  takt.emplace(folder.path(), std::vector<std::string>{"run", "."});
  EXPECT_TRUE(eventually([&] { return outputs() == steady; }));
  takt->send(SIGINT);
  expect_safe_end(0);
}

TEST_F(RunOnABus, ABundleNeedsNoOtherFile) {
  plug_in();
  const support::ScratchFolder elsewhere;
  ASSERT_EQ(TaktProcess(folder.path(), {"build", ".", "-o", elsewhere / "app.plc"}).wait().status, 0);
  std::filesystem::remove_all(folder.path());
  takt.emplace(elsewhere.path(), std::vector<std::string>{"run", "app.plc"});
  ASSERT_TRUE(eventually([&] { return outputs() == steady; }));
  set_inputs(divide_by_zero);
  EXPECT_THAT(expect_safe_end(3).err, HasSubstr("n := n / zero"));
}

TEST_F(RunOnABus, AMissingPortIsAnErrorAtItsSetting) {
  write_settings(folder / "ttyUSB9");
  const Outcome outcome = TaktProcess(folder.path(), {"run", "."}).wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, AllOf(testing::StartsWith("takt.toml:2:8: error[E704]"), HasSubstr("ttyUSB9")));
  EXPECT_EQ(outcome.out, "");
}

TEST_F(RunOnABus, ASilentStationIsNamedAndFailsTheRun) {
  const io::serial::PseudoTerminal nobody = io::serial::open_pseudo_terminal();
  write_settings(nobody.path, "10ms");
  const Outcome outcome = TaktProcess(folder.path(), {"run", ".", "--for", "100ms"}).wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("station 22 does not answer"), HasSubstr("takt.toml:6:1: error")));
  EXPECT_EQ(outcome.err.find("does not answer"), outcome.err.rfind("does not answer"));
}

TEST_F(RunOnABus, AnotherDeviceIsNamedByItsIdentAndGetsNoOutputs) {
  plug_in(0x1234);
  takt.emplace(folder.path(), std::vector<std::string>{"run", ".", "--for", "100ms"});
  const Outcome outcome = expect_safe_end(1);
  EXPECT_THAT(outcome.err, HasSubstr("station 22 has ident 0x1234, but the GSD file describes 0x000B"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("panel: online")));
}

TEST(RunSimulated, TheRunningLightIsWorkedByItsPlantModel) {
  TaktProcess takt(".", {"run", "examples/running_light", "--simulate"});
  EXPECT_TRUE(takt.says("et200b: online"));
  EXPECT_TRUE(takt.says("%IB0=1100_0000  %QB0=1100_0000"));
  EXPECT_TRUE(takt.says("%IB0=0000_0001"));
  takt.send(SIGINT);
  EXPECT_EQ(takt.wait().status, 0);
}

TEST(RunSimulated, DevicesAreAsUrgentAsTheirDriversAndThePlantModelIsNot) {
  for (const auto& [example, driver, devices] : {std::array{"examples/press", "takt-profibus", "takt-slaves"},
                                                 std::array{"examples/slow_process", "takt-modbus", "takt-units"}}) {
    const TaktProcess takt(".", {"run", example, "--simulate"});
    ASSERT_TRUE(takt.says(": online"));
    std::map<std::string, int> priorities;
    for (const auto& thread : std::filesystem::directory_iterator(fmt::format("/proc/{}/task", takt.id()))) {
      std::string name;
      sched_param parameters{};
      std::ifstream(thread.path() / "comm") >> name;
      sched_getparam(std::stoi(thread.path().filename()), &parameters);
      priorities[name] = parameters.sched_priority;
    }
    EXPECT_EQ(priorities.at(devices), priorities.at(driver)) << example;
    EXPECT_EQ(priorities.at("takt-plant"), 0) << example;
  }
}

TEST(RunSimulated, AProjectWithoutABusIsWiredToItsPlant) {
  const support::ScratchFolder folder;
  folder.write("takt.toml", "simulation.plant = 'plant.st'");
  folder.write("main.st", "PROGRAM main %QB9 := %IB4; END_PROGRAM");
  folder.write("plant.st", R"(PROGRAM model VAR table : ARRAY[0..4] OF BYTE := [1, 2, 3, 4, 5]; END_VAR
%IB4 := table[BYTE_TO_INT(%QB9)]; END_PROGRAM)");
  const Outcome outcome = TaktProcess(folder.path(), {"run", ".", "--simulate"}).wait();
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("%IB4=0000_0101  %QB9=0000_0101"));
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("plant.st:2:"), HasSubstr("instance model")));
}

TEST(RunSimulated, ASignalDoesNotWaitForTheNextScanOfASlowTask) {
  const support::ScratchFolder folder;
  folder.write("main.st", R"(PROGRAM p %QX0.0 := TRUE; END_PROGRAM
CONFIGURATION c RESOURCE r ON PLC TASK t(INTERVAL := T#2h, PRIORITY := 0); PROGRAM main WITH t : p;
END_RESOURCE END_CONFIGURATION)");
  TaktProcess takt(folder.path(), {"run", "."}, [] { signal(SIGINT, SIG_IGN); });
  ASSERT_TRUE(takt.says("%QB0=0000_0001"));
  takt.send(SIGINT);
  EXPECT_EQ(takt.wait().status, 0);
}

}  // namespace
}  // namespace takt::cli

#include <gmock/gmock.h>
#include <sys/prctl.h>

#include <atomic>
#include <thread>

#include "io/profibus/gsd/reader.hpp"
#include "io/profibus/settings.hpp"
#include "runtime/live/image_view.hpp"
#include "runtime/live/live_run.hpp"
#include "tests/runtime/hand_made_program.hpp"

namespace {

std::atomic<unsigned> scan_allocations = 0;

void count_if_scanning() {
  std::array<char, 16> name{};
  prctl(PR_GET_NAME, name.data());
  scan_allocations += std::string_view(name.data()) == "takt-scan" ? 1 : 0;
}

}  // namespace

// The C library lets a program replace its allocator; these count, and pass the request on to the original.
extern "C" {
void* original_malloc(std::size_t size) __asm__("__libc_malloc");
void* original_calloc(std::size_t count, std::size_t size) __asm__("__libc_calloc");
void* original_realloc(void* block, std::size_t size) __asm__("__libc_realloc");
void* original_memalign(std::size_t alignment, std::size_t size) __asm__("__libc_memalign");

void* malloc(std::size_t size) noexcept {
  count_if_scanning();
  return original_malloc(size);
}
void* calloc(std::size_t nmemb, std::size_t size) noexcept {
  count_if_scanning();
  return original_calloc(nmemb, size);
}
void* realloc(void* ptr, std::size_t size) noexcept {
  count_if_scanning();
  return original_realloc(ptr, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  count_if_scanning();
  return original_memalign(alignment, size);
}
}

namespace takt::runtime {
namespace {

using namespace std::chrono_literals;
using iec_lib::Area;

TEST(ScanPath, TheCounterSeesAnAllocation) {
  const unsigned before = scan_allocations;
  std::jthread([] {
    prctl(PR_SET_NAME, "takt-scan");
    EXPECT_EQ(std::string(100, 'x').size(), 100U);
  }).join();
  EXPECT_GT(scan_allocations, before);
}

TEST(ScanPath, AllocatesNothingWithABusAndAPlant) {
  Bundle bundle = hand_made::make_bundle();
  bundle.program.description.tasks = {{"fast", "count", 1ms},
                                      {"up", "raise_trigger", 3ms},
                                      {"event", "clear_trigger", 0s, 0, {{offsetof(hand_made::State, trigger)}}}};
  bundle.io.profibus.push_back(io::profibus::resolve_line(
      {.port = "simulated",
       .slaves = {{.address = 22, .gsd = io::profibus::gsd::read("examples/running_light/et200b.gsd")}}}));

  const unsigned before = scan_allocations;
  testing::internal::CaptureStdout();
  const RunResult result = run_live(bundle, {.simulate = true, .duration = 500ms});
  EXPECT_THAT(testing::internal::GetCapturedStdout(), testing::ContainsRegex(" [1-9][0-9]* scans"));
  EXPECT_FALSE(result.fault);
  EXPECT_THAT(result.absent_devices, testing::IsEmpty());
  EXPECT_EQ(scan_allocations, before);
}

TEST(ImageView, OfALargeImageShowsWhatChangedLast) {
  Bundle bundle = hand_made::make_bundle();
  iec_lib::ProgramDescription& program = bundle.program.description;
  program.symbols.types.push_back({"LWORD", iec_lib::ValueKind::bit_string, 8});
  program.symbols.located = {{"",
                              "%QL0",
                              static_cast<std::uint32_t>(program.symbols.types.size() - 1),
                              {program.areas[static_cast<std::size_t>(Area::output)].offset}}};
  ImageView view(bundle);
  const auto show = [&](std::vector<std::uint8_t> outputs) {
    view.feed().outputs.publish(outputs);
    view.refresh();
    return view.has_news() ? view.text() : "";
  };
  EXPECT_EQ(show({0, 0, 0, 0, 0, 0, 0, 0x81}), "%QB0=0000_0000  %QB1=0000_0000  %QB2=0000_0000  %QB7=1000_0001");
  EXPECT_EQ(show({0, 0, 0, 0, 0, 0, 0, 0x81}), "");
  EXPECT_EQ(show({0, 1, 2, 3, 4, 5, 6, 0x81}), "%QB1=0000_0001  %QB2=0000_0010  %QB3=0000_0011  %QB4=0000_0100  (+2)");
}

}  // namespace
}  // namespace takt::runtime

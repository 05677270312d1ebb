#include "runtime/api/process_metrics.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

namespace takt::runtime::api {
namespace {

using namespace std::chrono;

/// The fields of /proc/self/stat, as proc(5) numbers them.
constexpr std::size_t first_after_name = 3;
constexpr std::size_t thread_count = 20;
constexpr std::size_t start_ticks = 22;
constexpr std::size_t virtual_bytes = 23;
constexpr std::size_t resident_pages = 24;

/// By their numbers, up to `resident_pages`; those that are no unsigned number are 0. Empty if it cannot be read.
std::vector<std::uint64_t> read_stat() {
  std::string line;
  std::getline(std::ifstream("/proc/self/stat"), line, '\0');
  // The name may hold blanks and parentheses.
  std::istringstream rest(line.substr(line.rfind(')') + 1));
  std::vector<std::uint64_t> fields(first_after_name);
  for (std::string field; rest >> field;) {
    fields.push_back(std::strtoull(field.c_str(), nullptr, 10));
  }
  return fields.size() > resident_pages ? fields : std::vector<std::uint64_t>();
}

/// In seconds since 1970, or 0.
std::uint64_t boot_time() {
  std::ifstream file("/proc/stat");
  for (std::string line; std::getline(file, line);) {
    if (constexpr std::string_view key = "btime "; line.starts_with(key)) {
      return std::strtoull(&line[key.size()], nullptr, 10);
    }
  }
  return 0;
}

void add_descriptors(Exposition& out) {
  std::error_code error;
  std::uint64_t count = 0;
  for (std::filesystem::directory_iterator each("/proc/self/fd", error); !error && each != end(each);
       each.increment(error)) {
    ++count;
  }
  if (!error && count > 0) {
    out.gauge("process_open_fds", "Number of open file descriptors.");
    // One is the listing's own.
    out.add(count - 1);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    out.gauge("process_max_fds", "Maximum number of open file descriptors.");
    out.add(limit.rlim_cur);
  }
}

}  // namespace

void add_process_metrics(Exposition& out) {
  if (timespec used{}; clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used) == 0) {
    out.counter("process_cpu_seconds_total", "Total user and system CPU time spent in seconds.");
    out.add(seconds(used.tv_sec) + nanoseconds(used.tv_nsec));
  }
  add_descriptors(out);
  const std::vector<std::uint64_t> stat = read_stat();
  if (stat.empty()) {
    return;
  }
  out.gauge("process_virtual_memory_bytes", "Virtual memory size in bytes.");
  out.add(stat[virtual_bytes]);
  out.gauge("process_resident_memory_bytes", "Resident memory size in bytes.");
  out.add(stat[resident_pages] * sysconf(_SC_PAGESIZE));
  out.gauge("process_threads", "Number of OS threads in the process.");
  out.add(stat[thread_count]);
  if (const std::uint64_t boot = boot_time(); boot > 0) {
    out.gauge("process_start_time_seconds", "Start time of the process since unix epoch in seconds.");
    out.add(seconds(boot) + milliseconds(stat[start_ticks] * 1000 / sysconf(_SC_CLK_TCK)));
  }
}

}  // namespace takt::runtime::api

#include "project/chart_output.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>

#include "io/file_descriptor.hpp"
#include "runtime/output_file.hpp"
#include "text/decoding.hpp"
#include "text/spelling.hpp"

namespace takt::project {
namespace {

constexpr std::size_t max_drawing_size = std::size_t{256} << 20U;

std::string draw_svg(const std::string& dot, const std::filesystem::path& path) {
  const auto refusal = [&](const std::string& cause) {
    return text::InputError({text::Code::file_unwritable,
                             {path},
                             "cannot draw SVG: " + cause,
                             "install Graphviz (apt-get install graphviz), or write a .dot file"});
  };
  // Unlike two pipes, two files in memory cannot deadlock.
  const io::FileDescriptor input(memfd_create("chart.dot", MFD_CLOEXEC));
  const io::FileDescriptor output(memfd_create("chart.svg", MFD_CLOEXEC));
  if (!output.is_open() || !io::write_all(input.number(), dot) || lseek(input.number(), 0, SEEK_SET) != 0) {
    throw refusal(std::generic_category().message(errno));
  }

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.number(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.number(), STDOUT_FILENO);
  std::string program = "dot";
  std::string format = "-Tsvg";
  const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw refusal("cannot start 'dot': " + std::generic_category().message(error));
  }
  if (int status = 0; waitpid(child, &status, 0) != child || status != 0) {
    throw refusal("'dot' failed");
  }
  return text::read_bytes(fmt::format("/proc/self/fd/{}", output.number()), max_drawing_size);
}

}  // namespace

const compiler::ChartDrawing& choose_chart(std::span<const compiler::ChartDrawing> charts, const std::string& name) {
  if (charts.empty()) {
    throw text::InputError({text::Code::bad_chart,
                            {},
                            "there is no sequential function chart here",
                            "charts are drawn from the sources of a program or function block with steps"});
  }
  std::string names;
  for (const compiler::ChartDrawing& chart : charts) {
    if (name.empty() ? charts.size() == 1 : text::same_name(chart.name, name)) {
      return chart;
    }
    names += (names.empty() ? "" : ", ") + chart.name;
  }
  throw text::InputError({text::Code::bad_chart,
                          {},
                          name.empty() ? "there are several charts" : fmt::format("there is no chart '{}'", name),
                          "choose with --pou from: " + names});
}

void write_chart(const compiler::ChartDrawing& chart, const std::filesystem::path& path) {
  runtime::write_file(path, text::same_name(path.extension().string(), ".svg") ? draw_svg(chart.dot, path) : chart.dot);
}

}  // namespace takt::project

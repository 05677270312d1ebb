#include "runtime/simulation/simulation.hpp"

#include <fmt/core.h>

#include <limits>

#include "runtime/simulation/csv_trace.hpp"
#include "runtime/simulation/input_script.hpp"
#include "runtime/simulation/vcd_trace.hpp"
#include "runtime/simulation/virtual_controller.hpp"
#include "runtime/simulation/watch_list.hpp"

namespace takt::runtime {
namespace {

void require_reachable(std::uint64_t scans, const iec_lib::ProgramDescription& description) {
  const auto most = static_cast<std::uint64_t>(longest_time / shortest_interval(description.tasks));
  if (scans > most) {
    throw text::InputError({text::Code::limit_exceeded,
                            {},
                            fmt::format("{} scans go beyond the limit of 100 years of virtual time", scans),
                            fmt::format("this program can run {} at most", most)});
  }
}

}  // namespace

SimulationResult simulate(const Bundle& bundle, const SimulationOptions& options, OutputStream& csv) {
  const iec_lib::ProgramDescription& description = bundle.program.description;
  require_reachable(options.scans.value_or(0), description);
  const std::uint64_t scans = options.scans.value_or(std::numeric_limits<std::uint64_t>::max());
  const std::int64_t end = (options.scans ? longest_time : std::min(options.duration, longest_time)).count();

  const auto [watched, left_out] = choose_watched(description, options.watch, options.with_plant);
  SimulationResult result{.left_out = left_out};
  InputScript inputs = options.inputs ? InputScript(description, *options.inputs) : InputScript();
  const LoadedCode code(bundle.program, bundle.name);
  VirtualController controller(bundle, code, options.with_plant);
  const std::span<std::byte> state = controller.machine().state();
  std::optional<VcdTrace> waves;
  if (options.vcd) {
    waves.emplace(description, watched, *options.vcd);
  }
  CsvTrace table(description, watched, csv);

  const auto run = [&, scans, end, state, every_row = !options.last_only] {
    controller.initialise();
    std::int64_t now = 0;
    while (controller.scans() < scans && controller.next_instant() < end) {
      now = controller.next_instant();
      inputs.apply(controller.scans() + 1, now, state);
      controller.scan();
      if (every_row) {
        table.record(controller.scans(), now, state);
      }
      if (waves) {
        waves->record(now, state);
      }
    }
    if (!every_row && controller.scans() > 0) {
      table.record(controller.scans(), now, state);
    }
  };
  result.fault = controller.run_watched(run);

  if (waves) {
    waves->finish(controller.next_instant());
  }
  csv.flush();
  return result;
}

}  // namespace takt::runtime

#include "commissioning/line_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "commissioning/hex.hpp"
#include "iec_lib/values/numbers.hpp"
#include "io/profibus/dp/telegrams.hpp"
#include "io/profibus/gsd/reader.hpp"
#include "io/profibus/validation.hpp"
#include "project/project_file.hpp"
#include "project/source_search.hpp"
#include "runtime/bundle_file.hpp"
#include "text/spelling.hpp"

namespace takt::commissioning {
namespace {

using profibus::LineConfiguration;

[[noreturn]] void refuse(std::string message, std::string hint = {}) {
  throw text::InputError({text::Code::bad_setting, {}, std::move(message), std::move(hint)});
}

/// Messages about settings name the keys of takt.toml.
std::string with_option_names(std::string words) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> options{
      {{"its 'modules'", "its modules with --module"}, {"the line's 'baud'", "--baud"}, {"'baud'", "--baud"}}};
  for (const auto& [key, option] : options) {
    if (const std::size_t at = words.find(key); at != std::string::npos) {
      words.replace(at, key.size(), option);
    }
  }
  return words;
}

template <typename Work>
auto checked(Work work) {
  try {
    return work();
  } catch (const profibus::SettingError& error) {
    refuse(with_option_names(error.what()), with_option_names(error.hint));
  }
}

profibus::SlaveSettings settings_of(const SlaveOptions& options, const profibus::gsd::Device& device,
                                    fdl::StationAddress address) {
  profibus::SlaveSettings slave{.address = number(address), .gsd = device, .watchdog = options.watchdog};
  for (const std::string& name : options.modules) {
    slave.modules.push_back({name});
  }
  for (const auto& [module, setting] : options.parameters) {
    if (module > slave.modules.size()) {
      refuse(fmt::format("the parameter '{}' is for module {}, but --module names {}", setting.name, module,
                         slave.modules.size()));
    }
    (module == 0 ? slave.parameters : slave.modules[module - 1].parameters).push_back(setting);
  }
  return slave;
}

LineConfiguration line_from_project(const LineOptions& options, const SlaveOptions& wanted) {
  std::vector<LineConfiguration> found;
  text::Suggestion suggestion(wanted.station);
  for (const LineConfiguration& line : lines_of_project(*wanted.project)) {
    for (const profibus::SlaveConfiguration& slave : line.slaves) {
      suggestion.consider(slave.name);
      if (text::same_name(slave.name, wanted.station) || parse_decimal(wanted.station) == number(slave.address)) {
        found.emplace_back(line).slaves = {slave};
      }
    }
  }
  if (found.size() != 1) {
    refuse(fmt::format("the project has {} '{}'", found.empty() ? "no slave" : "several slaves at", wanted.station),
           found.empty() ? suggestion.hint() : "give the slave's name");
  }
  LineConfiguration& line = found.front();
  line.port = options.settings.port.empty() ? line.port : options.settings.port;
  line.address = profibus::checked_address(options.settings.address);
  line.auto_clear.reset();
  // The project's master may have the line to itself, but a tool looks for others and may have to claim the token anew.
  profibus::SlaveConfiguration& slave = line.slaves.front();
  const std::chrono::nanoseconds needed =
      bus_cycle(line) + slave.min_interval + line.bus.time_out(line.address) + 6 * line.bus.slot_time;
  slave.watchdog = profibus::checked_watchdog(wanted.watchdog.value_or(
      std::clamp<std::chrono::nanoseconds>(needed, slave.watchdog, profibus::dp::max_watchdog)));
  return line;
}

LineConfiguration line_from_options(const LineOptions& options, const SlaveOptions& slave) {
  profibus::LineSettings settings = options.settings;
  settings.slaves = {settings_of(slave, profibus::gsd::read(slave.gsd.value()), station_address(slave))};
  if (settings.slaves.front().address == settings.address) {
    refuse(fmt::format("{} is this tool's own address", settings.address), "give the tool another with --address");
  }
  // Naming a master makes the default watchdog long enough for a shared line.
  settings.masters.emplace();
  for (std::int64_t address = 0; address <= number(fdl::highest_address); ++address) {
    if (address != settings.slaves.front().address) {
      settings.masters->push_back(address);
    }
  }
  return resolve_line(settings);
}

void expect_other_masters(LineConfiguration& line) {
  fdl::AddressSet& masters = line.bus.other_masters;
  masters.set().reset(number(fdl::unassigned_address)).reset(number(fdl::broadcast_address));
  masters.reset(number(line.address));
  for (const profibus::SlaveConfiguration& slave : line.slaves) {
    masters.reset(number(slave.address));
  }
}

}  // namespace

std::optional<ParameterOption> parse_parameter(std::string_view written) {
  ParameterOption option;
  const std::size_t colon = written.find(':');
  if (const auto module = parse_decimal(written.substr(0, colon)); module && colon != std::string_view::npos) {
    option.module = *module;
    written.remove_prefix(colon + 1);
  }
  // A value that holds the sign too can be given as its number; a name has no other spelling.
  const std::size_t equals = written.rfind('=');
  if (equals == std::string_view::npos || equals == 0) {
    return std::nullopt;
  }
  const std::string_view value = text::trim(written.substr(equals + 1));
  option.setting = {std::string(text::trim(written.substr(0, equals))), std::string(value)};
  if (const auto number = iec_lib::parse_integer(value).value; number && *number >= INT64_MIN && *number <= INT64_MAX) {
    option.setting.value = static_cast<std::int64_t>(*number);
  }
  return option;
}

fdl::StationAddress station_address(const SlaveOptions& slave) {
  const std::optional<std::uint64_t> address = parse_decimal(slave.station);
  if (!address || *address > number(fdl::unassigned_address)) {
    refuse(fmt::format("'{}' is not a station address from 0 to 126", slave.station),
           address ? "" : "a slave's name needs --project");
  }
  return static_cast<fdl::StationAddress>(*address);
}

profibus::SlaveConfiguration described_slave(const SlaveOptions& slave, const profibus::gsd::Device& device) {
  profibus::SlaveConfiguration described = checked([&] { return resolve_slave(settings_of(slave, device, {})); });
  described.address = station_address(slave);
  return described;
}

LineConfiguration tool_line(const LineOptions& options) {
  LineConfiguration line = checked([&] { return resolve_line(options.settings); });
  expect_other_masters(line);
  return line;
}

LineConfiguration tool_line(const LineOptions& options, const SlaveOptions& slave) {
  return checked([&] {
    LineConfiguration line = slave.project ? line_from_project(options, slave) : line_from_options(options, slave);
    profibus::SlaveConfiguration& only = line.slaves.front();
    only.inputs.start = only.outputs.start = 0;
    only.input_numbers.clear();
    only.output_numbers.clear();
    only.switched_off = false;
    expect_other_masters(line);
    validate(line);
    return line;
  });
}

std::vector<LineConfiguration> lines_of_project(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path file = is_directory(path, ignored) ? path / project::project_file_name : path;
  io::Configuration configuration =
      runtime::is_bundle(file) ? runtime::read_bundle(file).io : project::read_project_file(file, {}).io.configuration;
  if (configuration.profibus.empty()) {
    throw text::InputError({text::Code::bad_setting, {file}, "this has no PROFIBUS line"});
  }
  return std::move(configuration.profibus);
}

io::serial::LineFormat format_of(const LineConfiguration& line) {
  return {line.bus.baud, io::serial::Parity::even, line.direction};
}

}  // namespace takt::commissioning

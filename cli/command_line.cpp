#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <functional>
#include <map>
#include <sstream>

#include "cli/terminal.hpp"
#include "iec_lib/values/numbers.hpp"
#include "iec_lib/values/times.hpp"
#include "runtime/machine/schedule.hpp"
#include "text/spelling.hpp"

namespace takt::cli {
namespace {

using Text = const std::string&;

std::chrono::nanoseconds to_duration(Text option, Text written) {
  const std::optional<std::int64_t> value = iec_lib::parse_time(iec_lib::ValueKind::duration, written).value;
  if (!value || *value <= 0 || *value > runtime::longest_time.count()) {
    throw CLI::ValidationError(
        option, "'" + written + "' is not a duration above zero and up to 100 years, such as 5s, 250ms or 1m30s");
  }
  return std::chrono::nanoseconds(*value);
}

/// CLI11's own reading takes 010 for 8, and -1 for the largest number.
std::uint64_t to_count(Text option, Text written) {
  const std::optional<iec_lib::WideInteger> value = iec_lib::parse_integer(written).value;
  if (!value || *value < 1) {
    throw CLI::ValidationError(option, "'" + written + "' is not a whole number from 1 up");
  }
  return static_cast<std::uint64_t>(*value);
}

CLI::Option* add_option(CLI::App& command, Text name, Text value_name, Text help,
                        const std::function<void(Text)>& take) {
  return command.add_option_function<std::string>(name, take, help)->type_name(value_name);
}

template <typename Target>
CLI::Option* add_text(CLI::App& command, Text name, Text value_name, Text help, Target& target) {
  return add_option(command, name, value_name, help, [&target, name](Text written) {
    if (written.empty()) {
      throw CLI::ValidationError(name, "the value is empty");
    }
    target = written;
  });
}

template <typename Target>
CLI::Option* add_duration(CLI::App& command, Text name, Text help, Target& target) {
  return add_option(command, name, "TIME", help,
                    [&target, name](Text written) { target = to_duration(name, written); });
}

void add_switch(CLI::App& command, Text name, Text help, bool& target) {
  command.add_flag_callback(
      name, [&target] { target = true; }, help);
}

CLI::Option* add_list(CLI::App& command, Text name, Text help, const std::function<void(Text)>& take) {
  return add_option(command, name, "", help, [](Text /*last*/) {})
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each(take);
}

/// The arguments as CLI11 wants them, last first. It would take a path in square brackets for a list of other paths.
std::vector<std::string> prepared(int count, const char* const* arguments) {
  std::vector<std::string> result;
  for (int index = count - 1; index > 0; --index) {
    std::string& argument = result.emplace_back(arguments[index]);
    if (argument.starts_with('[') && argument.ends_with(']')) {
      argument = std::filesystem::path(".") / argument;
    }
  }
  return result;
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "takt " TAKT_VERSION, "Print the version and exit");
    app_.require_subcommand(0, 1);
    app_.footer(
        "'takt COMMAND --help' shows a command's options. Exit status: 0 success, 1 wrong input or a failed\n"
        "test, 2 wrong usage, 3 the PLC program faulted.");
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    add_new();
    add_check();
    add_build();
    add_sim();
    add_test();
    add_run();
    add_chart();
    add_explain();
  }

  ExitStatus execute(int count, const char* const* arguments) {
    try {
      if (count > 1 && arguments[1][0] != '-' && !actions_.contains(arguments[1])) {
        refuse_command(arguments[1]);
      }
      app_.parse(prepared(count, arguments));
    } catch (const CLI::Success& request) {
      std::ostringstream answer;
      app_.exit(request, answer, answer);
      print(answer.str());
      return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
      const std::string command = app_.get_subcommands().empty() ? "takt" : "takt " + chosen();
      report(command + ": " + text::printable(error.what()) + "\n'" + command + " --help' shows the usage.\n");
      return ExitStatus::wrong_usage;
    }
    if (app_.get_subcommands().empty()) {
      report(app_.help());
      return ExitStatus::wrong_usage;
    }
    return actions_.at(chosen())();
  }

 private:
  std::string chosen() const { return app_.get_subcommands().front()->get_name(); }

  [[noreturn]] void refuse_command(Text written) const {
    text::Suggestion suggestion(written);
    for (const auto& [name, action] : actions_) {
      suggestion.consider(name);
    }
    throw CLI::ValidationError("there is no command '" + written + "'" + (suggestion.best().empty() ? "" : "; ") +
                               suggestion.hint());
  }

  CLI::App& add_command(Text name, Text help, std::function<ExitStatus()> action) {
    actions_.emplace(name, std::move(action));
    return *app_.add_subcommand(name, help)->group("Commands")->footer("");
  }

  /// A command that takes PATH...
  CLI::App& add_program_command(Text name, Text help, std::function<ExitStatus()> action) {
    CLI::App& command = add_command(name, help, std::move(action));
    add_list(command, "PATH", "Source files, a project folder or a bundle",
             [this](Text path) { selection_.paths.emplace_back(path); })
        ->expected(1, -1)
        ->allow_extra_args()
        ->required();
    add_text(command, "--dialect", "NAME", "The language's dialect: iec", selection_.overrides.dialect);
    add_text(command, "--encoding", "NAME", "The code page of files that are not Unicode (windows-1252)",
             selection_.overrides.encoding);
    return command;
  }

  void add_new() {
    CLI::App& command =
        add_command("new", "Create a small project with a test", [this] { return new_project(*output_); });
    add_text(command, "DIR", "", "A new or empty folder", output_)->required();
  }

  void add_check() {
    CLI::App& command =
        add_program_command("check", "Report errors and warnings", [this] { return check(selection_, json_); });
    add_switch(command, "--json", "Print them as JSON on standard output", json_);
  }

  void add_build() {
    CLI::App& command =
        add_program_command("build", "Compile to a bundle", [this] { return build(selection_, *output_); });
    add_text(command, "-o,--output", "FILE.plc", "The bundle to write", output_)->required();
  }

  void add_sim() {
    CLI::App& command = add_program_command("sim", "Run in virtual time at full speed, and print CSV",
                                            [this] { return sim(selection_, simulation_, inputs_); });
    CLI::Option* const scans = add_option(command, "--scans", "N", "Run so many scans",
                                          [this](Text written) { simulation_.scans = to_count("--scans", written); });
    add_duration(command, "--for", "Run for so much virtual time, such as 5s", simulation_.duration)->excludes(scans);
    add_text(command, "--inputs", "FILE.csv", "Values to write before certain scans", inputs_);
    add_list(command, "--watch", "The variables to print (the programs' own and the globals)", [this](Text list) {
      simulation_.watch.push_back(list);
    })->type_name("A,B");
    add_switch(command, "--last", "Print the last scan only", simulation_.last_only);
    add_switch(command, "--plant", "Run the plant model before each scan", simulation_.with_plant);
    add_text(command, "--vcd", "FILE.vcd", "Also write the variables for a waveform viewer", simulation_.vcd);
    command.callback([this] {
      if (!simulation_.scans && simulation_.duration.count() == 0) {
        throw CLI::RequiredError("--scans or --for");
      }
    });
  }

  void add_test() {
    CLI::App& command = add_program_command("test", "Run the tests written in ST, in virtual time",
                                            [this] { return test(selection_, testing_, output_); });
    add_text(command, "--filter", "TEXT", "Run only the tests with this in their name", testing_.filter);
    add_text(command, "--junit", "FILE.xml", "Also write the results as JUnit XML", output_);
    add_duration(command, "--timeout", "The real time after which a test fails (10s)", testing_.timeout);
  }

  void add_run() {
    CLI::App& command = add_program_command("run", "Run in real time against the devices, until Ctrl-C",
                                            [this] { return run(selection_, running_); });
    add_switch(command, "--simulate", "Use simulated devices and the plant model", running_.simulate);
    add_duration(command, "--for", "Stop after this time, such as 5s", running_.duration);
  }

  void add_chart() {
    CLI::App& command = add_program_command("chart", "Draw a sequential function chart",
                                            [this] { return chart(selection_, pou_, output_); });
    add_text(command, "--pou", "NAME", "The program or function block, if several have a chart", pou_);
    add_text(command, "-o,--output", "FILE", "SVG if it ends in .svg, else Graphviz DOT (standard output)", output_);
  }

  void add_explain() {
    CLI::App& command = add_command("explain", "Explain a diagnostic's code", [this] { return explain(code_); });
    add_text(command, "CODE", "", "Such as E301; without one, all are listed", code_);
  }

  CLI::App app_{"Takt, an IEC 61131-3 PLC for Linux", "takt"};
  std::map<std::string, std::function<ExitStatus()>> actions_;

  project::Selection selection_;
  OptionalPath output_;
  OptionalPath inputs_;
  bool json_ = false;
  std::string pou_;
  std::optional<std::string> code_;
  runtime::SimulationOptions simulation_;
  runtime::TestOptions testing_;
  runtime::RunOptions running_;
};

}  // namespace

ExitStatus run_command_line(int count, const char* const* arguments) { return CommandLine().execute(count, arguments); }

}  // namespace takt::cli

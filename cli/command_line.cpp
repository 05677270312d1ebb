#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>
#include <functional>
#include <map>
#include <sstream>

#include "cli/controller_commands.hpp"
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

CLI::Option* add_switch(CLI::App& command, Text name, Text help, bool& target) {
  return command.add_flag_callback(
      name, [&target] { target = true; }, help);
}

CLI::Option* add_list(CLI::App& command, Text name, Text help, const std::function<void(Text)>& take) {
  return add_option(command, name, "", help, [](Text /*last*/) {})
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each(take);
}

/// Put before an argument that CLI11 would misread: `[1, 2]` as a list of arguments, and `-Inf` or `-.5` as options.
constexpr char shield = '\1';

std::string unshielded(Text argument) { return argument.substr(argument.starts_with(shield) ? 1 : 0); }

/// The arguments as CLI11 wants them, last first. It would take a path in square brackets for a list of other paths.
std::vector<std::string> prepared(int count, const char* const* arguments) {
  const std::string_view command = count > 1 ? arguments[1] : "";
  const bool takes_value = command == "write" || command == "force";
  std::vector<std::string> result;
  for (int index = count - 1; index > 0; --index) {
    std::string& argument = result.emplace_back(arguments[index]);
    const bool bracketed = argument.starts_with('[') && argument.ends_with(']');
    const bool negative = argument.starts_with('-') && !argument.starts_with("--") && argument != "-h";
    if (takes_value && (bracketed || negative) && std::string_view(arguments[index - 1]) != "--plc") {
      argument.insert(0, 1, shield);
    } else if (bracketed) {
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
        "test or request, 2 wrong usage, 3 the PLC program faulted.");
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    add_new();
    add_check();
    add_build();
    add_sim();
    add_test();
    add_run();
    add_chart();
    add_explain();
    add_loading();
    add_run_states();
    add_variables();
    add_records();
    add_pair();
    add_credentials();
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
  /// Such as "sim" or "token add".
  std::string chosen() const {
    const CLI::App& command = *app_.get_subcommands().front();
    return command.get_name() +
           (command.get_subcommands().empty() ? "" : " " + command.get_subcommands()[0]->get_name());
  }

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
    return with_paths(add_command(name, help, std::move(action)));
  }

  CLI::App& with_paths(CLI::App& command) {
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
                                            [this] { return run(selection_, running_, listening_); });
    add_switch(command, "--simulate", "Use simulated devices and the plant model", running_.simulate);
    add_duration(command, "--for", "Stop after this time, such as 5s", running_.duration);
    CLI::Option* const state = add_text(
        command, "--state", "DIR", "Keep retained data in this folder, and take commands there", running_.state_folder);
    add_option(command, "--listen", "HOST:PORT", "Also take commands by HTTPS", [this](Text written) {
      listening_.address = runtime::parse_network_address(written);
      if (!listening_.address) {
        throw CLI::ValidationError("--listen", "'" + written + "' is not HOST:PORT, such as 192.168.0.10:8443");
      }
    })->needs(state);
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

  /// A command that takes --plc. With two words in its name, `add_family` must have added the first.
  CLI::App& add_plc_command(Text name, Text help, std::function<ExitStatus()> action) {
    actions_.emplace(name, std::move(action));
    const std::size_t blank = name.find(' ');
    CLI::App& parent = blank == std::string::npos ? app_ : *app_.get_subcommand(name.substr(0, blank));
    CLI::App& command = *parent.add_subcommand(name.substr(blank + 1), help)->group(plc_commands)->footer("");
    add_text(command, "--plc", "TARGET", "The controller: its state folder, or https://HOST:PORT (TAKT_PLC)", plc_)
        ->required(plc_.empty());
    return command;
  }

  void add_family(Text name, Text help) { add_command(name, help, {}).group(plc_commands)->require_subcommand(1); }

  CLI::Option* add_names(CLI::App& command) {
    return add_list(command, "NAME", "Variables, such as main.count", [this](Text name) { names_.push_back(name); })
        ->expected(1, -1)
        ->allow_extra_args();
  }

  CLI::Option* add_role(CLI::App& command) {
    return add_option(command, "--role", "ROLE", "view, operate or engineer", [this](Text written) {
      role_ = runtime::api::parse_role(written);
      if (!role_) {
        throw CLI::ValidationError("--role", "'" + written + "' is not view, operate or engineer");
      }
    });
  }

  void add_loading() {
    for (CLI::App* const command : {&with_paths(add_plc_command("load", "Load a program and start it",
                                                                [this] { return load(plc_, selection_, loading_); })),
                                    &add_plc_command("rollback", "Load the program before the present one",
                                                     [this] { return rollback(plc_, loading_); })}) {
      CLI::Option* const online =
          add_switch(*command, "--online", "Change it between two scans, keeping the variables", loading_.online);
      add_switch(*command, "--dry-run", "Only print what would change", loading_.dry_run);
      add_switch(*command, "--stopped", "Do not start it", loading_.stopped)->excludes(online);
      add_switch(*command, "--cold", cold_help, loading_.cold)->excludes(online);
    }
  }

  void add_run_states() {
    CLI::App& starting = add_plc_command("start", "Start the program", [this] { return start(plc_, warm_, cold_); });
    CLI::Option* const warm = add_switch(starting, "--warm", "Initialise all but the retained variables", warm_);
    add_switch(starting, "--cold", cold_help, cold_)->excludes(warm);
    add_plc_command("stop", "Stop the program and make the outputs safe", [this] { return stop(plc_); });
    add_switch(add_plc_command("reset", "Stop, clear a fault and initialise all but the retained variables",
                               [this] { return reset(plc_, cold_); }),
               "--cold", cold_help, cold_);
    add_switch(add_plc_command("status", "Show the state, tasks, devices, forces and fault",
                               [this] { return status(plc_, json_); }),
               "--json", "Print it as JSON", json_);
  }

  void add_variables() {
    add_names(add_plc_command("read", "Print values, all from one scan", [this] {
      return read(plc_, names_);
    }))->required();
    for (CLI::App* const command :
         {&add_plc_command("write", "Set a variable once", [this] { return write(plc_, assignment_); }),
          &add_plc_command("force", "Hold a variable at a value", [this] { return force(plc_, assignment_); })}) {
      add_option(*command, "NAME", "", "A variable", [this](Text name) {
        assignment_.name = unshielded(name);
      })->required();
      add_option(*command, "VALUE", "", "Such as TRUE, -5 or T#2s", [this](Text value) {
        assignment_.value = unshielded(value);
      })->required();
    }
    CLI::App& releasing = add_plc_command("unforce", "End forces", [this] { return unforce(plc_, names_); });
    add_switch(releasing, "--all", "End them all", all_)->excludes(add_names(releasing));
    releasing.callback([this] {
      if (names_.empty() && !all_) {
        throw CLI::RequiredError("NAME or --all");
      }
    });
    CLI::App& watching = add_plc_command("watch", "Print values as CSV when they change",
                                         [this] { return watch(plc_, names_, watch_); });
    add_names(watching)->required();
    add_duration(watching, "--every", "The time between two samples (100ms)", watch_.every);
    add_duration(watching, "--for", "End after this time", watch_.duration);
    add_option(watching, "--count", "N", "End after so many rows",
               [this](Text written) { watch_.count = to_count("--count", written); });
  }

  void add_records() {
    add_switch(add_plc_command("logs", "Print the controller's log", [this] { return logs(plc_, follow_); }),
               "-f,--follow", "Go on printing new entries", follow_);
    add_family("retain", "Export or import the retained variables");
    add_text(add_plc_command("retain export", "Print them as text", [this] { return export_retained(plc_, output_); }),
             "-o,--output", "FILE", "The file to write (standard output)", output_);
    add_text(add_plc_command("retain import", "Set them, in STOP", [this] { return import_retained(plc_, *inputs_); }),
             "FILE", "", "As 'takt retain export' writes it", inputs_)
        ->required();
  }

  void add_pair() {
    CLI::App& command = add_plc_command("pair", "Let another computer use a controller", [this] {
      return code_ ? pair(plc_, *code_) : invite(plc_, holder_, *role_, invitation_life_);
    });
    CLI::Option* const code = add_text(command, "CODE", "", "On the other computer: the controller's code", code_);
    add_text(command, "--name", "NAME", "On the controller: the other computer's name in the log", holder_)
        ->excludes(code);
    add_role(command)->excludes(code);
    add_duration(command, "--for", "How long the code is valid (10m)", invitation_life_)->excludes(code);
    command.callback([this] {
      if (!code_ && (holder_.empty() || !role_)) {
        throw CLI::RequiredError("CODE, or --name with --role,");
      }
    });
  }

  void add_credentials() {
    using runtime::client::Credential;
    const auto named = [this](CLI::App& command) -> CLI::App& {
      add_text(command, "NAME", "", "Its name in the log, such as laptop-1", holder_)->required();
      return command;
    };
    add_family("token", "Add, list or revoke tokens for the network");
    add_role(named(add_plc_command("token add", "Print a new token", [this] {
      return add_token(plc_, holder_, *role_);
    })))->required();
    add_family("key", "Add, list or revoke the keys that may sign programs");
    add_text(named(add_plc_command("key add", "Trust a key", [this] { return add_key(plc_, holder_, *inputs_); })),
             "FILE", "", "A public Ed25519 key in PEM", inputs_)
        ->required();
    for (const Credential kind : {Credential::token, Credential::key}) {
      const std::string family = kind == Credential::token ? "token" : "key";
      add_plc_command(family + " list", "List them", [this, kind] { return list_credentials(plc_, kind); });
      named(add_plc_command(family + " revoke", "Withdraw one",
                            [this, kind] { return revoke_credential(plc_, kind, holder_); }));
    }
  }

  static constexpr const char* plc_commands = "Commands for a controller";
  static constexpr const char* cold_help = "Initialise all variables, also the retained ones";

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
  runtime::ListenOptions listening_;

  /// Not by CLI11's `envname`, which also acts for the commands that were not chosen, and would overrule --plc.
  std::string plc_ = std::getenv("TAKT_PLC") != nullptr ? std::getenv("TAKT_PLC") : "";
  runtime::LoadOptions loading_;
  bool warm_ = false;
  bool cold_ = false;
  bool all_ = false;
  bool follow_ = false;
  std::vector<std::string> names_;
  runtime::NamedValue assignment_;
  runtime::client::WatchOptions watch_;
  std::string holder_;
  std::optional<runtime::api::Role> role_;
  std::chrono::nanoseconds invitation_life_ = std::chrono::minutes(10);
};

}  // namespace

ExitStatus run_command_line(int count, const char* const* arguments) { return CommandLine().execute(count, arguments); }

}  // namespace takt::cli
